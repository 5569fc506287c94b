import { seededOrder } from "../base/simulator.ts";
import type { Pid } from "../base/types.ts";
import { pid as pidRule } from "../definition/arguments.ts";
import { failure } from "../errors/hornbeam-error.ts";
import { checkArgument } from "../errors/options.ts";
import { describeProcess, type ProcessInfo, type Stats } from "../inspect/process-info.ts";
import type { Query, ThreadReply } from "../inspect/query.ts";
import { homeOf, isForeign, NOWHERE } from "../memory/pid.ts";
import { processes } from "../process/table.ts";
import { GATEWAY } from "../remote/gateway.ts";
import { ask } from "../server/call.ts";
import { ensureRunning } from "../system/lifecycle.ts";
import { role } from "../threads/role.ts";

/** Counts and load, from any thread. It answers even while a scheduler is blocked. */
export async function stats(): Promise<Stats> {
  ensureRunning();
  return role.control.stats();
}

/** Describes a live process. Rejects with `timeout` if its thread is blocked for five seconds. */
export async function processInfo(pid: Pid): Promise<ProcessInfo | undefined> {
  checkArgument("processInfo", "pid", pid, pidRule);
  if (homeOf(pid) === NOWHERE) return undefined;
  if (isForeign(pid))
    return (await ask(GATEWAY, "processInfo", pid, Infinity, undefined, false)) as ProcessInfo | undefined;
  const info =
    processes.has(pid) && seededOrder === undefined
      ? describeProcess(pid)
      : await role.control.processInfo(pid);
  if (info === "unanswered")
    throw failure("timeout", `processInfo: the thread of ${pid} is not answering`, { pid });
  return info;
}

export function queryThreads<T>(query: Query): Promise<ThreadReply<T>[]> {
  ensureRunning();
  return role.control.queryThreads(query) as Promise<ThreadReply<T>[]>;
}
