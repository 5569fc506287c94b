/** Starts and stops that are waited for, as a supervisor's are. */

import { Ending, Signal } from "../base/ending.ts";
import { SmallSet } from "../base/small-set.ts";
import type { Pid } from "../base/types.ts";
import { Definition } from "../definition/definition.ts";
import { rejectWithCallerFrames } from "../errors/caller-stack.ts";
import { describe, failure, hasCode } from "../errors/hornbeam-error.ts";
import { failureOf } from "../errors/outcome.ts";
import { type CopyableSpan, tracer } from "../report/tracing.ts";
import { isLimited, uninterrupted } from "../scheduler/compute-limit.ts";
import { Timeout } from "../timers/timeout.ts";
import { captureContexts } from "./defined-contexts.ts";
import { setIgnoringExit } from "./published-flags.ts";
import { signalExit, terminate } from "./signals.ts";
import { type Start, startProcess } from "./start.ts";
import { processes } from "./table.ts";
import { watch } from "./watch.ts";
import { Callback } from "./watcher.ts";

/**
 * Gives the pid once the process has acknowledged its start (a server after `init`, anything else once
 * its code is loaded), or undefined if it declined. A start that fails rejects only when the process is
 * gone and its name free, and its link does the starter no harm.
 */
export function startAcknowledged(start: Start, timeout: number = Infinity): Promise<Pid | undefined> {
  if (isLimited) return uninterrupted(startAcknowledged, start, timeout);
  return new Promise((resolve) => {
    const reject = (error: Error) => rejectWithCallerFrames(resolve, error);
    const link = start.options?.link;
    const starter = link && processes.get(link);
    // A parent that traps exits is never taken to be ignoring a fatal signal, so it need not publish this.
    const publishes = starter && !starter.trapExit;
    let timedOut = false;
    let timer: Timeout | undefined;
    const resultWatcher = new Callback((ending, value) => {
      const acknowledged = ending === Ending.Returned && value === undefined;
      // The start was acknowledged just after the timeout, so the process is being killed. Wait for its exit.
      if (acknowledged && timedOut) return watch(pid, resultWatcher);
      timer?.cancel();
      starter?.extras.starting?.delete(pid);
      if (publishes) setIgnoringExit(starter, pid, false);
      if (timedOut)
        reject(failure("timeout", `${titleOf(start)} did not start within ${timeout} ms`, { pid }));
      else if (ending === Ending.Returned) resolve(acknowledged ? pid : undefined);
      else reject(startFailure(start, value));
    }, "the start");
    start.resultWatcher = resultWatcher;
    start.options ??= {};
    start.options.acknowledgesStart = true;
    // A server leaves them after its `init`. A plain process has no such point, and would keep them for life.
    const contexts = start.kind === "process" ? undefined : captureContexts();
    if (contexts !== undefined) start.options.contexts = contexts;
    const pid = startProcess(start);
    if (starter) {
      starter.extras.starting ??= new SmallSet();
      starter.extras.starting.add(pid);
      if (publishes) setIgnoringExit(starter, pid, true);
    }
    if (timeout === Infinity) return;
    timer = new Timeout(() => {
      timedOut = true;
      terminate(pid, "killed");
    }).set(timeout);
  });
}

/** Like `startAcknowledged`, with a span that lasts as long as the process. */
export async function startInSpan(start: Start, [option, parent]: CopyableSpan): Promise<Pid | undefined> {
  const active = tracer;
  if (active === undefined) return startAcknowledged(start);
  const span = active.within(parent, () => active.startSpan(option, active.capture()));
  let isOpen = true;
  const end = (reason: unknown) => {
    const failed = failureOf(reason instanceof Error ? Ending.Threw : Ending.Exited, reason);
    if (isOpen) span.end(reason === "normal" ? { ok: true, value: undefined } : failed);
    isOpen = false;
  };
  const monitor = new Callback((_ending, reason) => end(reason));
  try {
    return await startAcknowledged({ ...start, monitor, options: { ...start.options, trace: span.trace } });
  } catch (error) {
    end(error);
    throw error;
  }
}

function titleOf({ options, code }: Start): string {
  return describe(options?.name ?? (code.name || "anonymous"));
}

function startFailure(start: Start, reason: unknown): Error {
  const isBuiltIn = start.code instanceof Definition && start.code.options.builtIn === true;
  if (hasCode(reason, "load_failed") || (isBuiltIn && hasCode(reason, "invalid_option"))) return reason;
  const details = reason instanceof Error ? { reason, cause: reason } : { reason };
  return failure("start_failed", `${titleOf(start)} failed to start: ${describe(reason)}`, details);
}

/** Sends "shutdown" from `from`, kills the process if it is still there after `grace`, and gives its exit reason. */
export function stopProcess(pid: Pid, from: Pid, grace: number | "brutal_kill"): Promise<unknown> {
  return new Promise((resolve) => {
    const timer = new Timeout(() => terminate(pid, "killed"));
    if (grace !== "brutal_kill") timer.set(grace);
    watch(
      pid,
      new Callback((_ending, reason) => {
        timer.cancel();
        resolve(reason);
      }, "the end"),
    );
    if (grace === "brutal_kill") terminate(pid, "killed");
    else signalExit(pid, from, "shutdown", Signal.Quiet);
  });
}
