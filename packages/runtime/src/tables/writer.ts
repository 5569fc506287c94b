/**
 * Changes a table for one thread, which may stop at any instruction.
 *
 * 1. An entry never changes once it is published. A change builds the new entry, and copies the first chunk of each
 *    entry before the old one, so that one compare-and-swap on the bucket publishes it all. There is no lock.
 * 2. That swap leaves the writer's ticket in the bucket, and whoever replaces a ticket with a version first marks the
 *    writer's journal. So the bucket and the journal together always show whether the change took effect.
 * 3. A chunk that is neither free nor in the table is either marked as held by its writer, or can be reached from that
 *    writer's journal. Nothing is freed until all that is to be freed has been marked.
 * 4. Every step of `recover` can be repeated. The host runs it for a thread that has stopped, and a thread runs it for
 *    itself if its last change was cut short, as by a stack overflow.
 * 5. A writer reserves what it will add before it reads the others' reservations, so together they keep to the limit.
 */
import { realClock } from "../base/clock.ts";
import { Chunks, Owner } from "./chunks.ts";
import type { Cursor } from "./cursor.ts";
import { tableIsFull } from "./failures.ts";
import type { Image } from "./image.ts";
import { Journal, journalAt, Step, settledVersion, ticketFor, total } from "./journal.ts";
import { Bucket, CHUNK_WORDS, Chunk, chunksFor, Entry, Header, type Region } from "./region.ts";

/** "stale": the bucket has changed since it was read. "full": the table has no room, at least for now. */
export type Result = "done" | "stale" | "full";

/** How many times the epoch rises while as much is written as the table holds, as a power of two. */
const EPOCH_BITS = 8;
/** How long a write tries for room that other writes hold. Not for ever: a lost thread's is freed only by the host. */
const PATIENCE_MS = 250;

/** Makes the 64-bit values of a bucket without arithmetic on bigints, each step of which would allocate. */
const pairs = new BigInt64Array(2);
const halves = new Int32Array(pairs.buffer);

export class Writer {
  readonly journal: number;
  readonly #number: number;
  readonly #region: Region;
  readonly #words: Int32Array;
  readonly #chunks: Chunks;
  /** When this writer began to wait for room, and when it last tried. */
  #waitingSince = -Infinity;
  #triedAt = -Infinity;

  constructor(region: Region, number: number) {
    this.journal = journalAt(number);
    this.#number = number;
    this.#region = region;
    this.#words = region.words;
    this.#chunks = new Chunks(region, number);
  }

  /** Replaces the entry at the cursor, if it is at one, with the image, if there is one. */
  replace(at: Cursor, image: Image | undefined, expires: number): Result {
    const words = this.#words;
    const { journal } = this;
    if (words[journal + Journal.Step] !== Step.Idle) this.recover();
    words[journal + Journal.Step] = Step.Holding;

    const added = image === undefined ? 0 : chunksFor(image.length);
    const removed = at.entry === 0 ? 0 : chunksFor(at.length);
    const chunks = (words[journal + Journal.Chunks] + added - removed) | 0;
    if (added > removed) {
      Atomics.store(words, journal + Journal.Reserved, chunks);
      if (total(words, Journal.Reserved) > this.#region.limit) {
        this.#rest();
        return "full";
      }
    }

    const copies = at.entry === 0 ? 0 : at.depth;
    const afterEntry = copies > 0 ? this.#copyPath(at) : at.entry === 0 ? at.first : at.next;
    const entry = image === undefined ? 0 : this.#build(image, expires, afterEntry);
    if ((copies > 0 && afterEntry === 0) || (image !== undefined && entry === 0)) {
      this.recover();
      return "full";
    }

    words[journal + Journal.Bucket] = at.bucket;
    words[journal + Journal.NextVersion] = (at.version + 1) & 0x7fffffff;
    words[journal + Journal.NewEntry] = entry;
    words[journal + Journal.OldEntry] = at.entry;
    words[journal + Journal.Copies] = copies;
    words[journal + Journal.FirstOriginal] = at.first;
    words[journal + Journal.FirstCopy] = afterEntry;
    words[journal + Journal.NextEntries] =
      words[journal + Journal.Entries] + (added > 0 ? 1 : 0) - (removed > 0 ? 1 : 0);
    words[journal + Journal.NextChunks] = chunks;
    return this.#publish(at, entry, afterEntry, copies) ? "done" : "stale";
  }

  /** Removes the entry at the cursor. False if the caller must find it again. */
  remove(at: Cursor): boolean {
    const result = this.replace(at, undefined, 0);
    if (result === "full") this.waitForRoom();
    return result === "done";
  }

