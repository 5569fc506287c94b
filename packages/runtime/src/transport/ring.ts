/**
 * A queue of frames in shared memory, with one writer and one reader.
 *
 * 1. A frame is a header word, then its bytes padded to whole words. The header is stored last and
 *    atomically, so a writer that dies mid-frame has published nothing.
 * 2. The word after the last frame is always zero. The reader polls that word rather than a separate
 *    cursor, which saves it one cache miss a message.
 * 3. The writer never waits. When a ring is full it hands the reader another and leaves `NEXT_RING`
 *    in the zero word, so order holds and the frame is visible at once.
 */

/** The reader's position lives in word 0, on a cache line of its own. */
const READ_POSITION = 0;
const FIRST_WORD = 16;

const WRAP = -1;
const NEXT_RING = -2;

/** Four times the longest frame that is written to a ring (see `ByteWriter.isLong`). */
const SMALLEST_RING_WORDS = 16 * 1024;
const LARGEST_RING_WORDS = 256 * 1024;

/** Up to this length a loop beats `set`, which needs a subarray and a call into the runtime. */
const LOOP_COPY_WORDS = 48;

export class RingWriter {
  #words: Int32Array;
  #position = FIRST_WORD;
  /** Where the reader was when last asked; it can only have moved on. */
  #reader = FIRST_WORD;
  readonly #handOver: (ring: SharedArrayBuffer) => void;

  /** `handOver` must make each ring available to the reader, in order, before it returns. */
  constructor(handOver: (ring: SharedArrayBuffer) => void) {
    this.#handOver = handOver;
    this.#words = this.#createRing(SMALLEST_RING_WORDS);
  }

  /** Makes room for a frame. It may hand over a ring, so call it before sending anything beside the frame. */
  reserve(byteLength: number): void {
    const span = spanOf(byteLength);
    if (this.#fits(span)) return;
    this.#reader = Atomics.load(this.#words, READ_POSITION);
    if (this.#fits(span)) return;
    const { length } = this.#words;
    if (this.#reader > this.#position || FIRST_WORD + span >= this.#reader) {
      this.#continueIn(this.#createRing(Math.min(length * 2, LARGEST_RING_WORDS)), NEXT_RING);
    } else if (this.#reader === this.#position && length > SMALLEST_RING_WORDS) {
      // The reader has caught up, so the burst that needed this much room is over.
      this.#continueIn(this.#createRing(length / 2), NEXT_RING);
    } else {
      this.#words[FIRST_WORD] = 0;
      this.#continueIn(this.#words, WRAP);
    }
  }

  /** Publishes a reserved frame. `flagged` is one bit for the reader. */
  write(source: Int32Array, byteLength: number, flagged: boolean): void {
    const words = this.#words;
    const header = this.#position;
    const count = spanOf(byteLength) - 1;
    if (count <= LOOP_COPY_WORDS) for (let i = 0; i < count; i++) words[header + 1 + i] = source[i];
    else words.set(source.subarray(0, count), header + 1);
    this.#position = header + 1 + count;
    words[this.#position] = 0;
    Atomics.store(words, header, (byteLength << 2) | (flagged ? 3 : 1));
  }

  #fits(span: number): boolean {
    return this.#position + span < (this.#reader > this.#position ? this.#reader : this.#words.length);
  }

  #createRing(length: number): Int32Array {
    const words = new Int32Array(new SharedArrayBuffer(length * 4));
    words[READ_POSITION] = FIRST_WORD;
    this.#handOver(words.buffer as SharedArrayBuffer);
    return words;
  }

  #continueIn(words: Int32Array, marker: number): void {
    Atomics.store(this.#words, this.#position, marker);
    if (marker === NEXT_RING) this.#reader = FIRST_WORD;
    this.#words = words;
    this.#position = FIRST_WORD;
  }
}

export class RingReader {
  /** The current frame is `bytes` from `start` to `end`. It stays intact until `release`. */
  bytes: Buffer;
  start = 0;
  end = 0;
  flagged = false;
  #words: Int32Array;
  #position = FIRST_WORD;
  readonly #takeOver: () => SharedArrayBuffer;

  constructor(ring: SharedArrayBuffer, takeOver: () => SharedArrayBuffer) {
    this.#takeOver = takeOver;
    this.#words = new Int32Array(ring);
    this.bytes = Buffer.from(ring);
  }

  hasFrames(): boolean {
    return Atomics.load(this.#words, this.#position) !== 0;
  }

  /** Moves to the next frame, if there is one. */
  advance(): boolean {
    for (;;) {
      const header = Atomics.load(this.#words, this.#position);
      if (header === 0) return false;
      if (header > 0) {
        this.flagged = (header & 2) !== 0;
        this.start = (this.#position + 1) * 4;
        this.end = this.start + (header >> 2);
        this.#position += spanOf(header >> 2);
        return true;
      }
      if (header === NEXT_RING) {
        const ring = this.#takeOver();
        this.#words = new Int32Array(ring);
        this.bytes = Buffer.from(ring);
      }
      this.#position = FIRST_WORD;
    }
  }

  /** Gives everything read so far back to the writer. */
  release(): void {
    Atomics.store(this.#words, READ_POSITION, this.#position);
  }
}

function spanOf(byteLength: number): number {
  return 1 + ((byteLength + 3) >> 2);
}
