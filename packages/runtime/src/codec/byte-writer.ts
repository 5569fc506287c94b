import { isInt32 } from "./arrays.ts";
import { borrowBuffer, returnBuffer } from "./buffer-pool.ts";
import { copyBytes, isShared, MAX_MESSAGE_BYTES, Tag } from "./format.ts";
import { Refusal } from "./refusal.ts";

const USUAL_CAPACITY = 16 * 1024;
/** A little over the limit, for tags and addresses, so that a payload of exactly the limit passes. */
const ALLOWANCE = MAX_MESSAGE_BYTES + 4096;
/** From this length, a call into Node beats a loop over the characters. */
const LONG_TEXT = 64;

/** V8 answers this at once for a string that it keeps as one byte a character. */
export function hasWideCharacters(text: string): boolean {
  return /[\u0100-\uffff]/.test(text);
}

/** A growing buffer that enforces the size limit of a message. */
export class ByteWriter {
  readonly #usual = new ArrayBuffer(USUAL_CAPACITY);
  /** Its buffer is the usual one; or, for a long message, one from the pool or else a new one. */
  bytes: Buffer = Buffer.from(this.#usual);
  /** The same memory, for copying four bytes at a time. */
  words: Int32Array = new Int32Array(this.#usual);
  length = 0;
  /** Bytes of this message that travel as attachments. */
  attached = 0;
  #view: DataView = new DataView(this.#usual);
  #capacity = USUAL_CAPACITY;

  /** Whether the message has outgrown the usual buffer, which is as much as a ring takes. */
  get isLong(): boolean {
    return this.#capacity > USUAL_CAPACITY;
  }

  reset(): void {
    this.length = 0;
    this.attached = 0;
    if (this.isLong) this.#replace(this.#usual, USUAL_CAPACITY);
  }

  /** Call it once the buffer of a long message has gone to its reader, who is to return it to the pool if it is shared. */
  forgetBuffer(): void {
    this.#use(this.#usual, USUAL_CAPACITY);
    this.length = 0;
  }

  /** A copy of what has been written. */
  toArrayBuffer(): ArrayBuffer {
    return new Uint8Array(this.bytes.subarray(0, this.length)).buffer;
  }

  tag(tag: number): void {
    const at = this.#claim(1);
    this.bytes[at] = tag;
  }

  tagUint16(tag: number, value: number): void {
    const at = this.#claim(3);
    this.bytes[at] = tag;
    this.#view.setUint16(at + 1, value, true);
  }

  tagInt32(tag: number, value: number): void {
    const at = this.#claim(5);
    this.bytes[at] = tag;
    this.#view.setInt32(at + 1, value, true);
  }

  tagFloat64(tag: number, value: number): void {
    const at = this.#claim(9);
    this.bytes[at] = tag;
    this.#view.setFloat64(at + 1, value, true);
  }

  /** Writes an array of numbers as one block, or nothing and returns false if it holds anything else. */
  numbers(array: readonly unknown[]): boolean {
    let areInt32s = true;
    for (let i = 0; i < array.length; i++) {
      const value = array[i];
      if (typeof value !== "number") return false;
      areInt32s &&= isInt32(value);
    }
    const { length } = array;
    this.tagInt32(areInt32s ? Tag.Int32s : Tag.Float64s, length);
    const at = this.#claim(length * (areInt32s ? 4 : 8));
    const view = this.#view;
    if (areInt32s) for (let i = 0; i < length; i++) view.setInt32(at + i * 4, array[i] as number, true);
    else for (let i = 0; i < length; i++) view.setFloat64(at + i * 8, array[i] as number, true);
    return true;
  }

  raw(source: Uint8Array): void {
    const at = this.#claim(source.length);
    copyBytes(source, 0, source.length, this.bytes, at);
  }

  /** Writes one byte a character, or nothing and returns false if some character needs two. */
  latin1(text: string): boolean {
    if (text.length >= LONG_TEXT)
      return !hasWideCharacters(text) && this.#longText(text, text.length, "latin1");
    const at = this.#claim(text.length);
    const { bytes } = this;
    for (let i = 0; i < text.length; i++) {
      const code = text.charCodeAt(i);
      if (code > 0xff) {
        this.length = at;
        return false;
      }
      bytes[at + i] = code;
    }
    return true;
  }

  utf16(text: string): void {
    this.#longText(text, text.length * 2, "utf16le");
  }

  countAttached(byteLength: number): void {
    this.attached += byteLength;
    this.checkSize(this.length);
  }

  checkSize(length: number): void {
    if (length + this.attached > ALLOWANCE) {
      throw Refusal.overLimit("is larger than the limit of 256 MiB. Send it in parts.");
    }
  }

  #longText(text: string, byteLength: number, encoding: BufferEncoding): true {
    const at = this.#claim(byteLength);
    this.bytes.write(text, at, encoding);
    return true;
  }

  #claim(count: number): number {
    const at = this.length;
    if (at + count > this.#capacity) this.#grow(at + count);
    this.length = at + count;
    return at;
  }

  #grow(length: number): void {
    this.checkSize(length);
    // Pages that are never written take no memory, so it grows in large steps.
    const capacity = Math.min(ALLOWANCE, Math.max(this.#capacity * 8, 2 ** Math.ceil(Math.log2(length))));
    const shared = borrowBuffer(capacity);
    if (shared !== undefined) this.#replace(shared, shared.byteLength - 4);
    else {
      // The garbage collector counts all of this one, written or not.
      const least = Math.min(ALLOWANCE, (Math.max(length + USUAL_CAPACITY, this.#capacity * 2) + 3) & ~3);
      this.#replace(new ArrayBuffer(least), least);
    }
  }

  #replace(buffer: ArrayBufferLike, capacity: number): void {
    const old = this.bytes;
    this.#use(buffer, capacity);
    copyBytes(old, 0, this.length, this.bytes, 0);
    if (isShared(old.buffer)) returnBuffer(old.buffer);
  }

  #use(buffer: ArrayBufferLike, capacity: number): void {
    this.bytes = Buffer.from(buffer);
    this.words = new Int32Array(buffer);
    this.#view = new DataView(buffer);
    this.#capacity = capacity;
  }
}
