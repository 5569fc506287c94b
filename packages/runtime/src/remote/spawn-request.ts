import type { Pid } from "../base/types.ts";
import type { Definition } from "../definition/definition.ts";
import { creatorOf, homeOf, serialOf } from "../memory/pid.ts";
import { countStart } from "../memory/thread-table.ts";
import type { ProcessOptions } from "../process/options.ts";
import type { SpawnDetail } from "../process/spawn-frame.ts";
import { checkRoom } from "../process/table.ts";
import { answerId } from "../process/watch.ts";
import type { Watcher } from "../process/watcher.ts";
import { Op } from "../transport/frame.ts";
import { post } from "../transport/peers.ts";

/** For the gateway: starts the process that another node has asked for. The pid's thread must be reachable. */
export function startRequested(
  pid: Pid,
  code: Definition,
  arg: unknown,
  options: ProcessOptions,
  resultWatcher: Watcher | undefined,
  monitor: Watcher | undefined,
): void {
  const thread = homeOf(pid);
  const detail: SpawnDetail = [serialOf(pid), options, answerId(monitor, pid), creatorOf(pid), refusal()];
  post(thread, Op.Spawn, code.key, answerId(resultWatcher, pid), detail, arg);
  countStart(thread, code.kind === "task");
}

/** The other node already has the pid, so a start that is refused still makes a process, which fails at once. */
function refusal(): unknown {
  try {
    return checkRoom();
  } catch (error) {
    return error;
  }
}
