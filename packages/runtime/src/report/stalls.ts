/** Finding the threads that are blocked, and reporting them. */

import type { Pid, Place } from "../base/types.ts";
import { describe } from "../errors/hornbeam-error.ts";
import { blockedFor, Field, HOST, here, placeOf, read } from "../memory/thread-table.ts";
import { wake } from "../transport/keep-alive.ts";
import { events } from "./events.ts";
import { log } from "./log.ts";

/** A thread that is blocked for longer than this is reported. */
export const STALL_MS = 1000;

/** The main thread and the schedulers that have been started. */
export function runningThreads(): (number | "main")[] {
  return runningSlots().map((slot) => placeOf(slot) as number | "main");
}

/**
 * Those of the running threads that have been blocked for `ms`. Call it regularly: each call wakes the threads, and the
 * next sees which did not respond.
 */
export function blockedThreads(ms: number): (number | "main")[] {
  const others = runningSlots().filter((slot) => slot !== here.slot);
  // A thread that blocks in a timer or I/O callback is still marked asleep. Waking it marks it awake, so that
  // `blockedFor` starts counting.
  for (const slot of others) wake(slot);
  return others.filter((slot) => blockedFor(slot) > ms).map((slot) => placeOf(slot) as number | "main");
}

function runningSlots(): number[] {
  const slots = Array.from({ length: here.schedulers + 1 }, (_, slot) => slot);
  return slots.filter((slot) => slot === HOST || read(slot, Field.Booted) === 1);
}

export function reportStall(
  scheduler: Place,
  ms: number,
  culprit: { pid: string; label: string } | undefined,
): void {
  const details = {
    scheduler,
    duration: ms,
    ...(culprit && { pid: (culprit.pid as Pid) || undefined, label: culprit.label }),
  };
  const who = culprit
    ? `Process ${`${describe(culprit.label)} ${culprit.pid}`.trim()}`
    : "A native call, or code outside any process,";
  const where = scheduler === "main" ? "the main thread" : `scheduler ${scheduler}`;
  log(
    "warn",
    details,
    `${who} blocked ${where} for ${Math.round(ms)} ms or more, so nothing else could run there. Make such code a task definition, or give it placement: "dedicated".`,
  );
  if (events.threadStall.observed) events.threadStall.emit(details);
}
