/**
 * Chooses the scheduler for a process or a server.
 *
 * 1. Nothing goes to a blocked scheduler while another is not.
 * 2. Processes of a definition that has been seen to compute are spread evenly.
 * 3. Any others probably talk to each other, so they are kept together, and away from a scheduler that is computing.
 */

import { clock } from "../base/clock.ts";
import type { Definition } from "../definition/definition.ts";
import { Usage } from "../definition/profile.ts";
import {
  blockedFor,
  Field,
  HOST,
  here,
  isBlocked,
  isDedicated,
  isLoading,
  isSharedThread,
  isTaskThread,
  processesOn,
  Retirement,
  read,
  threadIn,
} from "../memory/thread-table.ts";
import { computeShareOf } from "../scheduler/cpu-time.ts";
import { isSliceRunning, slice } from "../scheduler/run-queue.ts";
import { Timeout } from "../timers/timeout.ts";
import { Op } from "../transport/frame.ts";
import { post } from "../transport/peers.ts";
import type { Policy } from "./threads.ts";

/** A scheduler counts as blocked after this long, or after the longer time if it is booting or importing. */
const BLOCKED_MS = 20;
const BLOCKED_LOADING_MS = 1000;
const BLOCKED_WEIGHT = 2 ** 20;
/** A scheduler keeps its processes' children until it has this many more than twice the lightest. */
const STAY_MARGIN = 64;
/** The margin for the servers that a process starts itself. It goes on to call them, and waits out every crossing. */
const SERVER_STAY_MARGIN = 1024;
/** A scheduler whose compute share exceeds another's by this much is the busier, however many processes each has. */
const BUSIER_BY = 0.25;
/** A process that was spread to a scheduler counts against it for about this long, until its CPU time shows there. */
const SPREAD_MEMORY_MS = 200;

const FIRST_LOOK_MS = 15;
const LAST_LOOK_MS = 500;

/** Where this thread's next children go, and how many. It lapses with the slice in which it was decided. */
const nextChildren = { slot: 0, left: 0, slice: -1 };
let lastLightest = 1;
const measured = { busyness: [] as number[], slice: -1 };

/** By slot, how many processes this thread has lately spread there. */
const spread = { counts: [] as number[], at: 0, lastSlot: 0 };

/** Returns a slot, as does every function here. */
export function chooseScheduler(code: Definition, policy: Policy): number {
  const { usage } = code.profile;
  if (usage === Usage.Computes) return spreadOverSchedulers();
  if (usage === Usage.Unknown && ++code.profile.blindStarts === 2) preloadIfComputing(code, FIRST_LOOK_MS);
  // A helper that is linked to a task would be lost with that task anyway, so it may share the task's thread.
  if (policy === "helper" && isTaskThread(here.id) && hasRoomForHelper()) return here.slot;
  if (policy === "lightest" || here.id === HOST || isDedicated(here.id)) return lightestInRuns();
  return code.kind === "server" && hasRoomForServer() ? here.slot : nearParent();
}

function hasRoomForServer(): boolean {
  if (!isSharedThread(here.id)) return false;
  const best = lightest();
  return (
    busyness(here.slot) <= busyness(best) && processesOn(here.slot) < processesOn(best) + SERVER_STAY_MARGIN
  );
}

/**
 * The first siblings of a definition stay together, since nothing is known of them. If they turn out to compute, the
 * next will be spread, so the other schedulers start and import the module now rather than keep those waiting.
 */
function preloadIfComputing(code: Definition, afterMs: number): void {
  const look = () => {
    const { usage, blindStarts } = code.profile;
    if (usage === Usage.Unknown && afterMs < LAST_LOOK_MS) preloadIfComputing(code, afterMs * 2);
    if (usage !== Usage.Computes) return;
    for (let slot = 1; slot <= Math.min(here.schedulers, blindStarts); slot++)
      if (slot !== here.slot) post(threadIn(slot), Op.Preload, code.key, 0);
  };
  new Timeout(look, false).set(afterMs);
}

