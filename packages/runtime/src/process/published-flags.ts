/**
 * What other threads need to know of a process while its thread is blocked and cannot be asked: whether a signal would
 * end it. The host is never ended, so its processes publish nothing.
 */

import { Signal } from "../base/ending.ts";
import type { Pid } from "../base/types.ts";
import { claimOf, creatorOf, homeOf, serialOf } from "../memory/pid.ts";
import { mayBeAlive } from "../memory/process-counts.ts";
import { SharedTable } from "../memory/table.ts";
import { HOST, here, isDedicated } from "../memory/thread-table.ts";
import { isLimited, uninterrupted } from "../scheduler/compute-limit.ts";
import type { Process } from "./process.ts";

/** Keys are a pid, a space and one of its flags. */
const table = new SharedTable("flags");

function publishFlag(process: Process, flag: string, isSet: boolean): void {
  if (here.id === HOST) return;
  process.extras.publishedFlags ??= new Set();
  if (isSet) process.extras.publishedFlags.add(flag);
  else if (!process.extras.publishedFlags.delete(flag)) return;
  table.set(`${process.pid} ${flag}`, isSet ? "1" : undefined);
}

export function setTrapping(process: Process, trap: boolean): void {
  if (isLimited) {
    uninterrupted(setTrapping, process, trap);
    return;
  }
  if (process.trapExit !== trap) publishFlag(process, "traps", trap);
  process.trapExit = trap;
  process.resultWatcher?.trappingChanged(trap);
}

/** An exit signal over the link to `pid` will not end the process: it has unlinked, or is waiting for that pid's start. */
export function setIgnoringExit(process: Process, pid: Pid, ignores: boolean): void {
  publishFlag(process, `ignores ${pid}`, ignores);
}

/**
 * Publishes that the process must get an exit signal if `on` (a pid, or a thread's id) is lost, so that the host can
 * send it. Only dedicated threads publish this: they are expected to be blocked, and they have few processes.
 */
export function recordDependence(process: Process, on: string, depends = true): void {
  if (isDedicated(here.id)) publishFlag(process, `needs ${on}`, depends);
}

export function clearPublishedFlags(process: Process): void {
  for (const flag of process.knownExtras?.publishedFlags ?? []) publishFlag(process, flag, false);
}

/**
 * True only if the process has certainly ended. It reads shared memory, so it works while the pid's thread is blocked.
 */
export function hasEnded(pid: Pid): boolean {
  return claimOf(pid)?.hasEnded ?? !mayBeAlive(homeOf(pid), creatorOf(pid), serialOf(pid));
}

export function wouldEnd(pid: Pid, from: Pid | undefined, bits: number): boolean {
  if (hasEnded(pid)) return false;
  if ((bits & Signal.ViaLink) !== 0 && table.get(`${pid} ignores ${from}`) !== undefined) return false;
  return (bits & Signal.Force) !== 0 || table.get(`${pid} traps`) === undefined;
}

/** Clears a lost thread's flags, and returns the processes elsewhere that depended on that thread or on a pid there. */
export function sweepPublishedFlags(thread: number): { pid: Pid; linkedTo: Pid | undefined }[] {
  const dependants: { pid: Pid; linkedTo: Pid | undefined }[] = [];
  for (const [key] of table.entries()) {
    const [pid, flag, other] = key.split(" ") as [Pid, string, Pid];
    if (homeOf(pid) === thread) table.set(key, undefined);
    else if (flag === "needs" && other === String(thread)) dependants.push({ pid, linkedTo: undefined });
    else if (flag === "needs" && homeOf(other) === thread) dependants.push({ pid, linkedTo: other });
  }
  return dependants;
}
