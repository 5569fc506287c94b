/**
 * What has been seen of how a definition uses the CPU, which guides its placement. The threads that run it measure
 * it, and publish their conclusion in a word of shared memory for the threads that start it.
 */
import { SharedTable } from "../memory/table.ts";
import { Common, PROFILES, words } from "../memory/thread-table.ts";

export const Usage = {
  Unknown: 0,
  /** Its steps are short. As a task it also ends at once. */
  Brief: 1,
  /** As a task, it spends nearly all its life waiting. */
  Waits: 2,
  Computes: 3,
  /** As a task, it ends sooner than a sleeping thread can be woken. */
  Tiny: 4,
} as const;
const USAGE_BITS = 7;

/** A process computes if its steps average this long. A message between threads costs a small part of that. */
const LONG_STEP_MS = 0.04;
/** A definition's steps are judged each time that they have used this much CPU between them. */
const WINDOW_MS = 10;
/** Until V8 has compiled it, even code that only talks has long steps. So at first, only far longer ones count. */
const WARM_UP_MS = 100;
const LONG_COLD_STEP_MS = 0.25;

/** A task computes if it needs this much CPU; or, if it also waits, this much and this share of its life. */
const COMPUTING_TASK_MS = 1;
const COMPUTING_WAITER_MS = 5;
const COMPUTING_WAITER_SHARE = 0.01;
const SHORTEST_WAIT_MS = 0.1;
/** A thread's first task of a definition also compiles code and opens connections, which may take this long. */
const COLD_WAITER_MS = 50;

export class Profile {
  /** A hash of the definition's URL and name, the same on every thread. Its low bits are clear. */
  readonly id: number;
  /** Its module's bit in `Field.Modules`. */
  readonly moduleBit: number;
  /** How many tasks of it this thread has started, and the slot that it chose for the last. */
  taskStarts = 0;
  taskSlot = 0;
  /** How many of its processes this thread placed before anything was known of it. */
  blindStarts = 0;
  // The totals of the current window, and what the last one showed.
  #windowMs = 0;
  #steps = 0;
  #hasLongSteps = true;
  #totalMs = 0;
  // Moving averages over its tasks.
  #tasks = 0;
  #cpuMs = 0;
  #waitMs = 0;

  constructor(url: string, name: string) {
    this.id = SharedTable.hash(`${url} ${name}`) & ~USAGE_BITS;
    this.moduleBit = 1 << (SharedTable.hash(url) & 31);
  }

  /** Two definitions can share a word. The one that did not write it last is then unknown again. */
  get usage(): number {
    const word = words[indexOf(this.id)];
    return (word & ~USAGE_BITS) === this.id ? word & USAGE_BITS : Usage.Unknown;
  }

  recordSteps(cpuMs: number, steps: number, isTask: boolean): void {
    this.#windowMs += cpuMs;
    this.#steps += steps;
    if (this.#windowMs < WINDOW_MS) return;
    const stepMs = this.#windowMs / this.#steps;
    this.#hasLongSteps = isLongStep(stepMs);
    this.#totalMs += this.#windowMs;
    this.#windowMs = this.#steps = 0;
    // A task is judged as a whole, when it ends.
    if (isTask) return;
    if (!this.#hasLongSteps) publishUsage(this.id, Usage.Brief);
    else if (this.#totalMs >= WARM_UP_MS || stepMs >= LONG_COLD_STEP_MS)
      publishUsage(this.id, Usage.Computes);
  }

  /** A task of it is waiting. That is published at once, since the task may not end for a long time. */
  recordWait(): void {
    if (this.usage !== Usage.Computes) publishUsage(this.id, Usage.Waits);
  }

  /** For a task that has ended, having lived for `waitMs` after its first step. */
  recordTask(cpuMs: number, waitMs: number): void {
    const isColdWaiter = this.#tasks === 0 && waitMs > SHORTEST_WAIT_MS && cpuMs < COLD_WAITER_MS;
    const weight = this.#tasks < 8 ? 1 / ++this.#tasks : 1 / 8;
    if (!isColdWaiter) this.#cpuMs += (cpuMs - this.#cpuMs) * weight;
    this.#waitMs += (waitMs - this.#waitMs) * weight;
    const waits = this.#waitMs > SHORTEST_WAIT_MS;
    const least = waits
      ? Math.max(COMPUTING_WAITER_MS, this.#waitMs * COMPUTING_WAITER_SHARE)
      : COMPUTING_TASK_MS;
    const brief = this.#hasLongSteps ? Usage.Brief : Usage.Tiny;
    // Among very many short steps, one long sample is the collector's doing.
    const computes = this.#cpuMs >= least && (waits || this.#hasLongSteps);
    publishUsage(this.id, computes ? Usage.Computes : waits ? Usage.Waits : brief);
  }
}

export function isLongStep(ms: number): boolean {
  return ms >= LONG_STEP_MS;
}

export function publishUsage(id: number, usage: number): void {
  // Writing only a change keeps the word in every reader's cache.
  if (words[indexOf(id)] !== (id | usage)) words[indexOf(id)] = id | usage;
}

function indexOf(id: number): number {
  return Common.Profiles + ((id >>> 3) & (PROFILES - 1));
}