function hasRoomForHelper(): boolean {
  return processesOn(here.slot) < STAY_MARGIN && read(here.slot, Field.Retiring) === Retirement.None;
}

export function spreadOverSchedulers(): number {
  const now = clock();
  const kept = Math.exp((spread.at - now) / SPREAD_MEMORY_MS);
  let [best, least] = [1, Infinity];
  // Starting after the last choice makes equal schedulers take turns.
  for (let step = 0; step < here.schedulers; step++) {
    const slot = ((spread.lastSlot + step) % here.schedulers) + 1;
    spread.counts[slot] = (spread.counts[slot] ?? 0) * kept;
    const weight =
      spread.counts[slot] + (isSchedulerBlocked(slot) ? blockedWeight(slot) : computeShareOf(slot, now));
    if (weight < least - 0.01) [best, least] = [slot, weight];
  }
  spread.counts[best]++;
  spread.at = now;
  spread.lastSlot = best;
  return best;
}

export function isSchedulerBlocked(slot: number): boolean {
  if (slot === here.slot) return false;
  return isBlocked(slot, isLoading(slot) ? BLOCKED_LOADING_MS : BLOCKED_MS);
}

/** On a crowded machine a free scheduler can seem blocked for a moment, and must still come before one that has long been. */
function blockedWeight(slot: number): number {
  return BLOCKED_WEIGHT * Math.ceil(Math.log2(Math.max(BLOCKED_MS, blockedFor(slot))));
}

/** Runs of neighbours share a scheduler. They lengthen with the population, so the first few processes alternate. */
function lightestInRuns(): number {
  const best = lightest();
  const least = processesOn(best);
  const stays =
    lastLightest <= here.schedulers &&
    processesOn(lastLightest) <= least + (least >> 2) &&
    busyness(lastLightest) <= busyness(best);
  if (!stays) lastLightest = best;
  return lastLightest;
}

/**
 * Decides for a run of children at a time. Siblings talk to each other, so they must not alternate between
 * threads; and reading a busy scheduler's count is a cache miss.
 */
function nearParent(): number {
  if (nextChildren.left === 0 || nextChildren.slice !== slice) {
    const best = lightest();
    // A task's children cannot stay on its thread, so they stay together on the scheduler that its last ones went to.
    const last = nextChildren.slot;
    const mayReturn = last > 0 && last <= here.schedulers && busyness(last) <= busyness(best);
    const home = isSharedThread(here.id) ? here.slot : mayReturn ? last : best;
    const [own, least] = [processesOn(home), processesOn(best)];
    const room = least * 2 + STAY_MARGIN - own;
    nextChildren.slot = room > 0 ? home : best;
    nextChildren.left = Math.max(1, room > 0 ? room : own - least);
    nextChildren.slice = slice;
  }
  nextChildren.left--;
  return nextChildren.slot;
}

/** The least busy scheduler, and among equals the one with the fewest processes. */
function lightest(): number {
  let [best, leastBusy, fewest] = [1, Infinity, Infinity];
  for (let slot = 1; slot <= here.schedulers; slot++) {
    const [busy, count] = [busyness(slot), processesOn(slot)];
    if (busy < leastBusy || (busy === leastBusy && count < fewest))
      [best, leastBusy, fewest] = [slot, busy, count];
  }
  return best;
}

/** A whole number: from 0 to 4 by the scheduler's compute share, and far more if it is blocked. */
function busyness(slot: number): number {
  // Kept for a slice, since it reads words that the scheduler is writing.
  if (!isSliceRunning(measured.slice)) {
    const now = clock();
    for (let each = 1; each <= here.schedulers; each++)
      measured.busyness[each] = isSchedulerBlocked(each)
        ? blockedWeight(each)
        : Math.floor(computeShareOf(each, now) / BUSIER_BY);
    measured.slice = slice;
  }
  return measured.busyness[slot];
}
