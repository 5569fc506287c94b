/** Starting the runtime on first use, and stopping it. */

import { nanoid } from "nanoid/non-secure";
import { settings } from "../base/settings.ts";
import type { Pid } from "../base/types.ts";
import { failure } from "../errors/hornbeam-error.ts";
import { refuseWhileImporting } from "../loader/loader.ts";
import { createClaims } from "../memory/claims.ts";
import { createProcessCounts } from "../memory/process-counts.ts";
import { createTableMemory } from "../memory/table.ts";
import { createThreadTable, HOST, here, isGuestThread } from "../memory/thread-table.ts";
import { inRootContext } from "../scheduler/context.ts";
import { createTableSpace } from "../tables/directory.ts";
import { attach } from "../threads/attachment.ts";
import { Host, threadModules } from "../threads/host.ts";
import type { Node } from "../threads/protocol.ts";
import { role } from "../threads/role.ts";
import { applyConfig } from "./configure.ts";

export function ensureRunning(): void {
  if (here.id >= 0) return;
  if (isGuestThread()) throw failure("noproc", "This dedicated thread has retired, so it can start nothing");
  const schedulers = applyConfig();
  startRuntime(schedulers, {
    threadTable: createThreadTable(schedulers),
    processCounts: createProcessCounts(schedulers),
    tableMemory: createTableMemory(),
    claims: createClaims(),
    tableSpace: createTableSpace(),
  });
}

/** What the threads of one run of the runtime share. */
export type SharedMemory = Omit<Node, "name" | "schedulers" | "settings">;

export function startRuntime(schedulers: number, memory: SharedMemory, name: string = newNodeName()): void {
  const node = { name, schedulers, settings, ...memory };
  inRootContext(() => attach(node, HOST, new Host(node)));
}

/** It must be unique, not secret, and loading node:crypto takes 10 ms. The time covers a seeded `Math.random`. */
function newNodeName(): string {
  return nanoid(6) + process.hrtime.bigint().toString(36).slice(-5);
}

/** Everything that starts a process calls this first. */
export function prepareToStart(caller: string): void {
  refuseWhileImporting(caller);
  ensureRunning();
}

/** Gives every thread a clone of `value`, under `pid`; undefined withdraws it. */
export function share(pid: Pid, value: unknown): Promise<void> {
  return role.control.share(pid, value);
}

/** Has every thread, running or yet to start, import one of the library's own modules. Only for the host. */
export async function loadOnEveryThread(url: string): Promise<void> {
  threadModules.push(url);
  if (here.id >= 0 && role instanceof Host) await role.load(url);
}

/** Ends every process, with "shutdown", and every thread. The next use starts afresh. */
export function shutdown(): Promise<void> {
  return here.id < 0 ? Promise.resolve() : inRootContext(() => role.control.shutdown());
}
