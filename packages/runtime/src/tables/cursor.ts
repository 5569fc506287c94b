/**
 * Reads one bucket of a table, without writing to it.
 *
 * Another thread may free and reuse a chunk while it is read, but only after it has changed the bucket's version. So
 * what was read is believed only if the version is still the same afterwards. `Bucket.First` and `Chunk.More` can be
 * followed before that check, since they never hold anything but the address of some chunk, or 0.
 */
import type { Image } from "./image.ts";
import { settledVersion } from "./journal.ts";
import { Bucket, CHUNK_WORDS, Chunk, Entry, type Region } from "./region.ts";

export class Cursor {
  bucket = 0;
  version = 0;
  /** The bucket's first entry, and the one that the cursor is at. 0 for none. */
  first = 0;
  entry = 0;
  /** How many entries come before it. They are the start of `path`. */
  depth = 0;
  readonly path: number[] = [];
  /** These are the entry's. */
  next = 0;
  hash = 0;
  length = 0;
  keyLength = 0;
  expires: number = Infinity;
  readonly #region: Region;
  readonly #words: Int32Array;

  constructor(region: Region) {
    this.#region = region;
    this.#words = region.words;
  }

  /** Goes to a bucket's first entry. */
  open(bucket: number): void {
    do this.#openUnchecked(bucket);
    while (!this.isCurrent());
  }

  /** Goes to the next entry. If the bucket has changed, it goes back to the first instead, and `depth` is 0. */
  advance(): void {
    this.path[this.depth++] = this.entry;
    this.#visit(this.next);
    if (!this.isCurrent()) this.open(this.bucket);
  }

  /** Goes to the entry with the image's key, expired or not, and says whether there is one. */
  find(image: Image): boolean {
    const bucket = this.#region.bucketAt(image.hash);
    // Most keys come first in their bucket, and then the check that ends the comparison covers all that was read.
    this.#openUnchecked(bucket);
    if (this.entry !== 0 && this.#hasKey(image)) return true;
    if (!this.isCurrent()) this.open(bucket);
    // If a comparison fails because the bucket has changed, `advance` notices.
    for (; this.entry !== 0; this.advance()) if (this.#hasKey(image)) return true;
    return false;
  }

  /** The entry's last word, if that is all of its value and is in its first chunk. Nonsense if the bucket has changed. */
  get onlyValueWord(): number | undefined {
    const at = Entry.Content + this.keyLength;
    return this.length === this.keyLength + 1 && at < CHUNK_WORDS ? this.#words[this.entry + at] : undefined;
  }

  /** Whether the entry's content begins with these words. False too if the bucket has changed. */
  startsWith(expected: Int32Array, length: number): boolean {
    const words = this.#words;
    let chunk = this.entry;
    for (let index = 0, at = chunk + Entry.Content; index < length; index++, at++) {
      if (at === chunk + CHUNK_WORDS) {
        chunk = words[chunk + Chunk.More];
        at = chunk + Chunk.Content;
      }
      if (words[at] !== expected[index]) return false;
    }
    return this.isCurrent();
  }

  /**
   * Copies the entry's content up to word `length`. False if the bucket has changed, and then the image is nonsense
   * but for its first `kept` words.
   */
  copyTo(image: Image, kept: number, length: number): boolean {
    const words = this.#words;
    image.length = kept;
    image.claim(length - kept);
    image.keyLength = this.keyLength;
    const target = image.words;
    for (
      let index = 0, chunk = this.entry, start = Entry.Content as number;
      index < length;
      start = Chunk.Content
    ) {
      const end = Math.min(length, index + CHUNK_WORDS - start);
      const shift = chunk + start - index;
      for (let word = Math.max(index, kept); word < end; word++) target[word] = words[word + shift];
      index = end;
      chunk = words[chunk + Chunk.More];
    }
    return this.isCurrent();
  }

  #hasKey({ hash, keyLength, words }: Image): boolean {
    return this.hash === hash && this.keyLength === keyLength && this.startsWith(words, keyLength);
  }

  #openUnchecked(bucket: number): void {
    this.bucket = bucket;
    this.depth = 0;
    this.version = settledVersion(this.#words, bucket);
    this.first = this.#words[bucket + Bucket.First];
    this.#visit(this.first);
  }

  #visit(entry: number): void {
    this.entry = entry;
    if (entry !== 0) {
      const words = this.#words;
      this.next = words[entry + Entry.Next];
      this.hash = words[entry + Entry.Hash];
      this.keyLength = words[entry + Entry.KeyLength];
      this.length = words[entry + Entry.Length];
      this.expires = this.#region.expiryOf(entry);
    }
  }

  isCurrent(): boolean {
    return Atomics.load(this.#words, this.bucket + Bucket.Version) === this.version;
  }
}
