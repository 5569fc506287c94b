/**
 * Every timeout on a thread, in one binary heap behind one Node timer. Most timeouts are cancelled long
 * before they are due, and here that costs two array writes rather than a Node timer.
 */

import { clearTimeout, setTimeout } from "node:timers";
import { clock } from "../base/clock.ts";
import { simulator } from "../base/simulator.ts";
import { isLimited, uninterrupted } from "../scheduler/compute-limit.ts";
import { inRootContext } from "../scheduler/context.ts";
import { afterTurn, runGuarded, sliceIsOver } from "../scheduler/run-queue.ts";
import { markActive } from "../transport/keep-alive.ts";
import { drain } from "../transport/pump.ts";

/** Node fires a longer timer at once. */
const LONGEST_TIMER = 2 ** 31 - 1;

const heap: Timeout[] = [];
let nodeTimer: NodeJS.Timeout | undefined;
let nodeTimerDeadline = Infinity;
let holders = 0;
let sequence = 0;

/** Calls `callback` once, never early. It can be set again, even from inside `callback`. */
export class Timeout {
  deadline = 0;
  /** Breaks ties, so that timeouts set for one moment fire in the order they were set. */
  order = 0;
  index = -1;
  readonly callback: () => void;
  readonly holdsNodeOpen: boolean;

  constructor(callback: () => void, holdsNodeOpen = true) {
    this.callback = callback;
    this.holdsNodeOpen = holdsNodeOpen;
  }

  get isSet(): boolean {
    return this.index >= 0;
  }

  /** With Infinity it never fires. */
  set(ms: number): this {
    if (isLimited) return uninterrupted(this.set.bind(this), ms);
    this.cancel();
    if (ms === Infinity) return this;
    this.deadline = clock() + ms;
    this.order = sequence++;
    simulator?.noteOwner(this);
    siftUp(this, heap.length);
    if (this.deadline < nodeTimerDeadline) arm(this.deadline);
    if (this.holdsNodeOpen && holders++ === 0) nodeTimer?.ref();
    return this;
  }

  cancel(): void {
    const { index } = this;
    if (index < 0) return;
    if (isLimited) {
      uninterrupted(this.cancel.bind(this));
      return;
    }
    this.index = -1;
    const last = heap.pop() as Timeout;
    if (last !== this) {
      siftUp(last, index);
      siftDown(last);
    }
    // The Node timer stays set: it will find nothing due, which is cheaper than moving it each time.
    if (this.holdsNodeOpen && --holders === 0) nodeTimer?.unref();
  }
}

/** A timeout that only updates figures. It wakes no process, so it keeps neither Node nor a simulation running. */
export class SamplingTimeout extends Timeout {
  constructor(callback: () => void) {
    super(callback, false);
  }
}

export function hasPendingTimeouts(): boolean {
  return holders > 0;
}

export function cancelAllTimeouts(): void {
  while (heap.length > 0) heap[heap.length - 1].cancel();
  disarm();
}

function disarm(): void {
  clearTimeout(nodeTimer);
  nodeTimer = undefined;
  nodeTimerDeadline = Infinity;
}

function arm(deadline: number): void {
  // A simulation fires them itself.
  if (simulator !== undefined) return;
  disarm();
  nodeTimerDeadline = deadline;
  const delay = deadline - clock();
  if (delay <= 0) {
    afterTurn({ run: fireDue });
    return;
  }
  nodeTimer = inRootContext(() => setTimeout(fireDue, Math.min(Math.ceil(delay), LONGEST_TIMER)));
  if (holders === 0) nodeTimer.unref();
}

/** The soonest is first, and the rest are in no order. */
export function pendingTimeouts(): readonly Timeout[] {
  return heap;
}

export function fire(timeout: Timeout): void {
  timeout.cancel();
  runGuarded({ run: timeout.callback });
}

export function fireDue(): void {
  const now = clock();
  if (heap.length > 0 && heap[0].deadline <= now) {
    markActive();
    // Begins a slice, so that what these timeouts resume is timed.
    sliceIsOver(now);
    // An answer that was sent in time wins, even if this thread was too busy to read it.
    drain();
    const setEarlier = sequence;
    while (heap.length > 0 && heap[0].deadline <= now && heap[0].order < setEarlier) fire(heap[0]);
  }
  if (heap.length > 0) arm(heap[0].deadline);
  else disarm();
}

function precedes(a: Timeout, b: Timeout): boolean {
  return a.deadline < b.deadline || (a.deadline === b.deadline && a.order < b.order);
}

function place(timeout: Timeout, index: number): void {
  heap[index] = timeout;
  timeout.index = index;
}

function siftUp(timeout: Timeout, from: number): void {
  let index = from;
  while (index > 0 && precedes(timeout, heap[(index - 1) >> 1])) {
    place(heap[(index - 1) >> 1], index);
    index = (index - 1) >> 1;
  }
  place(timeout, index);
}

function siftDown(timeout: Timeout): void {
  let { index } = timeout;
  for (let child = index * 2 + 1; child < heap.length; child = index * 2 + 1) {
    if (child + 1 < heap.length && precedes(heap[child + 1], heap[child])) child++;
    if (!precedes(heap[child], timeout)) break;
    place(heap[child], index);
    index = child;
  }
  place(timeout, index);
}
