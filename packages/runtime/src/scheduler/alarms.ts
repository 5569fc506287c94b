/**
 * Every timeout on a thread, in one binary heap behind one Node timer. Most timeouts are cancelled long
 * before they are due, and here that costs two array writes rather than a Node timer.
 */
import { clearTimeout, setTimeout } from "node:timers";
import { stir } from "../transport/liveness.ts";
import { drain } from "../transport/pump.ts";
import { clock } from "./clock.ts";
import { inRootContext } from "./context.ts";
import { afterTurn, runGuarded, sliceIsOver } from "./run-queue.ts";

/** Node fires a longer timer at once. */
const LONGEST_TIMER = 2 ** 31 - 1;

const heap: Alarm[] = [];
let timer: NodeJS.Timeout | undefined;
let timerDeadline = Infinity;
let holders = 0;
let sequence = 0;

/** Calls `ring` once, never early. It can be set again, even from inside `ring`. */
export class Alarm {
  deadline = 0;
  /** Breaks ties, so that alarms set for one moment ring in the order they were set. */
  order = 0;
  index = -1;
  readonly ring: () => void;
  readonly holdsNodeOpen: boolean;

  constructor(ring: () => void, holdsNodeOpen = true) {
    this.ring = ring;
    this.holdsNodeOpen = holdsNodeOpen;
  }

  get isSet(): boolean {
    return this.index >= 0;
  }

  /** With Infinity it never rings. */
  set(ms: number): this {
    this.cancel();
    if (ms === Infinity) return this;
    this.deadline = clock() + ms;
    this.order = sequence++;
    siftUp(this, heap.length);
    if (this.deadline < timerDeadline) arm(this.deadline);
    if (this.holdsNodeOpen && holders++ === 0) timer?.ref();
    return this;
  }

  cancel(): void {
    const { index } = this;
    if (index < 0) return;
    this.index = -1;
    const last = heap.pop() as Alarm;
    if (last !== this) {
      siftUp(last, index);
      siftDown(last);
    }
    // The Node timer stays set: it will find nothing due, which is cheaper than moving it each time.
    if (this.holdsNodeOpen && --holders === 0) timer?.unref();
  }
}

export function hasPendingAlarms(): boolean {
  return holders > 0;
}

export function cancelAllAlarms(): void {
  while (heap.length > 0) heap[heap.length - 1].cancel();
  disarm();
}

function disarm(): void {
  clearTimeout(timer);
  timer = undefined;
  timerDeadline = Infinity;
}

function arm(deadline: number): void {
  disarm();
  timerDeadline = deadline;
  const delay = deadline - clock();
  if (delay <= 0) {
    afterTurn({ run: ringDue });
    return;
  }
  timer = inRootContext(() => setTimeout(ringDue, Math.min(Math.ceil(delay), LONGEST_TIMER)));
  if (holders === 0) timer.unref();
}

function ringDue(): void {
  const now = clock();
  if (heap.length > 0 && heap[0].deadline <= now) {
    stir();
    // Begins a slice, so that what these alarms resume is timed.
    sliceIsOver(now);
    // An answer that was sent in time wins, even if this thread was too busy to read it.
    drain();
    const setEarlier = sequence;
    while (heap.length > 0 && heap[0].deadline <= now && heap[0].order < setEarlier) {
      const [alarm] = heap;
      alarm.cancel();
      runGuarded({ run: alarm.ring });
    }
  }
  if (heap.length > 0) arm(heap[0].deadline);
  else disarm();
}

function precedes(a: Alarm, b: Alarm): boolean {
  return a.deadline < b.deadline || (a.deadline === b.deadline && a.order < b.order);
}

function place(alarm: Alarm, index: number): void {
  heap[index] = alarm;
  alarm.index = index;
}

function siftUp(alarm: Alarm, from: number): void {
  let index = from;
  while (index > 0 && precedes(alarm, heap[(index - 1) >> 1])) {
    place(heap[(index - 1) >> 1], index);
    index = (index - 1) >> 1;
  }
  place(alarm, index);
}

function siftDown(alarm: Alarm): void {
  let { index } = alarm;
  for (let child = index * 2 + 1; child < heap.length; child = index * 2 + 1) {
    if (child + 1 < heap.length && precedes(heap[child + 1], heap[child])) child++;
    if (!precedes(heap[child], alarm)) break;
    place(heap[child], index);
    index = child;
  }
  place(alarm, index);
}
