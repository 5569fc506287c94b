import type { Self } from "../base/types.ts";

declare const brand: unique symbol;

/** Where a definition runs. "spread" uses every scheduler from the first start. A number pins it to that scheduler, counted from 0. "cluster" and `{ node }` need `hornbeam/cluster`. */
export type Placement =
  "auto" | "spread" | "local" | "main" | "dedicated" | "cluster" | number | { node: string };

/** The body of a process. */
export type ProcessFn<M, A> = (self: Self<M>, arg: A) => unknown;

/** The body of a task. */
export type TaskFn<I, O> = (input: I, self: Self) => O | PromiseLike<O>;

/** A process that any thread can load; made by `defineProcess`. */
export interface ProcessDefinition<M, A> {
  readonly [brand]: ["process", ProcessFn<M, A>];
}

/** A task that any thread can load; made by `defineTask`. */
export interface TaskDefinition<I, O> {
  readonly [brand]: ["task", TaskFn<I, O>];
}

/** What `spawn` takes. A plain function stays on the caller's thread. */
export type Runnable<M, A> = ProcessDefinition<M, A> | ProcessFn<M, A>;

/** What tasks and streams take. A plain function stays on the caller's thread. */
export type Work<I, O> = TaskDefinition<I, O> | TaskFn<I, O>;

/** A definition's defaults, which whoever starts it can override. */
export interface DefineOptions {
  /** Default "auto". */
  placement?: Placement;
  /** When a supervisor restarts it. */
  restart?: "permanent" | "transient" | "temporary";
  /** How long a supervisor waits for it to stop. */
  shutdown?: number | "brutal_kill";
}
