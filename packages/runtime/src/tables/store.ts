/** One thread's operations on one table. Arguments have been checked, and no code of the user's runs here but getters. */
import { clock } from "../base/clock.ts";
import { here } from "../memory/thread-table.ts";
import { uninterrupted } from "../scheduler/compute-limit.ts";
import { Cursor } from "./cursor.ts";
import { entryIsTooLarge, notANumber, tableIsFull } from "./failures.ts";
import { Image } from "./image.ts";
import { claimJournal, Journal, total } from "./journal.ts";
import { Bucket, CHUNK_BYTES, chunksFor, Header, type Region } from "./region.ts";
import { Sweeper } from "./sweeper.ts";
import { keyOf, smallIntegerIn, valueIn } from "./values.ts";
import { Writer } from "./writer.ts";

export type Key = string | number;

/** What an update read: a copy of the value, and the words of its entry, if there was one. */
export interface Reading {
  value: unknown;
  words: Int32Array | undefined;
}

export class Store {
  readonly region: Region;
  /** The key whose `change` is running on this thread. A write of that key clears it. */
  updating: Key | undefined;
  readonly #at: Cursor;
  readonly #seed: number;
  readonly #ttl: number;
  /** Made on first need, so that a thread that only reads takes no journal. */
  #tools: { writer: Writer; sweeper: Sweeper } | undefined;

  constructor(region: Region) {
    this.region = region;
    this.#at = new Cursor(region);
    this.#seed = region.plan.seed;
    this.#ttl = region.plan.ttl || Infinity;
  }

  /**
   * The entries that have not expired, and their bytes. Removing the others may take long, so it goes in parts, between
   * which a `computeLimit` can stop the caller.
   */
  count(): { size: number; bytes: number } {
    const { words, limit } = this.region;
    const sweepPart = (part: number) => {
      this.#tools?.writer.recover();
      return words[Header.HasExpiry] !== 0 && this.#ownTools().sweeper.sweepPart(part);
    };
    for (let part = 0; uninterrupted(sweepPart, part); ) part++;
    // Other threads' counts change while they are summed.
    const clamped = (field: number) => Math.max(0, Math.min(limit, total(words, field)));
    return { size: clamped(Journal.Entries), bytes: clamped(Journal.Chunks) * CHUNK_BYTES };
  }

  get(key: Key): unknown {
    const image = this.#imageOf(key);
    const value = this.#load(image) ? valueIn(image) : undefined;
    image.release();
    return value;
  }

  has(key: Key): boolean {
    const image = this.#imageOf(key);
    const found = this.#findLive(image);
    image.release();
    return found;
  }

