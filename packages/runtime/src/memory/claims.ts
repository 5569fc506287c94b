/**
 * Decides which thread runs an offer: a start that is sent to one or more threads, and belongs to whichever claims it.
 *
 * The pid of an offer cannot name its thread, so it names a cell in shared memory that does. Its home is `UNCLAIMED`
 * plus a page number times `SLOTS`, and the low bits of its serial pick the cell in that page.
 *
 * 1. A cell's state is negative until the offer is claimed, and then it is the id of the claimer. It changes only by
 *    compare-and-swap, so the process runs on one thread, and that thread never changes.
 * 2. The negative state holds a stamp made of the creator and serial, so a thread with an old offer cannot claim a cell that was reused.
 * 3. A page belongs to one slot, and only the thread in that slot puts new offers in it.
 * 4. A cell is reused only after its process has ended and announced that, or its thread has stopped for good.
 */

import { failure } from "../errors/hornbeam-error.ts";
import { growTo } from "./heap.ts";
import { countStart, here, SLOTS, slotOf, UNCLAIMED } from "./thread-table.ts";

const PAGE_BITS = 12;
const PAGE_CELLS = 1 << PAGE_BITS;
const MAX_PAGES = 4096;
/** A page in which this many cells in a row are in use counts as full. */
const LONGEST_SEARCH = 32;

const CELL_WORDS = 8;
/** The cells fill the first half of a page, and their `WasSent` words are in the second. */
const HALF_PAGE_WORDS = PAGE_CELLS * CELL_WORDS;
const PAGE_WORDS = HALF_PAGE_WORDS * 2;

/**
 * The words of a cell. The first two hold its serial, as a float. `WasSent` is on another cache line, since the creator
 * writes it at the very moment that the claimer writes the others.
 */
const Word = { Creator: 2, State: 3, Holder: 4, Traits: 5, WasSent: HALF_PAGE_WORDS } as const;

/** The buffer begins with the number of pages and then the slot of each, plus one. Page 0 is never used. */
const HEADER_WORDS = MAX_PAGES;

/** Bits of an unclaimed state, below the serial. */
const HAS_INBOX = 1;
const SUSPENDED = 2;
const FLAGS = HAS_INBOX | SUSPENDED;

/** `Word.Holder` is the thread that was last sent the offer and whose load it counts towards, or else one of these. */
const Holder = { Ended: 0, Adopted: -1 } as const;

const Trait = { Task: 1, Bound: 2, HasInbox: 4, Resumed: 8 } as const;

let buffer: SharedArrayBuffer;
let cells: Int32Array = new Int32Array(0);
let serials: Float64Array = new Float64Array(0);
/** This slot's pages, found on first use, with the one that is being filled first. */
let ownPages: number[] | undefined;

export function createClaims(): SharedArrayBuffer {
  return new SharedArrayBuffer(bytesFor(0), { maxByteLength: bytesFor(MAX_PAGES) });
}

export function useClaims(shared: SharedArrayBuffer): void {
  buffer = shared;
  ownPages = undefined;
  viewAllPages();
}

/** Whether the home in a pid is that of an offer. */
export function isOfferHome(home: number): boolean {
  return home > SLOTS && home < MAX_PAGES * SLOTS && slotOf(home) === UNCLAIMED;
}

/** The thread that claimed an offer. `UNCLAIMED` if none has, or if the offer ended so long ago that nobody knows. */
export function claimerOfOffer(home: number, creator: number, serial: number): number {
  const cell = cellAt(home, serial);
  if (cell === undefined) return UNCLAIMED;
  // The state is read first, since the cell's next use sets the serial before anyone can claim it.
  const state = Atomics.load(cells, cell + Word.State);
  return state >= 0 && isUsedBy(cell, creator, serial) ? state : UNCLAIMED;
}

/** Frees the cell of an offer that has ended. The cell goes on naming the claimer until it is reused. */
export function endClaim(home: number, serial: number): void {
  cells[(cellAt(home, serial) as number) + Word.Holder] = Holder.Ended;
}

/** One offer's view of its cell. Every method is safe to call after the cell has been reused. */
export class Claim {
  readonly home: number;
  readonly creator: number;
  readonly serial: number;
  readonly #cell: number;