  /** Call it before each new try for room that other writes hold. It throws once that has gone on for too long. */
  waitForRoom(): void {
    const now = realClock();
    // After a gap this is another wait, or else the thread was not running.
    if (now - this.#triedAt > PATIENCE_MS / 5) this.#waitingSince = now;
    this.#triedAt = now;
    if (now - this.#waitingSince > PATIENCE_MS) throw tableIsFull(this.#region.plan);
  }

  /** Completes or undoes whatever the journal shows to be under way. */
  recover(): void {
    const words = this.#words;
    const { journal } = this;
    if (Atomics.load(words, journal + Journal.Step) === Step.Idle) return;
    if (Atomics.load(words, journal + Journal.Step) !== Step.Holding) {
      settledVersion(words, words[journal + Journal.Bucket]);
      this.#holdLeftovers(Atomics.load(words, journal + Journal.Step) === Step.Published);
    }
    this.#chunks.freeAllHeld();
    this.#rest();
  }

  #publish(at: Cursor, entry: number, firstCopy: number, copies: number): boolean {
    const words = this.#words;
    const { journal } = this;
    const ticket = ticketFor(this.#number, words[journal + Journal.Tickets]++);
    words[journal + Journal.Step] = ticket;
    // Before the swap, since from then on another writer may take these chunks out again.
    this.#mark(entry, firstCopy, copies, Owner.Entry);

    halves[Bucket.First] = at.first;
    halves[Bucket.Version] = at.version;
    halves[2 + Bucket.First] = entry === 0 ? firstCopy : entry;
    halves[2 + Bucket.Version] = ticket;
    const expected = pairs[0];
    const won = Atomics.compareExchange(this.#region.pairs, at.bucket >> 1, expected, pairs[1]) === expected;
    if (won) {
      this.#triedAt = -Infinity;
      words[journal + Journal.Step] = Step.Published;
      Atomics.compareExchange(
        words,
        at.bucket + Bucket.Version,
        ticket,
        words[journal + Journal.NextVersion],
      );
    }

    this.#holdLeftovers(won);
    if (won) this.#free(at.entry, at.first, copies);
    else this.#free(entry, firstCopy, copies);
    this.#rest();
    return won;
  }

  /** Counts a change that took effect, and marks as held whichever chunks are not in the table: the old or the new. */
  #holdLeftovers(won: boolean): void {
    const words = this.#words;
    const { journal } = this;
    if (won) {
      this.#set(Journal.Entries, words[journal + Journal.NextEntries]);
      this.#set(Journal.Chunks, words[journal + Journal.NextChunks]);
    }
    this.#mark(
      words[journal + (won ? Journal.OldEntry : Journal.NewEntry)],
      words[journal + (won ? Journal.FirstOriginal : Journal.FirstCopy)],
      words[journal + Journal.Copies],
      this.#chunks.mark,
    );
    words[journal + Journal.Step] = Step.Holding;
  }

  #rest(): void {
    this.#set(Journal.Reserved, this.#words[this.journal + Journal.Chunks]);
    this.#words[this.journal + Journal.Step] = Step.Idle;
  }

  /** Writes only on a change, to leave the word in other CPUs' caches. */
  #set(field: number, value: number): void {
    if (this.#words[this.journal + field] !== value) this.#words[this.journal + field] = value;
  }

  /** Marks all of `entry`, and only the first chunk of `count` entries from `first`, whose copies share the rest. */
  #mark(entry: number, first: number, count: number, owner: number): void {
    const words = this.#words;
    for (let chunk = entry; chunk !== 0; chunk = words[chunk + Chunk.More])
      words[chunk + Chunk.Owner] = owner;
    for (let chunk = first, left = count; left > 0; chunk = words[chunk + Entry.Next], left--)
      words[chunk + Chunk.Owner] = owner;
  }

  /** Frees the same chunks. Each link is read first, since another writer may take a chunk at once. */
  #free(entry: number, first: number, count: number): void {
    const words = this.#words;
    for (let chunk = entry; chunk !== 0; ) {
      const more = words[chunk + Chunk.More];
      this.#chunks.free(chunk);
      chunk = more;
    }
    for (let chunk = first, left = count; left > 0; left--) {
      const next = words[chunk + Entry.Next];
      this.#chunks.free(chunk);
      chunk = next;
    }
  }

  /**
   * Copies the entries before the cursor into a list that skips the cursor's entry, and returns its first, or 0 if no
   * chunk is free. If the bucket has changed, the copies are nonsense, but then the swap fails.
   */
  #copyPath(at: Cursor): number {
    const words = this.#words;
    const region = this.#region;
    let { next } = at;
    for (let index = at.depth - 1; index >= 0; index--) {
      const original = at.path[index];
      const copy = this.#chunks.take();
      if (copy === 0) return 0;
      for (let word = Chunk.More; word < CHUNK_WORDS; word++) words[copy + word] = words[original + word];
      words[copy + Entry.Next] = next;
      if (region.evicts) words[region.useOf(copy)] = words[region.useOf(original)];
      next = copy;
    }
    return next;
  }

  /** The address of a new entry, or 0 if too few chunks are free. */
  #build(image: Image, expires: number, next: number): number {
    const words = this.#words;
    const { words: content, length } = image;
    const entry = this.#chunks.take();
    if (entry === 0) return 0;
    words[entry + Entry.Next] = next;
    words[entry + Entry.Hash] = image.hash;
    words[entry + Entry.KeyLength] = image.keyLength;
    words[entry + Entry.Length] = length;
    this.#region.floats[(entry + Entry.Expires) >> 1] = expires;
    for (let index = 0, chunk = entry, start = Entry.Content as number; chunk !== 0; start = Chunk.Content) {
      const end = Math.min(length, index + CHUNK_WORDS - start);
      const shift = chunk + start - index;
      for (; index < end; index++) words[index + shift] = content[index];
      const more = index < length ? this.#chunks.take() : 0;
      if (index < length && more === 0) return 0;
      words[chunk + Chunk.More] = more;
      chunk = more;
    }
    if (this.#region.evicts) this.#age(entry, chunksFor(length));
    return entry;
  }

  #age(entry: number, written: number): void {
    const words = this.#words;
    words[this.journal + Journal.Written] += written;
    if (words[this.journal + Journal.Written] > this.#region.limit >> EPOCH_BITS) {
      words[this.journal + Journal.Written] = 0;
      Atomics.add(words, Header.Epoch, 1);
    }
    this.#region.markUsed(entry);
  }
}
