/**
 * A pool's limit, in shared memory, so that any thread admits or refuses a task at once.
 *
 * 1. One word holds both how many tasks run and how many callers wait. It only changes by compare-and-swap
 *    against the limits, so they are exact.
 * 2. Each admission also has a cell, naming the thread that answers for it: the caller's until the task
 *    starts, then the task's. When a thread is lost the host frees its cells, and again once it has stopped.
 * 3. A cell and the count change in straight-line code. V8 ends a thread only at a call or a loop, so
 *    neither is ever changed without the other.
 */

import type { Pid } from "../base/types.ts";
import { homeOf } from "../memory/pid.ts";
import { sharedObjects } from "../memory/shared-objects.ts";
import { here, isLive, SLOTS, threadIn } from "../memory/thread-table.ts";
import { threadHooks } from "../process/hooks.ts";
import type { Permit } from "../process/options.ts";
import { castByReference } from "../server/call.ts";

/** 64-bit words. Those that callers write and those that tasks write keep to separate cache lines. */
const Total = { Load: 0, Accepted: 16, Rejected: 17 } as const;
const FIRST_BUCKET = 32;
/** Run times are counted in buckets a sixteenth of a doubling wide, from 1 µs to over a day. */
const BUCKETS_PER_DOUBLING = 16;
const BUCKETS = 37 * BUCKETS_PER_DOUBLING;
const TOTALS = FIRST_BUCKET + BUCKETS + 15;

/** 32-bit words, after those, and then the cells. They rarely change, so admission reads them without `Atomics`. */
const Setting = { Limit: 0, Queue: 1, Cells: 2, Closed: 3 } as const;
const SETTINGS = 32;

/** What one waiting caller adds to the load; a running task adds 1. */
const WAITER = 2 ** 24;

// A cell is 0, or: a stamp (15 bits), the holder's generation (4) and slot (10), and a state (2).
const CLAIMED = 1;
const WAITING = 2;
const RUNNING = 3;
const STATE = 3;
const HOLDER = 0x3fff << 2;
const STAMP = 1 << 16;

const WEIGHT = [0n, 0n, BigInt(WAITER), 1n];

/** What a pool's process shares with every thread. Other processes share other things. */
type Shared = { quota?: SharedArrayBuffer; sentinel: Pid } | undefined;

const quotas = new WeakMap<object, Quota>();
let recent: Quota | undefined;

export class Quota {
  /** The most that a pool's limit, or its queue, may be. */
  static readonly MAX_SIZE = 1_000_000;
  readonly pool: Pid;
  /** A process that ends as the pool begins to stop. Whoever must then end tasks watches it. */
  readonly sentinel: Pid;
  readonly #home: number;
  readonly #buffer: SharedArrayBuffer;
  readonly #totals: BigInt64Array;
  readonly #settings: Int32Array;
  #cells: Int32Array = new Int32Array(0);
  /** Threads start their search in different places, and go on from their last find. */
  #nextCell = here.slot * 97;
  #stamp = 0;
  #wasFull = false;

  static allocate(): SharedArrayBuffer {
    return new SharedArrayBuffer(bytesFor(0), { maxByteLength: bytesFor(cellsFor(Quota.MAX_SIZE * 2)) });
  }

  /** Undefined unless `pool` is a running pool. */
  static of(pool: Pid): Quota | undefined {
    if (recent?.pool === pool && recent.isOpen) return recent;
    recent = Quota.#over(pool, sharedBy(pool) as Shared) ?? recent;
    return recent?.pool === pool && recent.isOpen ? recent : undefined;
  }

  /** Every pool that is running. */
  static all(): Quota[] {
    return [...sharedObjects.keys()].flatMap((pid) => Quota.of(pid as Pid) ?? []);
  }

  /** Frees all that lost threads answered for, in every pool, even one that is stopping. */
  static sweepAll(): void {
    for (const [pid, shared] of sharedObjects) {
      const quota = Quota.#over(pid as Pid, shared as Shared);
      if (quota !== undefined) quota.#sweep();
    }
  }