  /** Takes a cell for an offer to `holder`, with the first serial from `least` on that has a free one. */
  static create(least: number, holder: number, isTask: boolean, isSuspended: boolean): Claim {
    ownPages ??= pagesOfThisSlot();
    for (let tried = 0; ; tried++) {
      if (tried === ownPages.length) ownPages.unshift(addPage());
      const home = ownPages[0] * SLOTS + UNCLAIMED;
      for (let serial = least; serial < least + LONGEST_SEARCH; serial++) {
        const cell = cellAt(home, serial) as number;
        if (cells[cell + Word.Holder] !== Holder.Ended) continue;
        serials[cell >> 1] = serial;
        cells[cell + Word.Creator] = here.id;
        cells[cell + Word.Holder] = holder;
        cells[cell + Word.WasSent] = 0;
        cells[cell + Word.Traits] = isTask ? Trait.Task : 0;
        // Plain writes, since whatever gives the pid to another thread is atomic and comes after them.
        cells[cell + Word.State] = ~(stampOf(here.id, serial) | (isSuspended ? SUSPENDED : 0));
        return new Claim(home, here.id, serial, cell);
      }
      ownPages.push(ownPages.shift() as number);
    }
  }

  /** Every offer that has not ended. It reads all the pages, so it is only for the loss of a thread. */
  static all(): Claim[] {
    viewAllPages();
    const found: Claim[] = [];
    for (let [page, first] = [1, HEADER_WORDS]; first < cells.length; page++, first += PAGE_WORDS) {
      for (let cell = first; cell < first + HALF_PAGE_WORDS; cell += CELL_WORDS) {
        if (cells[cell + Word.Holder] !== Holder.Ended)
          found.push(new Claim(page * SLOTS + UNCLAIMED, cells[cell + Word.Creator], serials[cell >> 1]));
      }
    }
    return found;
  }

  /** A made-up pid may name a page that does not exist. It is then like one whose cell has been reused. */
  constructor(home: number, creator: number, serial: number, cell: number = cellAt(home, serial) ?? -1) {
    this.home = home;
    this.creator = creator;
    this.serial = serial;
    this.#cell = cell;
  }

  /** Tells it from every other offer that has not ended. */
  get key(): number {
    return this.#cell;
  }

  get isUnclaimed(): boolean {
    return this.#unclaimedState() !== undefined;
  }

