/** Checking a task's arguments and starting its process, for `Task` and for the other packages. */

import { Ending } from "../base/ending.ts";
import type { Pid } from "../base/types.ts";
import { address, checkCode, owner } from "../definition/arguments.ts";
import { Definition } from "../definition/definition.ts";
import type { Placement } from "../definition/types.ts";
import { abortSignal, checkOptions, type Rules } from "../errors/options.ts";
import { failureOf } from "../errors/outcome.ts";
import { unusedPid } from "../memory/pid.ts";
import { checkPlacement, placement, placementOf } from "../placement/threads.ts";
import { captureContexts } from "../process/defined-contexts.ts";
import type { ProcessOptions } from "../process/options.ts";
import { type Code, currentProcess, type Process } from "../process/process.ts";
import { startProcess } from "../process/start.ts";
import { spanOption, tracer } from "../report/tracing.ts";
import { currentScope } from "../scheduler/context.ts";
import { prepareToStart } from "../system/lifecycle.ts";
import type { TaskHandle } from "./handle.ts";
import type { TaskOptions } from "./types.ts";

export const TASK_OPTIONS: Rules = {
  placement,
  link: owner,
  notify: address,
  signal: abortSignal,
  span: spanOption,
};

/** Tasks that start tasks for ever must not grow a list for ever. */
const MOST_CALLERS = 64;

/** Checks a task's arguments, and gives the placement that applies. */
export function checkTask(
  caller: string,
  work: unknown,
  options: Pick<TaskOptions, "placement" | "signal"> | undefined,
  rules: Rules = TASK_OPTIONS,
  fallback?: Placement,
): Placement {
  checkCode(caller, "work", work, "task");
  prepareToStart(caller);
  checkOptions(caller, options, rules);
  const wanted = placementOf(work, options?.placement ?? fallback);
  checkPlacement(caller, work, wanted);
  return wanted;
}

/**
 * What a task inherits from the code that is asking for it now. A plain function gets the whole async context, as any
 * callback would. Throws if the value of a defined context cannot be copied.
 */
export function inheritedOptions(code: Code): ProcessOptions {
  const requester = currentProcess();
  const options: ProcessOptions = {};
  if (requester !== undefined) options.callers = chainFrom(requester);
  if (tracer !== undefined) options.trace = tracer.capture();
  if (code instanceof Definition) {
    const contexts = captureContexts();
    if (contexts !== undefined) options.contexts = contexts;
  } else options.scope = currentScope();
  return options;
}

function chainFrom({ pid, options }: Process): string {
  const callers = options?.callers;
  return callers === undefined ? pid : [pid, ...callers.split(" ", MOST_CALLERS - 1)].join(" ");
}

/** The callers of the task that is running now. */
export function currentCallers(): Pid[] {
  return (currentProcess()?.options?.callers?.split(" ") ?? []) as Pid[];
}

/** Starts the process behind a handle, or throws having started nothing. The arguments have been checked. */
export function startTask<T>(
  handle: TaskHandle<T>,
  code: Code,
  arg: unknown,
  placement: Placement,
  given: TaskOptions | undefined,
  options: ProcessOptions = inheritedOptions(code),
): TaskHandle<T> {
  const signal = given?.signal;
  if (signal?.aborted) handle.target = unusedPid();
  else {
    if (given?.span !== undefined && tracer !== undefined) {
      handle.span = tracer.startSpan(given.span, options.trace);
      options.trace = handle.span.trace;
    }
    if (given?.link !== undefined) options.link = given.link.pid;
    if (handle.limit !== undefined) options.reportsBegin = true;
    try {
      startProcess({
        code,
        arg,
        kind: "task",
        placement,
        options,
        resultWatcher: handle,
      });
    } catch (error) {
      handle.span?.end(failureOf(Ending.Threw, error));
      throw error;
    }
  }
  if (signal !== undefined) handle.abortOn(signal);
  return handle;
}
