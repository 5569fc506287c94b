import { Ending } from "../base/ending.ts";
import type { Pid } from "../base/types.ts";
import type { Work } from "../definition/types.ts";
import { duration } from "../errors/options.ts";
import { failureOf, type Outcome } from "../errors/outcome.ts";
import { unusedPid } from "../memory/pid.ts";
import { warnOfMisplacedOptions } from "../process/misplaced-options.ts";
import type { Code } from "../process/process.ts";
import { ensureRunning } from "../system/lifecycle.ts";
import { DEFAULT_TIMEOUT, TaskHandle } from "./handle.ts";
import { iterate } from "./iteration.ts";
import { awaitMany, yieldMany } from "./many.ts";
import { checkTask, currentCallers, startTask, TASK_OPTIONS } from "./start-task.ts";
import type { Task as Handle, IterateOptions, Results, TaskOptions, YieldManyOptions } from "./types.ts";

const ATTEMPT_OPTIONS = { ...TASK_OPTIONS, timeout: duration };

/** A handle on a running task. */
export type Task<T> = Handle<T>;

interface TaskFunctions {
  /** Starts a task and returns its handle at once. */
  async<O>(work: Work<void, O>): Task<O>;
  async<I, O>(work: Work<I, O>, input: I, options?: TaskOptions): Task<O>;
  /** Fire and forget. A crash is logged. */
  start<I>(work: Work<I, unknown>, input: I, options?: TaskOptions): Pid<unknown>;
  /** One outcome, never a rejection. Once it has run for `timeout` (5000) the task is shut down, and kind and reason are "timeout". */
  attempt<I, O>(
    work: Work<I, O>,
    input: I,
    options?: TaskOptions & { timeout?: number },
  ): Promise<Outcome<O>>;
  /** Runs a task that returns an iterable, usually a generator, and gives its values as they are made. It starts when iterated. */
  iterate<O>(work: Work<void, Iterable<O> | AsyncIterable<O>>): AsyncIterable<O>;
  iterate<I, O>(
    work: Work<I, Iterable<O> | AsyncIterable<O>>,
    input: I,
    options?: IterateOptions,
  ): AsyncIterable<O>;
  /** A task that has already returned `value`, to mix with running ones. */
  completed<T>(value: T): Task<T>;
  /** The results in order, under one deadline (5000). The first failure rejects, and stops none of the others. */
  awaitMany<const T extends readonly Task<unknown>[]>(tasks: T, timeout?: number): Promise<Results<T>>;
  /** The outcomes in order, under one deadline; undefined for each task that has none. */
  yieldMany<T>(tasks: readonly Task<T>[], options?: YieldManyOptions): Promise<(Outcome<T> | undefined)[]>;
  /** Inside a task: the process that asked for it, then that one's callers, up to 64. Elsewhere, none. */
  callers(): Pid[];
}

function start<O>(caller: string, work: unknown, input: unknown, options: TaskOptions | undefined): Task<O> {
  const placement = checkTask(caller, work, options);
  if (options === undefined) warnOfMisplacedOptions(caller, work as Code, input, TASK_OPTIONS, true);
  return startTask(new TaskHandle<O>((work as Code).name, options), work as Code, input, placement, options);
}

/** Tasks: processes that compute one value. */
export const Task: TaskFunctions = {
  async: (work: unknown, input?: unknown, options?: TaskOptions) =>
    start<never>("Task.async", work, input, options),

  start: (work, input, options) => start("Task.start", work, input, options).pid,

  attempt<I, O>(
    work: Work<I, O>,
    input: I,
    options?: TaskOptions & { timeout?: number },
  ): Promise<Outcome<O>> {
    const placement = checkTask("Task.attempt", work, options, ATTEMPT_OPTIONS);
    if (options === undefined)
      warnOfMisplacedOptions("Task.attempt", work as Code, input, ATTEMPT_OPTIONS, true);
    const handle = new TaskHandle<O>((work as Code).name, options);
    handle.limit = { timeout: options?.timeout ?? DEFAULT_TIMEOUT, grace: DEFAULT_TIMEOUT };
    try {
      return startTask(handle, work as Code, input, placement, options).yield(Infinity) as Promise<
        Outcome<O>
      >;
    } catch (error) {
      return Promise.resolve(failureOf(Ending.Threw, error));
    }
  },

  iterate: (work: unknown, input?: unknown, options?: IterateOptions) =>
    iterate<never>(work as Code, input, options),

  completed<T>(value: T): Task<T> {
    ensureRunning();
    const handle = new TaskHandle<T>("completed", undefined);
    handle.target = unusedPid();
    handle.settle(Ending.Returned, value);
    return handle;
  },

  awaitMany: awaitMany as never,
  yieldMany: yieldMany as never,
  callers: currentCallers,
};