  /** False if it was to leave an existing entry alone, and there is one. */
  set(key: Key, value: unknown, ttl: number | undefined, replaces: boolean): boolean {
    const image = this.#imageToWrite(key);
    image.writeValue(value);
    let isWanted = true;
    do {
      if (replaces) this.#at.find(image);
      else isWanted = !this.#findLive(image);
    } while (isWanted && !this.#put(image, this.#expiryAfter(ttl)));
    image.release();
    return isWanted;
  }

  increment(key: Key, by: number, ttl: number | undefined): number {
    const image = this.#imageToWrite(key);
    for (;;) {
      const exists = this.#findLive(image);
      // A small count is read in place and unchecked, since the write fails if the bucket has changed.
      let old: unknown = exists ? smallIntegerIn(this.#at.onlyValueWord) : 0;
      if (old === undefined) {
        if (!this.#at.copyTo(image, image.keyLength, this.#at.length)) continue;
        old = valueIn(image);
      }
      if (typeof old !== "number") throw notANumber(this.region.plan, key, old);
      image.writeNumber(old + by);
      if (!this.#put(image, exists ? this.#at.expires : this.#expiryAfter(ttl))) continue;
      image.release();
      return old + by;
    }
  }

  delete(key: Key): boolean {
    const image = this.#imageToWrite(key);
    let found = this.#findLive(image);
    while (found && !this.#remove()) found = this.#findLive(image);
    image.release();
    return found;
  }

  read(key: Key): Reading {
    const image = this.#imageOf(key);
    const reading = this.#load(image)
      ? { value: valueIn(image), words: image.words.slice(0, image.length) }
      : { value: undefined, words: undefined };
    image.release();
    return reading;
  }

  /**
   * Stores a value, or deletes for undefined, unless the key's value differs from the reading. Comparing the value, and
   * not the bucket's version, means that writes of other keys never make a `change` run again.
   */
  swap(key: Key, { words }: Reading, value: unknown, ttl: number | undefined): boolean {
    const at = this.#at;
    const image = this.#imageToWrite(key);
    image.writeValue(value);
    let isSame: boolean;
    for (;;) {
      const exists = this.#findLive(image);
      isSame = words === undefined ? !exists : exists && at.length === words.length;
      if (isSame && words !== undefined && !at.startsWith(words, words.length)) {
        if (!at.isCurrent()) continue;
        isSame = false;
      }
      if (!isSame) break;
      if (value === undefined) {
        if (!exists || this.#remove()) break;
      } else if (this.#put(image, exists && ttl === undefined ? at.expires : this.#expiryAfter(ttl))) break;
    }
    image.release();
    return isSame;
  }

  /** The index of the first bucket from `index` on that has entries, or else the number of buckets. */
  nextUsedBucket(index: number): number {
    const { words, buckets, firstBucket } = this.region;
    let found = index;
    while (found < buckets && words[firstBucket + found * 2 + Bucket.First] === 0) found++;
    return found;
  }

  clearBucket(index: number): void {
    this.updating = undefined;
    this.#ownTools().sweeper.sweepBucket(this.region.bucketAt(index), Infinity);
  }

  /** The entries that a bucket had at one moment. */
  readBucket(index: number, withValues: boolean): [key: unknown, value: unknown][] {
    const at = this.#at;
    const image = Image.borrow();
    const entries: [unknown, unknown][] = [];
    at.open(this.region.bucketAt(index));
    while (at.entry !== 0) {
      if (this.#isLive() && at.copyTo(image, 0, withValues ? at.length : at.keyLength))
        entries.push([keyOf(image), withValues ? valueIn(image) : undefined]);
      at.advance();
      if (at.depth === 0) entries.length = 0;
    }
    image.release();
    return entries;
  }

  #imageOf(key: Key): Image {
    const image = Image.borrow();
    image.writeKey(key, this.#seed);
    return image;
  }

  #imageToWrite(key: Key): Image {
    if (this.updating !== undefined && (key === this.updating || Object.is(key, this.updating)))
      this.updating = undefined;
    return this.#imageOf(key);
  }

  #isLive(): boolean {
    return this.#at.expires === Infinity || this.#at.expires > clock();
  }

  /** If the entry has expired, the cursor is at it all the same, so that a write replaces it. */
  #findLive(image: Image): boolean {
    return this.#at.find(image) && this.#isLive();
  }

  /** Puts the key's value in the image, if it has one. */
  #load(image: Image): boolean {
    const at = this.#at;
    do if (!this.#findLive(image)) return false;
    while (!at.copyTo(image, image.keyLength, at.length));
    if (this.region.evicts) this.region.markUsed(at.entry);
    return true;
  }

  #expiryAfter(ttl: number = this.#ttl): number {
    return ttl === Infinity ? Infinity : clock() + ttl;
  }

  #ownTools(): { writer: Writer; sweeper: Sweeper } {
    if (this.#tools !== undefined) return this.#tools;
    const writer = new Writer(this.region, claimJournal(this.region.words, here.id));
    this.#tools = { writer, sweeper: new Sweeper(this.region, writer) };
    return this.#tools;
  }

  /** Removes the entry at the cursor. False if the caller must find it again. */
  #remove(): boolean {
    return this.#ownTools().writer.remove(this.#at);
  }

  /** Puts the image in place of the entry at the cursor, if there is one. False if the caller must find it again. */
  #put(image: Image, expires: number): boolean {
    const at = this.#at;
    const { writer, sweeper } = this.#ownTools();
    const { words } = this.region;
    if (chunksFor(image.length) > this.region.limit) throw entryIsTooLarge(this.region.plan, image.length);
    if (expires !== Infinity) {
      if (words[Header.HasExpiry] === 0) Atomics.store(words, Header.HasExpiry, 1);
      words[writer.journal + Journal.OwesExpiry]++;
    }
    const result = writer.replace(at, image, expires);
    if (expires !== Infinity) {
      if (result === "done") sweeper.noteExpiry(at.bucket, expires);
      words[writer.journal + Journal.OwesExpiry]--;
    }
    if (result === "full") this.#makeRoom(image, writer, sweeper);
    else if (at.entry === 0 && words[Header.HasExpiry] !== 0) sweeper.payForEntry();
    return result === "done";
  }

  /** Returns when the write is worth another try. */
  #makeRoom(image: Image, writer: Writer, sweeper: Sweeper): void {
    const { words, limit, evicts } = this.region;
    const growth = chunksFor(image.length) - (this.#at.entry === 0 ? 0 : chunksFor(this.#at.length));
    const fits = (field: number) => total(words, field) + growth <= limit;
    if (evicts) {
      sweeper.sweepSome();
      let hasEvicted = false;
      while (!fits(Journal.Reserved) && sweeper.evict(image.hash)) hasEvicted = true;
      if (hasEvicted) return;
    } else if (!fits(Journal.Chunks)) {
      sweeper.sweepUntil(() => fits(Journal.Chunks));
      if (fits(Journal.Chunks)) return;
      // The growth was worked out from an entry that may have changed since.
      if (this.#at.isCurrent()) throw tableIsFull(this.region.plan);
    }
    // The room is there, but writes that are under way have reserved it or hold the spare chunks.
    writer.waitForRoom();
  }
}
