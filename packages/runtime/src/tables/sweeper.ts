/**
 * Removes entries that nobody has asked to have removed: those that have expired, and those that must make room.
 *
 * No timer does this. Writes that add expiring entries each do a little, and so does whoever needs room or a count.
 * Each group of buckets has a time before which none of its entries expires, so that most groups need no visit.
 */
import { clock } from "../base/clock.ts";
import { Cursor } from "./cursor.ts";
import { Journal, raise } from "./journal.ts";
import { Bucket, GROUP_BUCKETS, Header, type Region } from "./region.ts";
import type { Writer } from "./writer.ts";

/** Eviction drops the least recently used of this many entries. */
const SAMPLES = 8;
/** Each new expiring entry pays for checking this many groups. Visiting an entry that stays costs `VISIT_COST`. */
const CREDIT = 32;
const VISIT_COST = 8;
/** How many groups a thread takes from the shared cursor at once. */
const GROUPS_PER_TURN = 64;
/** A sweep of the whole table goes in parts of this many groups, each of which takes a few milliseconds at most. */
const GROUPS_PER_PART = 256;

/** A group's word is 0 if nothing in it expires, and higher the sooner something does. */
const MOST_URGENT = 0x7fffffff;
const float = new Float32Array(1);
const floatBits = new Int32Array(float.buffer);

/** The bits of positive floats have the order of their values, so rounding never puts two times in the wrong order. */
function urgencyOf(time: number): number {
  float[0] = time;
  return time === Infinity ? 0 : MOST_URGENT - floatBits[0];
}

/** A writer that was cut short in a change or a sweep may have left a group's time too late. Then all are made due. */
export function repairExpiry({ words, firstGroup, buckets }: Region, { journal }: Writer): void {
  if (words[journal + Journal.OwesExpiry] === 0) return;
  for (let group = 0; group < buckets / GROUP_BUCKETS; group++)
    Atomics.store(words, firstGroup + group, MOST_URGENT);
  words[journal + Journal.OwesExpiry] = 0;
}

export class Sweeper {
  readonly #region: Region;
  readonly #writer: Writer;
  readonly #at: Cursor;
  readonly #groups: number;
  #credit = 0;

  constructor(region: Region, writer: Writer) {
    this.#region = region;
    this.#writer = writer;
    this.#at = new Cursor(region);
    this.#groups = (region.buckets / GROUP_BUCKETS) | 0;
  }

  /** Call it after the entry is published, or a sweep in between would withdraw the time and not see the entry. */
  noteExpiry(bucket: number, expires: number): void {
    const { words, firstBucket, firstGroup } = this.#region;
    raise(words, firstGroup + (((bucket - firstBucket) / (2 * GROUP_BUCKETS)) | 0), urgencyOf(expires));
  }

  /** Does one new entry's share of the sweeping, which keeps expired entries to a fraction of the live ones. */
  payForEntry(): void {
    this.#credit += CREDIT;
    if (this.#credit > 0) this.#credit -= this.sweepSome();
  }

  /** Sweeps the next few groups, and returns what that cost. */
  sweepSome(): number {
    const { words } = this.#region;
    if (words[Header.HasExpiry] === 0) return 0;
    const count = Math.min(GROUPS_PER_TURN, this.#groups);
    return GROUPS_PER_TURN + this.#sweep(Atomics.add(words, Header.ExpiryCursor, count), count);
  }

  /** Sweeps one part of the table, and says whether there are more. */
  sweepPart(part: number): boolean {
    this.#sweep(part * GROUPS_PER_PART, Math.min(GROUPS_PER_PART, this.#groups));
    return (part + 1) * GROUPS_PER_PART < this.#groups;
  }

  /** Sweeps until `isEnough`, or else every group. */
  sweepUntil(isEnough: () => boolean): void {
    const { words } = this.#region;
    if (words[Header.HasExpiry] === 0) return;
    const count = Math.min(GROUPS_PER_PART, this.#groups);
    // From the shared cursor, so that the writers of a full table do not all search the part that is already clean.
    const start = Atomics.load(words, Header.ExpiryCursor);
    for (let done = 0; done < this.#groups; done += count) {
      this.#sweep(start + done, count);
      if (!isEnough()) continue;
      Atomics.store(words, Header.ExpiryCursor, start + done + count);
      return;
    }
  }

  /** Removes the entries of a bucket that expire by `time`, and returns how many stay. */
  sweepBucket(bucket: number, time: number): number {
    const at = this.#at;
    let earliest = Infinity;
    for (at.open(bucket); at.entry !== 0; ) {
      if (at.expires > time) {
        earliest = Math.min(earliest, at.expires);
        at.advance();
      } else {
        this.#writer.remove(at);
        at.open(bucket);
      }
    }
    if (earliest !== Infinity) this.noteExpiry(bucket, earliest);
    return at.depth;
  }

  /** Drops one entry that has not been used lately, other than one with the hash `spared`. False if there is none. */
  evict(spared: number): boolean {
    const region = this.#region;
    const { words } = region;
    const at = this.#at;
    const start = Atomics.load(words, Header.EvictionCursor);
    const epoch = words[Header.Epoch];
    const now = words[Header.HasExpiry] === 0 ? 0 : clock();
    let [chosen, chosenBucket, greatestAge] = [0, 0, -Infinity];
    let visited = 0;
    for (let samples = 0; samples < SAMPLES && visited < region.buckets; visited++) {
      const bucket = region.bucketAt(start + visited);
      if (words[bucket + Bucket.First] === 0) continue;
      for (at.open(bucket); at.entry !== 0; at.advance()) {
        if (at.hash === spared) continue;
        samples++;
        const age = at.expires <= now ? Infinity : (epoch - words[region.useOf(at.entry)]) | 0;
        if (age <= greatestAge) continue;
        chosen = at.entry;
        chosenBucket = bucket;
        greatestAge = age;
      }
    }
    Atomics.store(words, Header.EvictionCursor, start + visited);
    if (chosen === 0) return false;
    for (at.open(chosenBucket); at.entry !== 0 && at.entry !== chosen; ) at.advance();
    // If it has gone meanwhile, the caller sees whether that made room.
    if (at.entry !== 0) this.#writer.remove(at);
    return true;
  }

  #sweep(start: number, count: number): number {
    const region = this.#region;
    const { words } = region;
    repairExpiry(region, this.#writer);
    const now = clock();
    const due = urgencyOf(now);
    let cost = 0;
    for (let index = start; index < start + count; index++) {
      const group = index & (this.#groups - 1);
      if (words[region.firstGroup + group] < due) continue;
      words[this.#writer.journal + Journal.OwesExpiry]++;
      Atomics.store(words, region.firstGroup + group, 0);
      for (let offset = 0; offset < GROUP_BUCKETS; offset++) {
        const bucket = region.bucketAt(group * GROUP_BUCKETS + offset);
        if (words[bucket + Bucket.First] !== 0) cost += this.sweepBucket(bucket, now) * VISIT_COST;
      }
      words[this.#writer.journal + Journal.OwesExpiry]--;
    }
    return cost;
  }
}
