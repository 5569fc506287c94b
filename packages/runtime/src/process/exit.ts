/**
 * How a process ends.
 *
 * 1. `doom` decides the end, and is all that a signal does on arrival. `finish` carries it out later,
 *    from the run queue, so a chain of links unwinds in a loop and no cleanup runs inside a sender.
 * 2. `finish` comes after any step that the process has already been resumed for. Whatever that step
 *    sends therefore arrives before the process's EXIT and DOWN.
 * 3. Within `finish`: the signal aborts, cleanups run, names and groups are released, and only then
 *    does anyone hear.
 */
import { isDeepStrictEqual } from "node:util";
import { copy } from "../codec/copy.ts";
import { withoutStack } from "../codec/error-classes.ts";
import { exitError, hasCode } from "../errors/hornbeam-error.ts";
import { HOST, here } from "../memory/thread-table.ts";
import { reportCrash, reportStray } from "../observe/crash-report.ts";
import { events } from "../observe/events.ts";
import { leaveAllGroups } from "../registry/groups.ts";
import { releaseNames } from "../registry/names.ts";
import { ownership } from "../scheduler/context.ts";
import { scheduleUrgently } from "../scheduler/run-queue.ts";
import { role } from "../threads/role.ts";
import { How, isClean, Signal } from "./ending.ts";
import { Phase, type Process } from "./process.ts";
import { signalExit } from "./signals.ts";
import { retractStanding } from "./standing.ts";
import { delist } from "./table.ts";
import { honourAtEnd } from "./terms.ts";
import type { Pid } from "./types.ts";
import { asError, rootFor } from "./watch.ts";
import type { Watcher } from "./watcher.ts";

/** The errors that only unwind the code of a process that has ended. They are nobody's fault. */
const unwinders = new WeakSet<object>();

/** Decides the end of a process whose code may be running. */
export function doom(process: Process, how: How, value: unknown, signal: number): void {
  if (!decide(process, how, value)) return;
  process.signal = signal;
  process.interrupted = (signal & Signal.AtRest) === 0;
  scheduleUrgently(process);
}

/** Ends a process whose own code has just come to its end. */
export function conclude(process: Process, how: How, value: unknown): void {
  if (decide(process, how, value)) finish(process);
  else if (how === How.Threw && !isEcho(process, value)) reportStray(process, value);
}

/** Whether an ended process's code only failed on what was taken from it: its waits, or a linked task. */
function isEcho(process: Process, error: unknown): boolean {
  return isUnwinder(error) || hasCode(error, "exit") || isDeepStrictEqual(error, process.reason);
}

function decide(process: Process, how: How, value: unknown): boolean {
  if (!process.isAlive) return false;
  process.phase = Phase.Exiting;
  process.how = how;
  process.value = value;
  return true;
}

/** What the waits and the abort signal of an ended process are rejected with. */
export function unwinderOf(process: Process): Error {
  process.extras.exitError ??= makeUnwinder(process.reason, process.pid);
  return process.extras.exitError;
}

export function makeUnwinder(reason: unknown, pid: Pid): Error {
  const error = withoutStack(() => exitError("This process", reason, pid));
  unwinders.add(error);
  return error;
}

/** Node's own APIs wrap an abort's reason in an AbortError, as its `cause`. */
export function isUnwinder(error: unknown): boolean {
  return error instanceof Error && (unwinders.has(error) || unwinders.has(error.cause as object));
}

export function finish(process: Process): void {
  process.phase = Phase.Dead;
  if (process.knownExtras !== undefined) ownership.run(process, cleanUp, process);
  process.knownMailbox?.close(unwinderOf);
  if (here.id !== HOST) retractStanding(process);
  delist(process);
  if (process.terms !== undefined) honourAtEnd(process.terms);
  role.processEnded(process);

  const crashed = process.how === How.Threw || (process.signal & Signal.Crash) !== 0;
  let reported = (process.signal & Signal.Quiet) !== 0;
  if (!reported && process.owner === undefined && (crashed || !isClean(process.reason))) {
    reportCrash(process);
    reported = true;
  }
  if (events.processExit.observed) {
    events.processExit.emit({ pid: process.pid, label: process.label, reason: portable(process.reason) });
  }
  if (process.links !== undefined || process.watchers !== undefined) {
    announce(process, Signal.ViaLink | (crashed ? Signal.Crash : 0) | (reported ? Signal.Quiet : 0));
  }
  const { owner } = process;
  process.owner = undefined;
  if (owner !== undefined) handOver(owner, process.how, process.value, process.isPlain);
}

/** Gives a watcher its own copy of a result or reason, or the error that says why it cannot have one. */
export function handOver(
  watcher: Watcher,
  how: How,
  value: unknown,
  byReference: boolean,
  last = true,
): void {
  let ownHow = how;
  let own = value;
  try {
    if (!byReference && !watcher.forwards) own = copy(value, rootFor(how));
  } catch (error) {
    ownHow = How.Threw;
    own = error;
  }
  if (last) watcher.settle(ownHow, own);
  else watcher.progress(ownHow, own);
}

/** The reason, or if it cannot be copied the error that says so: an end must always be told. */
export function portable(reason: unknown): unknown {
  try {
    return copy(reason, "reason");
  } catch (error) {
    return asError(error);
  }
}

function cleanUp(process: Process): void {
  const { extras } = process;
  extras.controller?.abort(unwinderOf(process));
  for (const cleanup of extras.cleanups?.reverse() ?? []) runCleanup(process, cleanup);
  extras.cleanups = undefined;
  for (const monitor of extras.monitors?.values() ?? []) monitor.cancel();
  releaseNames(process);
  leaveAllGroups(process);
}

export function runCleanup(process: Process, cleanup: (reason: unknown) => void): void {
  try {
    cleanup(process.reason);
  } catch (error) {
    if (!isUnwinder(error)) reportStray(process, error);
  }
}

function announce(process: Process, bits: number): void {
  const { links, watchers } = process;
  const reason = portable(process.reason);
  process.links = process.watchers = undefined;
  for (const pid of links ?? []) signalExit(pid, process.pid, reason, bits);
  for (const watcher of watchers ?? []) handOver(watcher, How.Exited, reason, false);
}
