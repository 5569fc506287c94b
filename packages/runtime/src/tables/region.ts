/**
 * One table's part of the shared memory, which is valid while it is all zeros. Addresses count 32-bit words from its start.
 *
 * It holds a header, a record for each thread that writes, the buckets, and then chunks of one size. An entry is a
 * chain of chunks, so any free chunk suits any value, and memory cannot fragment. A bucket is a list of entries.
 */

export const CHUNK_WORDS = 16;
export const CHUNK_BYTES = 64;
export const MAX_WRITERS = 1024;
export const WRITER_WORDS = 48;
/** How many chunks a writer may keep between writes. */
export const MOST_KEPT = 8;
/** Expiry is tracked for groups of this many buckets. */
export const GROUP_BUCKETS = 32;

/** Those that change often have a cache line each. */
export const Header = {
  /** One more than the highest writer's record ever used. */
  Writers: 0,
  /** How many chunks have been opened for use. The rest have never been touched, and so take no memory. */
  OpenChunks: 1,
  /** 1 once any entry has been given an expiry. */
  HasExpiry: 2,
  /** Rises as the table is written to. Eviction measures age by it. */
  Epoch: 3,
  EvictionCursor: 16,
  ExpiryCursor: 32,
} as const;

export const FIRST_WRITER = 48;

/** The two words of a bucket, which change together. Only the version of a settled bucket is 0 or more. */
export const Bucket = { First: 0, Version: 1 } as const;

/** The words of every chunk. `More` is the next chunk of the same entry, or 0. */
export const Chunk = { Owner: 0, More: 1, Content: 2 } as const;

/** The words of an entry's first chunk. Its content is the key and then the value, `Length` words in all. */
export const Entry = { Next: 2, Hash: 3, KeyLength: 4, Length: 5, Expires: 6, Content: 8 } as const;

/** What is fixed when a table is first used. */
export interface Plan {
  name: string;
  maxBytes: number;
  whenFull: "refuse" | "evict";
  /** 0 for none, since a plan is kept as JSON. */
  ttl: number;
  /** In bytes. */
  offset: number;
  /** Random, so that a list of keys that collide cannot be made in advance. */
  seed: number;
}

export function chunksFor(length: number): number {
  const room = CHUNK_WORDS - Chunk.Content;
  return ((length + Entry.Content - Chunk.Content + room - 1) / room) | 0;
}

export function layoutFor(
  maxBytes: number,
): Record<
  "limit" | "capacity" | "buckets" | "firstBucket" | "firstGroup" | "firstUse" | "firstChunk" | "length",
  number
> {
  const limit = Math.floor(maxBytes / CHUNK_BYTES);
  // A write builds its entry before it frees the old one, so a full table needs spare chunks.
  const capacity = limit * 2 + MAX_WRITERS * MOST_KEPT;
  const buckets = Math.max(GROUP_BUCKETS, 2 ** Math.ceil(Math.log2(limit / 2)));
  const firstBucket = FIRST_WRITER + MAX_WRITERS * WRITER_WORDS;
  const firstGroup = firstBucket + buckets * 2;
  const firstUse = firstGroup + buckets / GROUP_BUCKETS;
  const firstChunk = Math.ceil((firstUse + capacity) / CHUNK_WORDS) * CHUNK_WORDS;
  const length = firstChunk + capacity * CHUNK_WORDS;
  return { limit, capacity, buckets, firstBucket, firstGroup, firstUse, firstChunk, length };
}

export class Region {
  readonly plan: Plan;
  readonly words: Int32Array;
  /** The same memory, for times of expiry. */
  readonly floats: Float64Array;
  /** The same memory, for changing both words of a bucket at once. */
  readonly pairs: BigInt64Array;
  /** The chunks that entries may take. */
  readonly limit: number;
  /** The chunks that there are. */
  readonly capacity: number;
  readonly buckets: number;
  readonly firstBucket: number;
  /** A word for each group of buckets: when its first entry expires. */
  readonly firstGroup: number;
  /** A word for each chunk: the epoch in which the entry that begins there was last used. */
  readonly firstUse: number;
  readonly firstChunk: number;
  readonly evicts: boolean;

  constructor(buffer: SharedArrayBuffer, plan: Plan) {
    const layout = layoutFor(plan.maxBytes);
    this.plan = plan;
    // Views of a fixed length, since those that track a growing buffer are slow.
    this.words = new Int32Array(buffer, plan.offset, layout.length);
    this.floats = new Float64Array(buffer, plan.offset, layout.length / 2);
    this.pairs = new BigInt64Array(buffer, plan.offset, layout.length / 2);
    // `| 0` has V8 keep them as integers.
    this.limit = layout.limit | 0;
    this.capacity = layout.capacity | 0;
    this.buckets = layout.buckets | 0;
    this.firstBucket = layout.firstBucket | 0;
    this.firstGroup = layout.firstGroup | 0;
    this.firstUse = layout.firstUse | 0;
    this.firstChunk = layout.firstChunk | 0;
    this.evicts = plan.whenFull === "evict";
  }

  /** The address of the bucket for a hash, or for a count that wraps round. */
  bucketAt(index: number): number {
    return this.firstBucket + (index & (this.buckets - 1)) * 2;
  }

  expiryOf(entry: number): number {
    return this.floats[(entry + Entry.Expires) >> 1];
  }

  /** The address of the word that says when an entry was last used. */
  useOf(entry: number): number {
    return this.firstUse + ((entry - this.firstChunk) >> 4);
  }

  /** The entry may have been freed meanwhile. That is harmless, as the word is only ever a hint. */
  markUsed(entry: number): void {
    const { words } = this;
    const use = this.useOf(entry);
    // Writing only on a change lets the readers of a popular entry share its cache line.
    if (words[use] !== words[Header.Epoch]) words[use] = words[Header.Epoch];
  }
}