  static #over(pool: Pid, shared: Shared): Quota | undefined {
    if (shared?.quota === undefined) return undefined;
    let quota = quotas.get(shared);
    if (quota === undefined) {
      quota = new Quota(pool, shared.sentinel, shared.quota);
      quotas.set(shared, quota);
    }
    return quota;
  }

  constructor(pool: Pid, sentinel: Pid, buffer: SharedArrayBuffer) {
    this.sentinel = sentinel;
    this.pool = pool;
    this.#home = homeOf(pool);
    this.#buffer = buffer;
    this.#totals = new BigInt64Array(buffer, 0, TOTALS);
    this.#settings = new Int32Array(buffer, TOTALS * 8, SETTINGS);
  }

  /** False from before the pool's name is released, so a name that was looked up once stays good until then. */
  get isOpen(): boolean {
    return this.#settings[Setting.Closed] === 0 && isLive(this.#home);
  }

  close(): void {
    Atomics.store(this.#settings, Setting.Closed, 1);
  }

  get limit(): number {
    return this.#settings[Setting.Limit];
  }

  get queueLimit(): number {
    return this.#settings[Setting.Queue];
  }

  get load(): { usage: number; queued: number } {
    const load = this.#total(Total.Load);
    return { usage: runningIn(load), queued: Math.floor(load / WAITER) };
  }

  /** Counted from the pool's start. */
  get counts(): { accepted: number; rejected: number; completed: number } {
    const completed = this.#runCounts().reduce((sum, count) => sum + count);
    return { accepted: this.#total(Total.Accepted), rejected: this.#total(Total.Rejected), completed };
  }

  /** Those accepted and those rejected. It is far quicker to read than `counts`. */
  get requests(): number {
    return this.#total(Total.Accepted) + this.#total(Total.Rejected);
  }

  /** All that the pool's process has shared. */
  get shared(): unknown {
    return sharedBy(this.pool);
  }

  /** Only the pool's own process calls this. Tasks beyond a lowered limit run on. */
  resize(limit: number, queue: number): void {
    const cells = cellsFor(limit + queue);
    if (cells > Atomics.load(this.#settings, Setting.Cells)) {
      this.#buffer.grow(bytesFor(cells));
      Atomics.store(this.#settings, Setting.Cells, cells);
    }
    Atomics.store(this.#settings, Setting.Limit, limit);
    Atomics.store(this.#settings, Setting.Queue, queue);
  }

  /** Takes a slot or, if `mayWait`, a place in the queue. Undefined is a refusal. */
  admit(mayWait: boolean): Permit | undefined {
    let permit: Permit | undefined;
    for (;;) {
      // Adding nothing fetches the word for writing, which saves a second cache miss when the admission succeeds.
      const before = this.#wasFull
        ? Atomics.load(this.#totals, Total.Load)
        : Atomics.add(this.#totals, Total.Load, 0n);
      const load = Number(before);
      // Slots that are free but owed to waiters count as taken, so that nobody jumps the queue.
      const demand = runningIn(load) + Math.floor(load / WAITER);
      const { limit } = this;
      const hasPlace = mayWait && demand - Math.max(limit, runningIn(load)) < this.queueLimit;
      this.#wasFull = demand >= limit && !hasPlace;
      if (this.#wasFull) break;
      permit ??= this.#claimCell();
      const state = demand < limit ? RUNNING : WAITING;
      const cell = cellOf(permit);
      const mark = markOf(permit);
      if (Atomics.compareExchange(this.#totals, Total.Load, before, before + WEIGHT[state]) !== before)
        continue;
      if (Atomics.compareExchange(this.#cells, cell, mark | CLAIMED, mark | state) !== (mark | CLAIMED)) {
        // This thread has been given up and its cell swept. The cell may belong to another admission by now.
        Atomics.sub(this.#totals, Total.Load, WEIGHT[state]);
        return undefined;
      }
      if (state === RUNNING) Atomics.add(this.#totals, Total.Accepted, 1n);
      return permit;
    }
    if (permit !== undefined) this.release(permit);
    Atomics.add(this.#totals, Total.Rejected, 1n);
    return undefined;
  }

  isWaiting(permit: Permit): boolean {
    const cell = cellOf(permit);
    const mark = markOf(permit);
    return this.#reaching(cell)[cell] === (mark | WAITING);
  }

  /** Gives a waiter a slot, if it is still waiting. Only the pool's own process calls this, and only below the limit. */
  promote(permit: Permit): void {
    const cell = cellOf(permit);
    const mark = markOf(permit);
    const totals = this.#totals;
    const cells = this.#reaching(cell);
    // Counted as running first, since the waiter may give the slot up the moment that the cell says so.
    Atomics.add(totals, Total.Load, WEIGHT[RUNNING]);
    const promoted =
      Atomics.compareExchange(cells, cell, mark | WAITING, mark | RUNNING) === (mark | WAITING);
    Atomics.sub(totals, Total.Load, WEIGHT[promoted ? WAITING : RUNNING]);
    if (promoted) Atomics.add(totals, Total.Accepted, 1n);
  }

  /** Makes this thread answer for a slot, under a new permit. Undefined if it was freed because the caller's thread was lost. */
  takeOver(permit: Permit): Permit | undefined {
    const cell = cellOf(permit);
    const mark = markOf(permit);
    const own = (mark & ~HOLDER) | holderBits(here.id);
    const before = Atomics.compareExchange(this.#reaching(cell), cell, mark | RUNNING, own | RUNNING);
    return before === (mark | RUNNING) ? permitOf(cell, own) : undefined;
  }

  /** Frees a permit that this thread answers for, or that a lost thread did. Otherwise it does nothing. */
  release(permit: Permit): void {
    const cell = cellOf(permit);
    const mark = markOf(permit);
    const cells = this.#reaching(cell);
    for (let value = cells[cell]; value !== 0; value = Atomics.load(cells, cell)) {
      if (((value & ~STATE) !== mark && !isOrphan(value)) || this.#free(cell, value)) return;
    }
  }

  recordRun(ms: number): void {
    const bucket = Math.min(
      BUCKETS - 1,
      Math.max(0, Math.round(Math.log2(ms * 1000) * BUCKETS_PER_DOUBLING)),
    );
    Atomics.add(this.#totals, FIRST_BUCKET + bucket, 1n);
  }

  /** The run times, in milliseconds, that these shares of the finished tasks stayed within. */
  percentiles(shares: readonly number[]): number[] {
    const counts = this.#runCounts();
    const all = counts.reduce((sum, count) => sum + count);
    return shares.map((share) => {
      let bucket = 0;
      for (let below = counts[0]; below < all * share; below += counts[bucket]) bucket++;
      return all === 0 ? 0 : 2 ** (bucket / BUCKETS_PER_DOUBLING) / 1000;
    });
  }

  #runCounts(): number[] {
    return Array.from(this.#totals.subarray(FIRST_BUCKET, FIRST_BUCKET + BUCKETS), Number);
  }

  #total(which: number): number {
    return Number(Atomics.load(this.#totals, which));
  }

  #sweep(): void {
    const cells = this.#reaching(Atomics.load(this.#settings, Setting.Cells) - 1);
    for (let cell = 0; cell < cells.length; cell++) {
      if (cells[cell] !== 0) this.release(permitOf(cell, 0));
    }
    // A lost thread may have freed a slot without its "promote" cast being delivered.
    if (this.load.queued > 0) castByReference(this.pool, "promote");
  }

  #claimCell(): Permit {
    const count = this.#settings[Setting.Cells];
    const cells = this.#reaching(count - 1);
    this.#stamp = (this.#stamp % 0x7fff) + 1;
    const mark = (this.#stamp * STAMP) | holderBits(here.id);
    for (;;) {
      const cell = this.#nextCell % count;
      this.#nextCell = cell + 1;
      if (Atomics.compareExchange(cells, cell, 0, mark | CLAIMED) === 0) return permitOf(cell, mark);
    }
  }

  #free(cell: number, value: number): boolean {
    const totals = this.#totals;
    if (Atomics.compareExchange(this.#cells, cell, value, 0) !== value) return false;
    const before = Atomics.sub(totals, Total.Load, WEIGHT[value & STATE]);
    if (before >= WEIGHT[WAITING] && here.id >= 0) castByReference(this.pool, "promote");
    return true;
  }

  #reaching(cell: number): Int32Array {
    if (cell >= this.#cells.length) {
      this.#cells = new Int32Array(this.#buffer, bytesFor(0), Atomics.load(this.#settings, Setting.Cells));
    }
    return this.#cells;
  }
}

/** At least half are always free, so a search ends within a few steps; the rest are for threads in mid-claim. */
function cellsFor(admissions: number): number {
  return admissions * 2 + SLOTS;
}

function bytesFor(cells: number): number {
  return TOTALS * 8 + (SETTINGS + cells) * 4;
}

function runningIn(load: number): number {
  return load & (WAITER - 1);
}

function holderBits(thread: number): number {
  return (thread << 2) & HOLDER;
}

function isOrphan(value: number): boolean {
  return holderBits(threadIn((value >> 2) & (SLOTS - 1))) !== (value & HOLDER);
}

/** What `pid` has shared. Once `share` has settled, this finds it on every thread. */
function sharedBy(pid: Pid): unknown {
  if (!sharedObjects.has(pid) && here.id >= 0) threadHooks.readNotices();
  return sharedObjects.get(pid);
}

/** A permit holds the cell that records it and, in its low 31 bits, that cell's mark: what it holds apart from its state. */
function permitOf(cell: number, mark: number): Permit {
  return cell * 2 ** 31 + mark;
}

function cellOf(permit: Permit): number {
  return (permit / 2 ** 31) | 0;
}

function markOf(permit: Permit): number {
  return permit & 0x7fffffff;
}
