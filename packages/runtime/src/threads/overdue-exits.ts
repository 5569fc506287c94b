/**
 * What the host does when a blocked thread has not answered a fatal signal.
 *
 * The thread is ended only if the process that was told to end is the one that blocks it. Any other process there ends
 * when the thread is free again. If that end is certain, those who wait for it are told now, so that a supervisor can go
 * on to its other children, one of which may be the culprit.
 */

import { creatorOf, serialOf, tagOf } from "../memory/pid.ts";
import { blockedFor, Field, isDedicated, isLive, read, write } from "../memory/thread-table.ts";
import type { ExitReason, OverdueExit } from "../process/hooks.ts";
import { hasEnded } from "../process/published-flags.ts";
import type { GuestRecord } from "./guest-record.ts";
import { type Findings, probe } from "./probe.ts";

/** A probe can land between two microtasks, where no process is running. */
const PROBES = 4;

export interface OverdueActions {
  terminateThread(thread: number, exitReasons: ExitReason[]): void;
  announceKilled(thread: number, exitReasons: ExitReason[]): void;
}

export async function handleOverdue(
  guest: GuestRecord,
  overdue: OverdueExit[],
  host: OverdueActions,
): Promise<void> {
  const thread = guest.id;
  // The thread may have become free while the report was on its way, and be blocked by something new.
  const remaining = () => overdue.filter(({ pid }) => !hasEnded(pid));
  if (remaining().length === 0) return;
  if (isDedicated(thread) || hasTag(remaining(), read(thread, Field.InFirstStep))) {
    host.terminateThread(thread, overdue);
    return;
  }
  // A deadline is reported again after each grace, so one that is dropped here is not forgotten.
  if (guest.isBeingProbed) return;
  guest.isBeingProbed = true;
  const since = read(thread, Field.LastTurn);
  const isStillBlocked = () =>
    isLive(thread) && read(thread, Field.LastTurn) === since && blockedFor(thread) > 0;
  let findings = await probe(thread);
  for (let tries = 1; tries < PROBES && findings !== undefined && findings.culprit === undefined; tries++)
    findings = await probe(thread);
  guest.isBeingProbed = false;
  if (!isStillBlocked()) return;

  if (isAnyTheCulprit(remaining(), findings, thread)) {
    write(thread, Field.BlockedByProcessAt, since);
    host.terminateThread(thread, overdue);
  } else
    host.announceKilled(
      thread,
      remaining().filter(({ isForced }) => isForced),
    );
}

function isAnyTheCulprit(overdue: OverdueExit[], findings: Findings | undefined, thread: number): boolean {
  if (findings !== undefined) return overdue.some(({ pid }) => findings.culprit?.endsWith.includes(pid));
  // In a native call, or with no inspector, the best evidence is which process was last given the thread.
  return hasTag(overdue, read(thread, Field.InFirstStep) || read(thread, Field.LastResumed));
}

function hasTag(overdue: OverdueExit[], tag: number): boolean {
  return overdue.some(({ pid }) => tagOf(creatorOf(pid), serialOf(pid)) === tag);
}
