/** What a server's `computeLimit` means for the server. The stopping itself is in scheduler/compute-limit.ts. */

import type { Pid } from "../base/types.ts";
import { pack } from "../codec/copy.ts";
import { describe, failure, type HornbeamError } from "../errors/hornbeam-error.ts";
import { Field, HOST, here, publish } from "../memory/thread-table.ts";
import { threadHooks } from "../process/hooks.ts";
import type { Process } from "../process/process.ts";
import { log } from "../report/log.ts";
import { enterWithLimit } from "../scheduler/compute-limit.ts";

export function computeLimitError({ pid, label }: { pid: Pid; label: string }, limit: number): HornbeamError {
  const message = `Server ${describe(label)} computed for more than its computeLimit of ${limit} ms`;
  return failure("compute_limit", message, { pid });
}

/** Lets the watchdog apply the limit to code that runs after an `await`, which is beyond the reach of `node:vm`. */
export function publishComputeLimit(server: Process, limit: number): void {
  server.extras.computeLimit = limit;
  publish(Field.HasComputeLimit, 1);
}

/** Runs `work` in one entry, and throws the server's error if a handler in it is stopped. */
export function withinLimit(server: Process, limit: number, work: () => void, onStop?: () => void): void {
  const end = enterWithLimit(limit, work);
  if (end === "done") return;
  const error = computeLimitError(server, limit);
  if (end === "stoppedInRuntime") giveUpThread(server, error);
  onStop?.();
  throw error;
}

/** The runtime's state on this thread may be half changed, so the thread must do nothing more. */
function giveUpThread({ pid }: Process, error: Error): void {
  if (here.id === HOST) {
    log(
      "error",
      { pid },
      "A computeLimit stopped code inside the runtime on the main thread, which cannot be replaced",
    );
    return;
  }
  threadHooks.terminateThread(here.id, [{ pid, reason: pack(error) }]);
  for (;;);
}
