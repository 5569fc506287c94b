import { Ending, isClean } from "../base/ending.ts";
import type { Pid, Self } from "../base/types.ts";
import { exitError } from "../errors/hornbeam-error.ts";
import { callback, checkArgument } from "../errors/options.ts";
import { stopsImport } from "../loader/loader.ts";
import type { ProcessOptions } from "../process/options.ts";
import type { Code } from "../process/process.ts";
import { startProcess } from "../process/start.ts";
import { Callback } from "../process/watcher.ts";
import { reportEnd } from "../report/crash-report.ts";
import { currentScope, processContext } from "../scheduler/context.ts";
import { prepareToStart } from "../system/lifecycle.ts";

function runHere(
  caller: string,
  body: Code,
  options: ProcessOptions | undefined,
  resultWatcher: Callback,
): Pid {
  checkArgument(caller, "body", body, callback);
  prepareToStart(caller);

  return startProcess({
    code: body,
    arg: undefined,
    kind: "process",
    placement: "local",
    options: { ...options, scope: currentScope() },
    resultWatcher,
  });
}

/** Runs a process on this thread. Gives its result, rejects with what it threw, or else with code `exit`. */
export function run<M = unknown, T = void>(body: (self: Self<M>) => T | PromiseLike<T>): Promise<T> {
  let resolve: (value: T) => void;
  let reject: (error: unknown) => void;
  const result = new Promise<T>((...settlers) => {
    [resolve, reject] = settlers;
  });
  const caller = processContext.getStore();
  const pid = runHere(
    "run",
    body,
    undefined,
    new Callback((ending, value) => {
      if (ending === Ending.Returned) resolve(value as T);
      // If nobody handles it, the rejection is the caller's stray error, not that of the process that ended.
      else
        processContext.run(
          caller,
          reject,
          ending === Ending.Threw ? value : exitError("The process", value, pid),
        );
    }, "the end"),
  );
  return result;
}

/**
 * A program's entry: like `run`, but a failure is logged and sets the exit code. A thread that imports
 * this file to find a definition stops here, so put definitions above it.
 */
export function main<M = unknown>(body: (self: Self<M>) => unknown): Promise<void> {
  if (stopsImport()) return new Promise(() => {});
  let resolve: () => void;
  const ended = new Promise<void>((settler) => {
    resolve = settler;
  });
  const options = { label: body?.name || "main", isMain: true };
  const pid = runHere(
    "main",
    body,
    options,
    new Callback((ending, reason) => {
      if (ending === Ending.Threw || (ending === Ending.Exited && !isClean(reason))) {
        process.exitCode = 1;
        reportEnd({ pid, label: "main", reason });
      }
      resolve();
    }),
  );

  return ended;
}

class ScenarioWatcher extends Callback {
  override get isAlwaysBeside(): boolean {
    return true;
  }
}

/** Like `run`, for a simulation, which hears of the end before anything else can happen. */
export function runScenario(
  body: (self: Self) => unknown,
  onEnd: (end: { value: unknown } | { error: unknown }) => void,
): void {
  const watcher = new ScenarioWatcher((ending, value) => {
    if (ending === Ending.Returned) onEnd({ value });
    else onEnd({ error: ending === Ending.Threw ? value : exitError("The scenario", value, watcher.target) });
  });
  runHere("simulate", body, { label: "scenario" }, watcher);
}
