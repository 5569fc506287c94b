import { failure } from "../errors/hornbeam-error.ts";

const MAX_BYTES = 2 ** 30;
const SIZE_CLASSES = 32;
const SMALLEST_CLASS = 5;

/** Where the caller's own cells start: after the top-of-heap word and one free list for each size. */
export const FIRST_CELL: number = 1 + SIZE_CLASSES;

/** The address in a cell. Its upper half is a version, so that no value of a cell ever comes back. */
export function addressIn(cell: bigint): number {
  return Number(cell & 0xffffffffn);
}

/** What a cell holds after being pointed at `address`. */
export function successor(cell: bigint, address: number): bigint {
  return BigInt.asUintN(64, (((cell >> 32n) + 1n) << 32n) | BigInt(address));
}

/**
 * Blocks of shared memory that hold strings. It takes no lock: a thread that dies inside a call leaks
 * at most the block that it was working on. A block is a 32-bit length and then UTF-16; a free block holds the
 * address of the next free one instead.
 */
export class SharedHeap {
  readonly buffer: SharedArrayBuffer;
  /** Versioned addresses: the heap's own, then the caller's from `FIRST_CELL`. */
  readonly cells: BigUint64Array;
  /** One word for the caller to count its changes in. */
  readonly writes: Int32Array;
  readonly #top: Int32Array;
  #bytes: Buffer;

  static allocate(cellCount: number): SharedArrayBuffer {
    const start = (FIRST_CELL + cellCount) * 8;
    const buffer = new SharedArrayBuffer(start, { maxByteLength: MAX_BYTES });
    new Int32Array(buffer, 0, 1)[0] = start;
    return buffer;
  }

  /** Makes it as it was when it was allocated, but for its size. */
  static clear(buffer: SharedArrayBuffer, cellCount: number): void {
    const start = (FIRST_CELL + cellCount) * 8;
    Buffer.from(buffer, 0, start).fill(0);
    new Int32Array(buffer, 0, 1)[0] = start;
  }

  constructor(buffer: SharedArrayBuffer, cellCount: number) {
    this.buffer = buffer;
    this.cells = new BigUint64Array(buffer, 0, FIRST_CELL + cellCount);
    this.writes = new Int32Array(buffer, 4, 1);
    this.#top = new Int32Array(buffer, 0, 1);
    this.#bytes = Buffer.from(buffer, 0, buffer.byteLength);
  }

  store(text: string): number {
    const address = this.#take(sizeClassOf(text.length));
    const bytes = this.#reaching(address + 4 + text.length * 2);
    bytes.writeUInt32LE(text.length, address);
    bytes.write(text, address + 4, "utf16le");
    return address;
  }

  /**
   * Another thread may free and reuse a block while it is read, so `isCurrent` is checked after each step. Undefined if
   * that check fails.
   */
  load(address: number, isCurrent: () => boolean): string | undefined {
    const length = this.#reaching(address + 4).readUInt32LE(address);
    if (!isCurrent()) return undefined;
    const end = address + 4 + length * 2;
    const text = this.#reaching(end).toString("utf16le", address + 4, end);
    return isCurrent() ? text : undefined;
  }

  free(address: number, textLength: number): void {
    const list = 1 + sizeClassOf(textLength);
    for (;;) {
      const head = Atomics.load(this.cells, list);
      this.#bytes.writeUInt32LE(addressIn(head), address);
      if (Atomics.compareExchange(this.cells, list, head, successor(head, address)) === head) return;
    }
  }

  #take(sizeClass: number): number {
    const list = 1 + sizeClass;
    for (;;) {
      const head = Atomics.load(this.cells, list);
      const address = addressIn(head);
      if (address === 0) return this.#extend(2 ** sizeClass);
      const next = this.#reaching(address + 4).readUInt32LE(address);
      if (Atomics.compareExchange(this.cells, list, head, successor(head, next)) === head) return address;
    }
  }

  #extend(size: number): number {
    for (;;) {
      const top = Atomics.load(this.#top, 0);
      if (top + size > MAX_BYTES) {
        throw failure("system_limit", "Names, groups and shared records have filled their 1 GiB of memory");
      }
      this.#grow(top + size);
      if (Atomics.compareExchange(this.#top, 0, top, top + size) === top) return top;
    }
  }

  #grow(byteLength: number): void {
    if (byteLength > this.#bytes.length) growTo(this.buffer, 2 ** Math.ceil(Math.log2(byteLength)));
  }

  #reaching(end: number): Buffer {
    if (end > this.#bytes.length) this.#bytes = Buffer.from(this.buffer, 0, this.buffer.byteLength);
    return this.#bytes;
  }
}

function sizeClassOf(textLength: number): number {
  return Math.max(SMALLEST_CLASS, 32 - Math.clz32(3 + textLength * 2));
}

/** Makes a buffer that other threads may also be growing at least this long. */
export function growTo(buffer: SharedArrayBuffer, byteLength: number): void {
  try {
    if (buffer.byteLength < byteLength) buffer.grow(byteLength);
  } catch (error) {
    // Another thread may have grown it further in the meantime, which makes ours a shrink.
    if (buffer.byteLength < byteLength) throw error;
  }
}
