/**
 * The content of one entry, in this thread's own memory: a key and then a value, as 32-bit words.
 *
 * Trees of plain data have a format of their own here, since the codec is only fast with a dictionary, which an entry
 * cannot have. Everything else goes through the codec. Each value begins with a word that has a `Kind` in its low bits,
 * and above them what the kind's comment says.
 */

import { denseElements } from "../codec/arrays.ts";
import { hasWideCharacters } from "../codec/byte-writer.ts";
import { Encoder } from "../codec/encoder.ts";

import { SeenObjects } from "../codec/seen-objects.ts";
import { compiledShapeOf, type Shape } from "../codec/shapes.ts";
import { isMarkedToMove, isMoveOnly, noteMoved } from "../codec/transfer.ts";
import { failure } from "../errors/hornbeam-error.ts";

export const Kind = {
  /** The number itself. */
  SmallInteger: 0,
  /** Its index in `CONSTANTS`, or `FLOAT`, which two words follow. */
  Constant: 1,
  /** The length, up to the end of the first byte. One byte a character follows, starting in this same word. */
  ShortText: 2,
  /** The length. Four characters to a word follow. */
  Latin1: 3,
  /** The length. Two characters to a word follow. */
  Utf16: 4,
  /** The length. The elements follow. */
  Array: 5,
  /** The number of words that its names take. They follow, as strings, and then its values. */
  Record: 6,
  /** The number of bytes that the codec wrote. They follow. */
  Encoded: 7,
} as const;

export const KIND_BITS = 3;
export const CONSTANTS: readonly unknown[] = [undefined, null, false, true, NaN];
export const FLOAT = 5;

/** The most that the first byte of a `ShortText` can count. */
const LONGEST_SHORT_TEXT = 31;
const USUAL_WORDS = 4096;
// The plain format stops well short of the limits of a message, so that the codec alone enforces them.
const PLAIN_DEPTH = 100;
const PLAIN_WORDS = 16 * 1024 * 1024;

const { hasOwnProperty: hasOwn } = Object.prototype;
export const float: Float64Array = new Float64Array(1);
export const floatHalves: Int32Array = new Int32Array(float.buffer);
const namesOfShapes = new WeakMap<Shape, Int32Array>();
const spare: Image[] = [];

export class Image {
  words: Int32Array = new Int32Array(USUAL_WORDS);
  /** The same memory. */
  bytes: Buffer = Buffer.from(this.words.buffer);
  length = 0;
  keyLength = 0;
  hash = 0;
  readonly #seen = new SeenObjects();

  /** Each operation borrows one, because a getter in a value may use a table too. After a throw it need not be released. */
  static borrow(): Image {
    return spare.pop() ?? new Image();
  }

  release(): void {
    if (this.words.length === USUAL_WORDS) spare.push(this);
  }

  /** Appends `count` words, and returns where they start. It may replace `words`. */
  claim(count: number): number {
    const at = this.length;
    if (at + count > this.words.length) this.#grow(at + count);
    this.length = at + count;
    return at;
  }

  /** Starts over with this key. As in a Map, -0 is 0, and there is one NaN. */
  writeKey(key: string | number, seed: number): void {
    this.length = 0;
    if (typeof key === "string") this.#string(key);
    else if (Number.isNaN(key)) this.#push(Kind.Constant, CONSTANTS.findIndex(Number.isNaN));
    else this.#number(key + 0);
    const { words, length } = this;
    let hash = seed;
    for (let index = 0; index < length; index++) {
      hash = Math.imul(hash ^ words[index], 0x2c1b3c6d);
      hash = Math.imul(hash ^ (hash >>> 15), 0x297a2d39);
      hash ^= hash >>> 16;
    }
    this.keyLength = length;
    this.hash = hash;
  }

