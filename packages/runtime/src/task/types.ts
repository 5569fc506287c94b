import type { Address, Owner, Pid } from "../base/types.ts";
import type { Placement } from "../definition/types.ts";
import type { Outcome } from "../errors/outcome.ts";
import type { SpanOption } from "../report/tracing.ts";

/** The message that `notify` delivers. */
export type TaskDone<T = unknown> = { type: "TASK"; pid: Pid; outcome: Outcome<T> };

/** How to start a task. */
export interface TaskOptions {
  /** Default: the definition's, else "auto", which is whichever task thread is free first. */
  placement?: Placement;
  /** Links the task to this process. Without it a task's crash harms no one. */
  link?: Owner;
  /** Also delivers the outcome there, as a `TaskDone` message. */
  notify?: Address<TaskDone>;
  /** Ends the task, with the signal's reason. */
  signal?: AbortSignal;
  /** Wraps the task in a span, once `hornbeam/otel` is enabled. */
  span?: SpanOption;
}

/** For `Task.iterate`. */
export interface IterateOptions extends Omit<TaskOptions, "notify"> {
  /** Values made but not yet taken, at most. Default 1024. */
  window?: number;
  /** The same in bytes. The value that passes it is the last to be made. Default 64 MiB. */
  windowBytes?: number;
  /** After a `break` or an abort, how long the generator gets to reach the end of its `finally`. Default: the definition's, else 1000. */
  shutdown?: number | "brutal_kill";
}

/** A handle on a running task, which keeps its outcome. `await task` is `task.await(Infinity)`. */
export interface Task<T> extends PromiseLike<T> {
  /** The task's process. */
  readonly pid: Pid<unknown>;
  /** Rejects with the task's own error. A timeout (5000) leaves the task running. */
  await(timeout?: number): Promise<T>;
  /** Never rejects; undefined if the task is still running after `timeout` (5000). */
  yield(timeout?: number): Promise<Outcome<T> | undefined>;
  /** Unlinks it, sends it "shutdown", and kills it after `grace` (5000). Undefined if it ended as asked. */
  shutdown(grace?: number | "brutal_kill"): Promise<Outcome<T> | undefined>;
  /** Unlinks it and cancels `notify`, leaving it running. Gives the outcome if there is one already. */
  ignore(): Outcome<T> | undefined;
}

/** The results of a list of tasks, in their order. */
export type Results<T extends readonly Task<unknown>[]> = {
  -readonly [K in keyof T]: T[K] extends Task<infer V> ? V : never;
};

/** For `Task.yieldMany`. */
export interface YieldManyOptions {
  /** One deadline for them all. Default 5000. */
  timeout?: number;
  /** Stop waiting once this many have ended; `onTimeout` then does not apply. */
  limit?: number;
  /** What to do with those still running at the deadline. Default "nothing". */
  onTimeout?: "nothing" | "ignore" | "kill";
}
