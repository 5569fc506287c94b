/**
 * The record in which a thread says what it is doing to a table, so that others can complete or undo it.
 *
 * The counts of entries and chunks are kept here too, each thread's apart, so that one thread alone changes each.
 */
import { failure } from "../errors/hornbeam-error.ts";
import { Bucket, FIRST_WRITER, Header, MAX_WRITERS, WRITER_WORDS } from "./region.ts";

export const Journal = {
  /** A `Step`, or the negative ticket of a change that may or may not have taken effect. */
  Step: 0,
  Tickets: 1,
  Bucket: 2,
  NextVersion: 3,
  NewEntry: 4,
  OldEntry: 5,
  /** The entries before the old one in its bucket: how many, the first, and the first of their copies. */
  Copies: 6,
  FirstOriginal: 7,
  FirstCopy: 8,
  /** What `Entries` and `Chunks` become if the change takes effect. */
  NextEntries: 9,
  NextChunks: 10,
  /** Chunks written since this writer last raised the epoch. */
  Written: 11,
  /** Above 0 while a group's time of expiry may be too late, and this writer has yet to put it right. */
  OwesExpiry: 12,
  // Other threads read these, so they are on a cache line that a plain replacement does not write to.
  /** The id of the thread that has the record, plus one. */
  Thread: 16,
  /** What the record's threads have added, less what they have removed. These wrap round, but their sums are right. */
  Entries: 17,
  Chunks: 18,
  /** `Chunks`, plus what the change that is under way would add. */
  Reserved: 19,
  /** How many chunks it has kept for its next write, and then their addresses. The record's next thread inherits them. */
  KeptCount: 32,
  Kept: 33,
} as const;

export const Step = {
  Idle: 0,
  /** Whatever chunks are marked as this writer's belong to no entry. */
  Holding: 1,
  /** Its change has taken effect, and what that replaced has yet to be marked as this writer's. */
  Published: 2,
} as const;

export function journalAt(writer: number): number {
  return FIRST_WRITER + writer * WRITER_WORDS;
}

/** Takes a free record, and returns its number. Not by slot, since a lost thread may run on beside its successor. */
export function claimJournal(words: Int32Array, thread: number): number {
  for (let writer = 0; writer < MAX_WRITERS; writer++) {
    if (Atomics.compareExchange(words, journalAt(writer) + Journal.Thread, 0, thread + 1) !== 0) continue;
    raise(words, Header.Writers, writer + 1);
    return writer;
  }
  throw failure("system_limit", "A table cannot be written by more than 1,024 threads at a time");
}

/** The number of a thread's record, or undefined if it has none. */
export function findJournal(words: Int32Array, thread: number): number | undefined {
  // One past the count, in case the thread stopped between claiming a record and counting it.
  const count = Math.min(Atomics.load(words, Header.Writers) + 1, MAX_WRITERS);
  for (let writer = 0; writer < count; writer++)
    if (Atomics.load(words, journalAt(writer) + Journal.Thread) === thread + 1) return writer;
  return undefined;
}

export function total(words: Int32Array, field: number): number {
  let sum = 0;
  for (let writer = Atomics.load(words, Header.Writers) - 1; writer >= 0; writer--)
    sum = (sum + Atomics.load(words, journalAt(writer) + field)) | 0;
  return sum;
}

/** Makes a word that other threads may also be raising at least `least`. */
export function raise(words: Int32Array, address: number, least: number): void {
  for (let value = Atomics.load(words, address); value < least; value = Atomics.load(words, address))
    Atomics.compareExchange(words, address, value, least);
}

/** A negative number that names a writer and one of its changes. */
export function ticketFor(writer: number, serial: number): number {
  return ~(((serial << 10) | writer) & 0x7fffffff);
}

/** A bucket's version. If a ticket stands in its place, this does the next step for that ticket's writer. */
export function settledVersion(words: Int32Array, bucket: number): number {
  for (;;) {
    const version = Atomics.load(words, bucket + Bucket.Version);
    if (version >= 0) return version;
    const journal = journalAt(~version & (MAX_WRITERS - 1));
    const next = Atomics.load(words, journal + Journal.NextVersion);
    // The journal first: once the ticket has left the bucket, nothing else shows that the change took effect.
    Atomics.compareExchange(words, journal + Journal.Step, version, Step.Published);
    Atomics.compareExchange(words, bucket + Bucket.Version, version, next);
  }
}
