import type { Work } from "../definition/types.ts";
import { abortSignal, checkOptions } from "../errors/options.ts";
import { here } from "../memory/thread-table.ts";
import { address, checkCode, owner } from "../process/arguments.ts";
import { How } from "../process/ending.ts";
import { newPid } from "../process/pid.ts";
import type { Code } from "../process/process.ts";
import { startProcess } from "../process/start.ts";
import { checkPlacement, placement, placementOf } from "../scheduler/placement.ts";
import { prepareToStart } from "../system/lifecycle.ts";
import { TaskHandle } from "./handle.ts";
import type { Task as Handle, TaskOptions } from "./types.ts";

const TASK_OPTIONS = { placement, link: owner, notify: address, signal: abortSignal };

/** A handle on a running task. */
export type Task<T> = Handle<T>;

interface TaskFunctions {
  /** Starts a task and returns its handle at once. */
  async<O>(work: Work<void, O>): Task<O>;
  async<I, O>(work: Work<I, O>, input: I, options?: TaskOptions): Task<O>;
}

/** Tasks: processes that compute one value. */
export const Task: TaskFunctions = {
  async<O>(work: unknown, input?: unknown, options?: TaskOptions): Task<O> {
    checkCode("Task.async", "work", work, "task");
    prepareToStart("Task.async");
    checkOptions("Task.async", options, TASK_OPTIONS);
    const code = work as Code;
    const wanted = placementOf(code, options?.placement);
    checkPlacement("Task.async", code, wanted);
    const handle = new TaskHandle<O>(code.name || "anonymous", options);
    const signal = options?.signal;
    if (signal?.aborted) {
      handle.target = newPid(here.id);
      handle.await(0).catch(() => {});
      handle.settle(How.Exited, signal.reason);
      return handle;
    }
    const link = options?.link?.pid;
    startProcess({
      code,
      arg: input,
      kind: "task",
      placement: wanted,
      policy: "parallel",
      link,
      owner: handle,
    });
    if (signal !== undefined) handle.abortOn(signal);
    return handle;
  },
};
