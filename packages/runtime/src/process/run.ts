import { stopsImport } from "../definition/loader.ts";
import { exitError } from "../errors/hornbeam-error.ts";
import { callback, checkArgument } from "../errors/options.ts";
import { reportEnd } from "../observe/crash-report.ts";
import { ownership } from "../scheduler/context.ts";
import { prepareToStart } from "../system/lifecycle.ts";
import { How, isClean } from "./ending.ts";
import type { Code, Process } from "./process.ts";
import { startProcess } from "./start.ts";
import { processes } from "./table.ts";
import type { Pid, Self } from "./types.ts";
import { Callback } from "./watcher.ts";

function runHere(caller: string, body: Code, settle: (how: How, value: unknown) => void): Pid {
  checkArgument(caller, "body", body, callback);
  prepareToStart(caller);
  const owner = new Callback(settle);
  return startProcess({
    code: body,
    arg: undefined,
    kind: "process",
    placement: "local",
    policy: "near",
    owner,
  });
}

/** Runs a process on this thread. Gives its result, rejects with what it threw, or else with code `exit`. */
export function run<M = unknown, T = void>(body: (self: Self<M>) => T | PromiseLike<T>): Promise<T> {
  let resolve: (value: T) => void;
  let reject: (error: unknown) => void;
  const result = new Promise<T>((...settlers) => {
    [resolve, reject] = settlers;
  });
  const caller = ownership.getStore();
  const pid = runHere("run", body, (how, value) => {
    if (how === How.Returned) resolve(value as T);
    // If nobody handles it, the rejection is the caller's stray error, not that of the process that ended.
    else ownership.run(caller, reject, how === How.Threw ? value : exitError("The process", value, pid));
  });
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
  const pid = runHere("main", body, (how, reason) => {
    if (how === How.Threw || (how === How.Exited && !isClean(reason))) {
      process.exitCode = 1;
      reportEnd({ pid, label: "main", reason });
    }
    resolve();
  });
  (processes.get(pid) as Process).extras.isMain = true;
  return ended;
}