  /** Whether it is unclaimed, and must stay so until `resume`. */
  get isSuspended(): boolean {
    return (~(this.#unclaimedState() ?? -1) & SUSPENDED) !== 0;
  }

  get claimer(): number {
    return claimerOfOffer(this.home, this.creator, this.serial);
  }

  /** Whether it ended so long ago that its cell has been reused. */
  get isForgotten(): boolean {
    return !isUsedBy(this.#cell, this.creator, this.serial);
  }

  get hasEnded(): boolean {
    return this.isForgotten || this.#read(Word.Holder) === Holder.Ended;
  }

  /** The thread that it was last sent to, until its claimer has adopted it. */
  get holder(): number | undefined {
    const holder = this.isForgotten ? Holder.Ended : this.#read(Word.Holder);
    return holder > 0 ? holder : undefined;
  }

  /** Whether it has been claimed for this thread, which has yet to make its process. */
  get awaitsAdoption(): boolean {
    if (this.claimer !== here.id) return false;
    const holder = this.#read(Word.Holder);
    return holder !== Holder.Adopted && holder !== Holder.Ended;
  }

  get isTask(): boolean {
    return (cells[this.#cell + Word.Traits] & Trait.Task) !== 0;
  }

  /** Whether it may have been claimed for a thread that was never sent it. */
  get isBound(): boolean {
    return !this.isForgotten && (this.#read(Word.Traits) & Trait.Bound) !== 0;
  }

  /** Once it is claimed: whether any frames were stored for it before that. */
  get hasInbox(): boolean {
    return (cells[this.#cell + Word.Traits] & Trait.HasInbox) !== 0;
  }

  /** False if its creator has yet to send it anywhere, or was lost before it could. */
  get wasSent(): boolean {
    return this.#read(Word.WasSent) === 1;
  }

  /** Whether `resume` has been called. */
  get wasResumed(): boolean {
    return (this.#read(Word.Traits) & Trait.Resumed) !== 0;
  }

  /** Claims it for this thread. False if another was first. */
  take(): boolean {
    // Most offers have no flag set, and then one instruction does it.
    const plain = ~stampOf(this.creator, this.serial);
    if (this.#cell >= 0 && Atomics.compareExchange(cells, this.#cell + Word.State, plain, here.id) === plain)
      return true;
    return this.#change(this.#claimedBy, here.id);
  }

  /** Claims it for another thread. */
  bindTo(thread: number): boolean {
    if (this.isUnclaimed) Atomics.or(cells, this.#cell + Word.Traits, Trait.Bound);
    return this.#change(this.#claimedBy, thread);
  }

  /** Says that a frame is about to be stored for it. False if it is too late for that. */
  openInbox(): boolean {
    return this.#change((state) => state & ~HAS_INBOX, 0);
  }

  /** Lets it be claimed. False if it already has been. */
  resume(): boolean {
    if (this.isUnclaimed) Atomics.or(cells, this.#cell + Word.Traits, Trait.Resumed);
    return this.#change((state) => state | SUSPENDED, 0);
  }

  /** For its creator, which has just sent it to its first holder. It now counts towards that thread's load. */
  markSent(holder: number, isTask: boolean): void {
    cells[this.#cell + Word.WasSent] = 1;
    countStart(holder, isTask);
  }

  /** For its creator, which has just sent it to another thread. */
  moveTo(thread: number): void {
    const before = this.#read(Word.Holder);
    if (before === Holder.Ended || before === Holder.Adopted || this.isForgotten) return;
    if (Atomics.compareExchange(cells, this.#cell + Word.Holder, before, thread) === before)
      this.#moveCount(before, thread);
  }

  /** For its claimer, which is making its process. Returns the holder that it had, if any. */
  adopt(): number | undefined {
    const before = Atomics.exchange(cells, this.#cell + Word.Holder, Holder.Adopted);
    if (before !== here.id) this.#moveCount(before, here.id);
    return before > 0 ? before : undefined;
  }

  /** For the host: frees the cell of a thread that has stopped, which may never have adopted it. */
  endForClaimer(): void {
    const { holder } = this;
    if (holder !== undefined && this.wasSent) countStart(holder, this.isTask, -1);
    endClaim(this.home, this.serial);
  }

  #moveCount(from: number, to: number): void {
    countStart(to, this.isTask);
    if (this.wasSent) countStart(from, this.isTask, -1);
  }

  #claimedBy(state: number, thread: number): number {
    // The claim overwrites the state's flags, so the one that the claimer needs is first saved elsewhere.
    if ((~state & HAS_INBOX) !== 0) Atomics.or(cells, this.#cell + Word.Traits, Trait.HasInbox);
    return thread;
  }

  #change(next: (this: Claim, state: number, thread: number) => number, thread: number): boolean {
    for (let state = this.#unclaimedState(); state !== undefined; state = this.#unclaimedState()) {
      if (
        Atomics.compareExchange(cells, this.#cell + Word.State, state, next.call(this, state, thread)) ===
        state
      )
        return true;
    }
    return false;
  }

  #unclaimedState(): number | undefined {
    if (this.#cell < 0) return undefined;
    const state = this.#read(Word.State);
    return state < 0 && (~state & ~FLAGS) === stampOf(this.creator, this.serial) && !this.isForgotten
      ? state
      : undefined;
  }

  #read(word: number): number {
    return Atomics.load(cells, this.#cell + word);
  }
}

function stampOf(creator: number, serial: number): number {
  return ((serial + Math.imul(creator, 0x9e3779b1)) << 2) & 0x7fffffff;
}

function isUsedBy(cell: number, creator: number, serial: number): boolean {
  return cell >= 0 && serials[cell >> 1] === serial && cells[cell + Word.Creator] === creator;
}

/** The index of a cell's first word. Undefined if there is no such page. */
function cellAt(home: number, serial: number): number | undefined {
  const page = (home / SLOTS) | 0;
  // Two cells share a cache line. Rotating the serial keeps an offer off the line that the one before is being claimed on.
  const low = serial & (PAGE_CELLS - 1);
  const index = ((low << 1) | (low >> (PAGE_BITS - 1))) & (PAGE_CELLS - 1);
  const cell = HEADER_WORDS + (page - 1) * PAGE_WORDS + index * CELL_WORDS;
  if (cell >= cells.length) viewAllPages();
  return cell >= HEADER_WORDS && cell < cells.length ? cell : undefined;
}

/** A thread takes over the pages of those that had its slot before. */
function pagesOfThisSlot(): number[] {
  const all = Array.from(
    { length: Math.min(Atomics.load(cells, 0), MAX_PAGES - 1) },
    (_, index) => index + 1,
  );
  return all.filter((page) => Atomics.load(cells, page) === here.slot + 1);
}

function addPage(): number {
  const page = Atomics.add(cells, 0, 1) + 1;
  if (page >= MAX_PAGES)
    throw failure("system_limit", "Tasks and supervised children have filled the memory that tracks them");
  growTo(buffer, bytesFor(page));
  Atomics.store(cells, page, here.slot + 1);
  return page;
}

function viewAllPages(): void {
  // Views of a fixed length, since those that track a growing buffer are slow.
  const { byteLength } = buffer;
  cells = new Int32Array(buffer, 0, byteLength / 4);
  serials = new Float64Array(buffer, 0, byteLength / 8);
}

function bytesFor(pages: number): number {
  return (HEADER_WORDS + pages * PAGE_WORDS) * 4;
}