  /** Puts this value after the key. Throws as a message would. */
  writeValue(value: unknown): void {
    this.length = this.keyLength;
    const isPlain = this.#plain(value, 0);
    if (this.#seen.size > 0) this.#seen.truncate(0);
    if (isPlain) return;
    this.length = this.keyLength;
    this.#encode(value);
  }

  writeNumber(value: number): void {
    this.length = this.keyLength;
    this.#number(value);
  }

  #plain(value: unknown, depth: number): boolean {
    if (typeof value === "number") this.#number(value);
    else if (typeof value === "string") {
      if (this.length + value.length > PLAIN_WORDS) return false;
      this.#string(value);
    } else if (typeof value === "boolean") this.#push(Kind.Constant, value ? 3 : 2);
    else if (value === undefined || value === null) this.#push(Kind.Constant, value === null ? 1 : 0);
    else {
      if (typeof value !== "object" || depth > PLAIN_DEPTH || this.length > PLAIN_WORDS) return false;
      // The root is not added to `seen`, which spares flat values the work. A cycle through it is caught one lap later.
      if (depth > 0 && this.#seen.visit(value) >= 0) return false;
      if (Array.isArray(value)) return this.#array(value, depth + 1);
      return Object.getPrototypeOf(value) === Object.prototype && this.#record(value, depth + 1);
    }
    return true;
  }

  #array(array: unknown[], depth: number): boolean {
    const elements = denseElements(array);
    if (elements === undefined || elements.length > PLAIN_WORDS) return false;
    this.#push(Kind.Array, elements.length);
    for (let index = 0; index < elements.length; index++)
      if (!this.#plain(elements[index], depth)) return false;
    return true;
  }

  #record(record: object, depth: number): boolean {
    const shape = compiledShapeOf(record);
    let count = shape === undefined ? this.#names(Object.keys(record)) : this.#knownNames(shape);
    for (const name in record) {
      // V8 removes this exact form of the test inside for-in; `Object.hasOwn` stays a call.
      if (!hasOwn.call(record, name)) continue;
      const value = (record as Record<string, unknown>)[name];
      if (typeof value === "number") this.#number(value);
      else if (!this.#plain(value, depth)) return false;
      count--;
    }
    // A getter may have deleted a later field.
    return count === 0;
  }

  /** Begins a record, and returns how many values must follow, or -1 if it is too large. */
  #names(names: readonly string[]): number {
    const start = this.claim(1);
    for (const name of names) if (!this.#plain(name, 0)) return -1;
    this.words[start] = ((this.length - start - 1) << KIND_BITS) | Kind.Record;
    return names.length;
  }

  /** The same for a record of a common shape, whose names are copied as words instead of character by character. */
  #knownNames(shape: Shape): number {
    const known = namesOfShapes.get(shape);
    const start = this.length;
    if (known === undefined) {
      const count = this.#names(shape.keys);
      if (count >= 0) namesOfShapes.set(shape, this.words.slice(start, this.length));
      return count;
    }
    this.claim(known.length);
    const { words } = this;
    for (let index = 0; index < known.length; index++) words[start + index] = known[index];
    return shape.keys.length;
  }

  #number(value: number): void {
    if ((value << KIND_BITS) >> KIND_BITS === value && (value !== 0 || 1 / value > 0)) {
      this.#push(Kind.SmallInteger, value);
      return;
    }
    const at = this.claim(3);
    float[0] = value;
    this.words[at] = (FLOAT << KIND_BITS) | Kind.Constant;
    this.words[at + 1] = floatHalves[0];
    this.words[at + 2] = floatHalves[1];
  }

  /** Unused bytes of the last word are 0, so that equal strings have equal words. */
  #string(text: string): void {
    if (text.length > LONGEST_SHORT_TEXT || !this.#shortText(text)) this.#longText(text);
  }

  /** Writes nothing, and returns false, if some character needs two bytes. */
  #shortText(text: string): boolean {
    const { length } = text;
    const start = this.claim((length >> 2) + 1);
    const { words } = this;
    let all = 0;
    let word = (length << KIND_BITS) | Kind.ShortText;
    for (let byte = 1; byte <= length; byte++) {
      const code = text.charCodeAt(byte - 1);
      all |= code;
      if ((byte & 3) === 0) {
        words[start + (byte >> 2) - 1] = word;
        word = code;
      } else word |= code << ((byte & 3) << 3);
    }
    words[start + (length >> 2)] = word;
    if (all > 0xff) this.length = start;
    return all <= 0xff;
  }

  #longText(text: string): void {
    const isWide = hasWideCharacters(text);
    this.#push(isWide ? Kind.Utf16 : Kind.Latin1, text.length);
    const at = this.claim(isWide ? (text.length + 1) >> 1 : (text.length + 3) >> 2);
    this.words[this.length - 1] = 0;
    this.bytes.write(text, at * 4, isWide ? "utf16le" : "latin1");
  }

  #encode(value: unknown): void {
    const encoder = Encoder.borrow(undefined, "thread", "everything");
    try {
      encoder.write(value, "value");
      const attachments = encoder.attachments as object[];
      if (attachments.some(isMarkedToMove) && !attachments.some(isMoveOnly)) {
        // There is no thread for a buffer to move to, so it is copied.
        attachments.forEach(noteMoved);
        this.#encode(value);
        return;
      }
      if (attachments.length > 0) throw unstorable(attachments[0]);
      const { bytes, length } = encoder.out;
      this.#push(Kind.Encoded, length);
      const at = this.claim((length + 3) >> 2);
      this.words[this.length - 1] = 0;
      bytes.copy(this.bytes, at * 4, 0, length);
    } finally {
      encoder.release();
    }
  }

  #push(kind: number, detail: number): void {
    const at = this.claim(1);
    this.words[at] = (detail << KIND_BITS) | kind;
  }

  #grow(length: number): void {
    const words = new Int32Array(Math.max(length, this.words.length * 2));
    words.set(this.words.subarray(0, this.length));
    this.words = words;
    this.bytes = Buffer.from(words.buffer);
  }
}

function unstorable(object: object): Error {
  const isResizable = object instanceof ArrayBuffer || ArrayBuffer.isView(object);
  const what = isResizable ? "a resizable buffer" : `a ${object.constructor?.name || "built-in object"}`;
  return failure(
    "not_copyable",
    `value holds ${what}, which a table cannot keep, as it is more than its bytes. Store plain data, or a Buffer.`,
  );
}
