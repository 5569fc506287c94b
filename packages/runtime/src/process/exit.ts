/**
 * How a process ends.
 *
 * 1. `scheduleExit` marks the process as exiting, and is all that a signal does on arrival. `finishExit` runs later,
 *    from the run queue, so a chain of links unwinds in a loop and no cleanup runs inside a sender.
 * 2. `finishExit` comes after any step that the process has already been resumed for. Whatever that step
 *    sends therefore arrives before the process's EXIT and DOWN.
 * 3. Within `finishExit`: `self.signal` aborts, cleanups run, names and groups are released, and only then are links
 *    and watchers told.
 */
import { isDeepStrictEqual } from "node:util";
import { Ending, isClean, Signal } from "../base/ending.ts";
import type { Pid } from "../base/types.ts";
import { copy, copyOrError } from "../codec/copy.ts";
import { withoutStack } from "../codec/error-classes.ts";
import { exitError, hasCode } from "../errors/hornbeam-error.ts";
import { endClaim } from "../memory/claims.ts";
import { HOST, here } from "../memory/thread-table.ts";
import { reportEnd } from "../report/crash-report.ts";
import { events } from "../report/events.ts";
import { reportStray } from "../report/log.ts";
import { runInNewContext } from "../scheduler/context.ts";
import { notePause } from "../scheduler/cpu-time.ts";
import { scheduleUrgently } from "../scheduler/run-queue.ts";
import { leaveAllGroups } from "./groups.ts";
import { poolHooks, threadHooks } from "./hooks.ts";
import { releaseNames } from "./names.ts";
import type { Permit } from "./options.ts";
import { currentProcess, isPlainCode, type Process } from "./process.ts";
import { clearPublishedFlags } from "./published-flags.ts";
import { signalExit } from "./signals.ts";
import { removeFromTable } from "./table.ts";
import { rootFor } from "./watch.ts";
import type { Watcher } from "./watcher.ts";

/** The errors that only unwind the code of a process that has ended. They are nobody's fault. */
const unwindErrors = new WeakSet<object>();

/** Decides the end of a process whose code may be running. */
export function scheduleExit(process: Process, ending: Ending, value: unknown, signal: number): void {
  if (process.toExiting(ending, value, signal)) scheduleUrgently(process);
}

/** Ends a process whose own code has just come to its end. */
export function exitNow(process: Process, ending: Ending, value: unknown): void {
  notePause(process);
  if (process.toExiting(ending, value, Signal.NotRunning)) finishExit(process);
  else if (ending === Ending.Threw && !isCausedByExit(process, value)) reportStray(process, value);
}

/**
 * Ends a stream's task that has returned without ever using its `self`, so that nothing but its result watcher can know
 * of it. False, having done nothing, for any other.
 */
export function exitUnnoticed(task: Process, result: unknown): boolean {
  const isUsed = task.serial !== 0 || task.knownExtras !== undefined || task.knownMailbox !== undefined;
  if (isUsed || events.processExit.observed || !task.toExiting(Ending.Returned, result, Signal.NotRunning))
    return false;
  notePause(task);
  task.toDead();
  threadHooks.processEnded(task);
  task.takeResultWatcher()?.settle(Ending.Returned, result);
  return true;
}

/**
 * Whether an error from an ended process's code only follows from the exit: a wait was rejected, or a linked task ended
 * with it.
 */
function isCausedByExit(process: Process, error: unknown): boolean {
  return isUnwindError(error) || hasCode(error, "exit") || isDeepStrictEqual(error, process.reason);
}

/** What the waits and the abort signal of an ended process are rejected with. */
export function unwindErrorOf(process: Process): Error {
  process.extras.unwindError ??= makeUnwindError(process.reason, process.pid);
  return process.extras.unwindError;
}

export function makeUnwindError(reason: unknown, pid: Pid): Error {
  const error = withoutStack(() => exitError("This process", reason, pid));
  unwindErrors.add(error);
  return error;
}

/** Node's own APIs wrap an abort's reason in an AbortError, as its `cause`. */
export function isUnwindError(error: unknown): boolean {
  return error instanceof Error && (unwindErrors.has(error) || unwindErrors.has(error.cause as object));
}

export function finishExit(process: Process): void {
  process.toDead();
  if (process.knownExtras !== undefined) {
    // A process that is ended from outside gets a context of its own, as its cleanups must not share the runtime's.
    if (currentProcess() === process) cleanUp(process);
    else runInNewContext(process, cleanUp);
  }
  process.knownMailbox?.close(unwindErrorOf);
  if (here.id !== HOST) clearPublishedFlags(process);
  removeFromTable(process);
  // Before anyone hears of the end, so that whoever does finds the pool's slot free.
  if (process.poolSlot !== undefined) process.poolSlot.release();
  else if (process.options?.pool !== undefined)
    poolHooks.cancel(process.options.pool, process.options.permit as Permit);
  threadHooks.processEnded(process);

  const crashed = process.ending === Ending.Threw || (process.signal & Signal.Crash) !== 0;
  let reported = (process.signal & Signal.Quiet) !== 0;
  if (!reported && process.resultWatcher === undefined && (crashed || !isClean(process.reason))) {
    reportCrash(process);
    reported = true;
  }
  if (events.processExit.observed) {
    events.processExit.emit({ pid: process.pid, label: process.label, reason: copyOrError(process.reason) });
  }
  if (process.links !== undefined || process.watchers !== undefined) {
    announce(process, Signal.ViaLink | (crashed ? Signal.Crash : 0) | (reported ? Signal.Quiet : 0));
  }
  const watcher = process.takeResultWatcher();
  if (watcher !== undefined) handOver(watcher, process.ending, process.result, isPlainCode(process.code));
  // Last: if this thread is lost before the end has been announced, the claim must still name it.
  if (process.offerHome !== 0) endClaim(process.offerHome, process.serial);
}

/** Gives a watcher its own copy of a result or reason, or the error that says why it cannot have one. */
export function handOver(
  watcher: Watcher,
  ending: Ending,
  value: unknown,
  byReference: boolean,
  last = true,
): void {
  let ownEnding = ending;
  let own = value;
  try {
    if (!byReference && !watcher.forwards) own = copy(value, rootFor(ending));
  } catch (error) {
    ownEnding = Ending.Threw;
    own = error;
  }
  if (last) watcher.settle(ownEnding, own);
  else watcher.progress(ownEnding, own);
}

function cleanUp(process: Process): void {
  const { extras } = process;
  extras.controller?.abort(unwindErrorOf(process));
  for (const cleanup of extras.cleanups?.reverse() ?? []) runCleanup(process, cleanup);
  extras.cleanups = undefined;
  extras.internalMailbox?.close(unwindErrorOf);
  for (const monitor of extras.monitors?.values() ?? []) monitor.cancel();
  releaseNames(process);
  leaveAllGroups(process);
}

export function runCleanup(process: Process, cleanup: (reason: unknown) => void): void {
  try {
    cleanup(process.reason);
  } catch (error) {
    if (!isUnwindError(error)) reportStray(process, error);
  }
}

function announce(process: Process, bits: number): void {
  const { links, watchers } = process;
  const reason = copyOrError(process.reason);
  process.links = process.watchers = undefined;
  for (const pid of links ?? []) signalExit(pid, process.pid, reason, bits);
  for (const watcher of watchers ?? []) handOver(watcher, Ending.Exited, reason, false);
}

function reportCrash(process: Process): void {
  const supervisor = process.options?.supervisor;
  reportEnd({
    pid: process.pid,
    label: process.label,
    reason: process.reason,
    ...(supervisor && { supervisor }),
  });
}
