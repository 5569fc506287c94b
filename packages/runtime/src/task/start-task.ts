import type { Placement } from "../definition/types.ts";
import { abortSignal, checkOptions, type Rules } from "../errors/options.ts";
import { spanOption, tracer } from "../observe/tracing.ts";
import { address, checkCode, owner } from "../process/arguments.ts";
import { How } from "../process/ending.ts";
import { unusedPid } from "../process/pid.ts";
import { type Code, currentProcess, type Process } from "../process/process.ts";
import { startProcess } from "../process/start.ts";
import type { Terms } from "../process/terms.ts";
import type { Pid } from "../process/types.ts";
import { checkPlacement, placement, placementOf } from "../scheduler/placement.ts";
import { prepareToStart } from "../system/lifecycle.ts";
import type { TaskHandle } from "./handle.ts";
import { failureOf } from "./outcome.ts";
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

/** What a task inherits from the code that is asking for it now. */
export function inheritedTerms(): Terms {
  const requester = currentProcess();
  const callers = requester && chainFrom(requester);
  return {
    callers,
    ticket: undefined,
    trace: tracer?.capture(),
    held: false,
    announces: false,
    slot: undefined,
  };
}

function chainFrom({ pid, terms }: Process): string {
  return terms?.callers === undefined ? pid : [pid, ...terms.callers.split(" ", MOST_CALLERS - 1)].join(" ");
}

/** The callers of the task that is running now. */
export function currentCallers(): Pid[] {
  return (currentProcess()?.terms?.callers?.split(" ") ?? []) as Pid[];
}

/** Starts the process behind a handle, or throws having started nothing. The arguments have been checked. */
export function startTask<T>(
  handle: TaskHandle<T>,
  code: Code,
  arg: unknown,
  placement: Placement,
  options: TaskOptions | undefined,
  terms: Terms = inheritedTerms(),
): TaskHandle<T> {
  const signal = options?.signal;
  if (signal?.aborted) handle.target = unusedPid();
  else {
    if (options?.span !== undefined && tracer !== undefined) {
      handle.span = tracer.startSpan(options.span, terms.trace);
      terms.trace = handle.span.trace;
    }
    if (handle.limit !== undefined) terms.announces = true;
    try {
      startProcess({
        code,
        arg,
        kind: "task",
        placement,
        policy: "parallel",
        link: options?.link?.pid,
        owner: handle,
        terms,
      });
    } catch (error) {
      handle.span?.end(failureOf(How.Threw, error));
      throw error;
    }
  }
  if (signal !== undefined) handle.abortOn(signal);
  return handle;
}
