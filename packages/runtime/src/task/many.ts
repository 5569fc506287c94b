/** Waiting for several tasks under one deadline. */
import { checkArgument, checkOptions, duration, integer, oneOf, rule } from "../errors/options.ts";
import type { Outcome } from "../errors/outcome.ts";
import { Timeout } from "../timers/timeout.ts";
import { DEFAULT_TIMEOUT, TaskHandle } from "./handle.ts";
import type { YieldManyOptions } from "./types.ts";

type Handles = readonly TaskHandle<unknown>[];

const TASKS = rule(
  "an array of tasks (Task.completed makes one of a value)",
  (value) => Array.isArray(value) && value.every((task) => task instanceof TaskHandle),
);
const YIELD_MANY_OPTIONS = {
  timeout: duration,
  limit: integer(1),
  onTimeout: oneOf("nothing", "ignore", "kill"),
};

/** Collects outcomes until every task has one, `enough` says so, or the time is up. */
function gather(
  tasks: Handles,
  timeout: number,
  enough: (outcome: Outcome<unknown>, count: number) => boolean,
): Promise<{ outcomes: (Outcome<unknown> | undefined)[]; timedOut: boolean }> {
  return new Promise((resolve) => {
    const outcomes = tasks.map((): Outcome<unknown> | undefined => undefined);
    let count = 0;
    let finished = false;
    const finish = (timedOut: boolean) => {
      finished = true;
      timer.cancel();
      for (const [index, task] of tasks.entries()) task.unlisten(listeners[index]);
      resolve({ outcomes, timedOut });
    };
    const listeners = tasks.map((_, index) => (outcome: Outcome<unknown>) => {
      if (finished) return;
      outcomes[index] = outcome;
      if (enough(outcome, ++count) || count === tasks.length) finish(false);
    });
    const timer = new Timeout(() => finish(true)).set(timeout);
    if (tasks.length === 0) finish(false);
    for (let index = 0; index < tasks.length && !finished; index++) tasks[index].listen(listeners[index]);
  });
}

export async function awaitMany(tasks: Handles, timeout: number = DEFAULT_TIMEOUT): Promise<unknown[]> {
  checkArgument("Task.awaitMany", "tasks", tasks, TASKS);
  checkArgument("Task.awaitMany", "timeout", timeout, duration);
  const { outcomes, timedOut } = await gather(tasks, timeout, (outcome) => !outcome.ok);
  if (timedOut) throw tasks[outcomes.indexOf(undefined)].timeoutError(timeout);
  return outcomes.map((outcome, index) => {
    if (outcome?.ok === false) throw tasks[index].errorFor(outcome);
    return outcome?.value;
  });
}

export async function yieldMany(
  tasks: Handles,
  options: YieldManyOptions = {},
): Promise<(Outcome<unknown> | undefined)[]> {
  checkArgument("Task.yieldMany", "tasks", tasks, TASKS);
  checkOptions("Task.yieldMany", options, YIELD_MANY_OPTIONS);
  const { timeout = DEFAULT_TIMEOUT, limit = Infinity, onTimeout = "nothing" } = options;
  const { outcomes, timedOut } = await gather(tasks, timeout, (_, count) => count >= limit);
  if (!timedOut || onTimeout === "nothing") return outcomes;
  const giveUp = (task: TaskHandle<unknown>) =>
    onTimeout === "kill" ? task.shutdown("brutal_kill") : task.ignore();
  return Promise.all(tasks.map((task, index) => outcomes[index] ?? giveUp(task)));
}
