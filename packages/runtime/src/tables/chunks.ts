/**
 * Finds free chunks for one writer. There is no list of them that a stopped thread could leave broken: a chunk's first
 * word says whose it is, and is claimed by compare-and-swap. About a fifth of the open chunks are kept free, so a
 * search is short however large the table is.
 */
import { Journal, journalAt, raise, total } from "./journal.ts";
import { CHUNK_WORDS, Chunk, Header, MOST_KEPT, type Region } from "./region.ts";

/** `Chunk.Owner` is one of these, or else the number of the writer that holds it, plus one. */
export const Owner = { Nobody: 0, Entry: -1 } as const;

const MOST_HINTS = 64;
/** After this many chunks in a row that are in use, the search goes on somewhere else. */
const LONGEST_RUN = 16;
/** After this many such runs, the free chunks must be held by writes that are under way. */
const MOST_RUNS = 64;

export class Chunks {
  /** What marks a chunk as held by this writer. */
  readonly mark: number;
  readonly #region: Region;
  readonly #journal: number;
  /** Chunks that this writer freed lately, which are likely to be still free, and in its CPU's cache. */
  readonly #hints = new Int32Array(MOST_HINTS);
  #hintCount = 0;
  #cursor = 0;

  constructor(region: Region, writer: number) {
    this.#region = region;
    this.#journal = journalAt(writer);
    this.mark = writer + 1;
  }

  /** The address of a chunk that this writer now holds, or 0 if none is free. */
  take(): number {
    const { words } = this.#region;
    const journal = this.#journal;
    if (words[journal + Journal.KeptCount] > 0)
      return words[journal + Journal.Kept + --words[journal + Journal.KeptCount]];
    while (this.#hintCount > 0) {
      const chunk = this.#hints[--this.#hintCount];
      if (this.#claim(chunk)) return chunk;
    }
    return this.#search();
  }

  /** Takes a chunk that this writer holds. Keeping a few saves a small write most of its atomic instructions. */
  free(chunk: number): void {
    const { words } = this.#region;
    const journal = this.#journal;
    if (words[journal + Journal.KeptCount] < MOST_KEPT) {
      words[journal + Journal.Kept + words[journal + Journal.KeptCount]++] = chunk;
      return;
    }
    Atomics.store(words, chunk + Chunk.Owner, Owner.Nobody);
    if (this.#hintCount < MOST_HINTS) this.#hints[this.#hintCount++] = chunk;
  }

  /** Visits every open chunk, so it is only for a write that was cut short. */
  freeAllHeld(): void {
    const { words, firstChunk } = this.#region;
    // The kept ones are found again below, and must not be listed twice.
    words[this.#journal + Journal.KeptCount] = 0;
    const end = firstChunk + Atomics.load(words, Header.OpenChunks) * CHUNK_WORDS;
    for (let chunk = firstChunk; chunk < end; chunk += CHUNK_WORDS)
      if (words[chunk + Chunk.Owner] === this.mark) this.free(chunk);
  }

  #claim(chunk: number): boolean {
    const { words } = this.#region;
    return (
      words[chunk + Chunk.Owner] === Owner.Nobody &&
      Atomics.compareExchange(words, chunk + Chunk.Owner, Owner.Nobody, this.mark) === Owner.Nobody
    );
  }

  #search(): number {
    const { words, capacity } = this.#region;
    for (let runs = 1; ; runs++) {
      const open = Atomics.load(words, Header.OpenChunks);
      const chunk = this.#claimBefore(Math.min(open, this.#cursor + LONGEST_RUN));
      if (chunk !== 0) return chunk;
      const used = total(words, Journal.Reserved);
      if (open < capacity && (runs > MOST_RUNS || open < used + (used >> 2) + 128)) {
        raise(words, Header.OpenChunks, Math.min(capacity, open + (open >> 3) + 256));
        this.#cursor = open;
        runs = 0;
      } else if (runs > MOST_RUNS) {
        this.#cursor = 0;
        return this.#claimBefore(open);
      } else this.#cursor = scatter(this.#cursor + runs + this.mark) % open;
    }
  }

  #claimBefore(end: number): number {
    while (this.#cursor < end) {
      const chunk = this.#region.firstChunk + this.#cursor++ * CHUNK_WORDS;
      if (this.#claim(chunk)) return chunk;
    }
    return 0;
  }
}

let scattered = 0;

/** Not `Math.random`, which a program may have seeded or replaced. */
function scatter(salt: number): number {
  scattered = (Math.imul(scattered ^ (scattered >>> 15), 0x2c1b3c6d) + salt) | 0;
  return scattered >>> 2;
}
