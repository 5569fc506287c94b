import type { Placement } from "../definition/types.ts";
import type { Address, Owner, Pid } from "../process/types.ts";
import type { Outcome } from "./outcome.ts";

/** The message that `notify` delivers. */
export type TaskDone<T = unknown> = { type: "TASK"; pid: Pid; outcome: Outcome<T> };

/** How to start a task. */
export interface TaskOptions {
  /** Default: the definition's, else "auto", which picks the scheduler with the fewest tasks. */
  placement?: Placement;
  /** Links the task to this process. Without it a task's crash harms no one. */
  link?: Owner;
  /** Also delivers the outcome there, as a `TaskDone` message. */
  notify?: Address<TaskDone>;
  /** Ends the task, with the signal's reason. */
  signal?: AbortSignal;
}

/** A handle on a running task, which keeps its outcome. `await task` is `task.await(Infinity)`. */
export interface Task<T> extends PromiseLike<T> {
  /** The task's process. */
  readonly pid: Pid<unknown>;
  /** Rejects with the task's own error. A timeout (5000) leaves the task running. */
  await(timeout?: number): Promise<T>;
}
