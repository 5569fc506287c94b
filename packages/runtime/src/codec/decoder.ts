import { types } from "node:util";
import { definitionByKey } from "../definition/definition.ts";
import { createError } from "./error-classes.ts";
import {
  ATTACH_FROM_BYTES,
  copyBytes,
  DICTIONARY_SIZE,
  MAX_DEPTH,
  mayBePid,
  setField,
  Tag,
} from "./format.ts";
import { noteReceived } from "./received.ts";
import { RecordReader, type ValueSource } from "./record-reader.ts";

type ViewConstructor = new (buffer: ArrayBuffer, offset: number, length: number) => object;

const VIEW_TYPE = /^(?:(?:Big)?(?:Int|Uint|Float)\d+(?:Clamped)?Array|DataView)$/;
const NOTHING: readonly unknown[] = [];
const NO_BYTES = Buffer.alloc(0);
const NO_VIEW = new DataView(NO_BYTES.buffer);

const ABSENT = Symbol("absent");
/**
 * Making a string costs a call into Node, so this many bytes are made into one, and short strings are cut from it. Such
 * a string keeps the whole alive, which is why it is no longer.
 */
const TEXT_WINDOW = 512;

/**
 * The latest buffer of middling size that this thread has decoded. It is held only so that it survives the next garbage
 * collection. When all such buffers die at once, glibc returns their memory to the kernel, and faulting it in again
 * costs more than the copying. The latest one is mostly at the top of glibc's heap, which prevents that.
 */
const held: { buffer: Buffer | undefined } = { buffer: undefined };
const LARGEST_HELD_BYTES = 1024 * 1024;

function malformed(problem: string): Error {
  return new Error(`Malformed message: ${problem}`);
}

/** Reads what an `Encoder` wrote. It trusts no length: bad bytes throw before anything large is made. */
export class Decoder implements ValueSource {
  #bytes: Buffer = NO_BYTES;
  #view: DataView = NO_VIEW;
  #position = 0;
  #end = 0;
  #attachments = NOTHING;
  readonly #dictionary: string[] = [];
  readonly #shapes: RecordReader[] = [];
  #window = "";
  #windowStart = 0;
  #windowEnd = 0;
  /** How many `ABSENT` values have been read and not yet taken out of their records. */
  #absences = 0;
  #seen: unknown[] = [];
  #seenCount = 0;
  readonly #definitionOf: (word: string) => object;

  constructor(definitionOf: (word: string) => object = definitionByKey) {
    this.#definitionOf = definitionOf;
  }

  get isAtEnd(): boolean {
    return this.#position === this.#end;
  }

  /** Points the decoder at one message. `bytes` must start at the start of its buffer. */
  open(bytes: Buffer, start: number, end: number, attachments: readonly unknown[] = NOTHING): void {
    if (bytes !== this.#bytes) {
      this.#bytes = bytes;
      this.#view = new DataView(bytes.buffer);
    }
    this.#position = start;
    this.#end = end;
    this.#windowEnd = this.#absences = 0;
    this.#attachments = attachments;
  }

  /** Lets go of a message that may be large. */
  close(): void {
    this.#attachments = NOTHING;
    this.#bytes = NO_BYTES;
    this.#view = NO_VIEW;
  }

  /** The next value. */
  read(): unknown {
    const value = this.value(0);
    if (this.#seenCount > 64) this.#seen = [];
    else for (let i = 0; i < this.#seenCount; i++) this.#seen[i] = undefined;
    this.#seenCount = 0;
    if (this.#absences !== 0) throw malformed("a field is missing outside a record");
    return value;
  }

  /** The next byte, for a frame's own header. */
  byte(): number {
    return this.#bytes[this.#take(1)];
  }

  /** Moves past `count` bytes and returns where they start. */
  #take(count: number): number {
    const at = this.#position;
    if (count > this.#end - at) throw malformed("it ends too soon");
    this.#position = at + count;
    return at;
  }

  #count(): number {
    return this.#view.getUint32(this.#take(4), true);
  }

  #atEnd(): boolean {
    if (this.#bytes[this.#position] !== Tag.End) return false;
    this.#take(1);
    return true;
  }

  keep<T>(object: T): T {
    this.#seen[this.#seenCount++] = object;
    return object;
  }

  value(depth: number): unknown {
    const tag = this.#bytes[this.#take(1)];
    switch (tag) {
      case Tag.Undefined:
        return undefined;
      case Tag.Int32:
        return this.#view.getInt32(this.#take(4), true);
      case Tag.Word:
      case Tag.NewWord:
      case Tag.Latin1:
      case Tag.Utf16:
      case Tag.AttachedString:
        return this.#stringOf(tag);
      case Tag.Float64:
        return this.#view.getFloat64(this.#take(8), true);
      case Tag.Null:
        return null;
      case Tag.False:
        return false;
      case Tag.True:
        return true;
      case Tag.BigInt:
        return BigInt(this.#string());
      case Tag.Seen:
        return this.#element(this.#seen, this.#count());
      default:
        // This allows one level more than the encoder does, for the buffer beneath a view.
        if (depth > MAX_DEPTH) throw malformed("it is nested too deeply");
        if (tag === Tag.Shaped) return this.#shaped(this.#element(this.#shapes, this.#slot()), depth + 1);
        // These can be nested most deeply, so they are spared the large stack frame of `#instance`.
        if (tag === Tag.Array) return this.#array(depth + 1);
        if (tag === Tag.Object) return this.#fields(this.keep({}), depth + 1);
        if (tag === Tag.SparseArray) return this.#sparseArray(this.#count(), depth + 1);
        return this.#instance(tag, depth + 1);
    }
  }

  #element<T>(list: readonly T[], index: number): T {
    const element = list[index];
    if (element === undefined) throw malformed("it refers to something that it lacks");
    return element;
  }

  #string(): string {
    return this.#stringOf(this.#bytes[this.#take(1)]);
  }

  #slot(): number {
    const slot = this.#view.getUint16(this.#take(2), true);
    if (slot >= DICTIONARY_SIZE) throw malformed("it refers to something that it lacks");
    return slot;
  }

  #stringOf(tag: number): string {
    if (tag === Tag.Latin1) return this.#latin1(this.#count());
    if (tag !== Tag.Word && tag !== Tag.NewWord) return this.#text(tag);
    const slot = this.#slot();
    if (tag === Tag.NewWord) this.#dictionary[slot] = this.#text(this.byte());
    return this.#element(this.#dictionary, slot);
  }

  #latin1(length: number): string {
    const at = this.#take(length);
    // A pid is kept for long and compared often, and V8 compares a string that was cut from another slowly.
    if (mayBePid(length, this.#bytes[at])) return this.#bytes.toString("latin1", at, at + length);
    if (at + length > this.#windowEnd) {
      if (length > TEXT_WINDOW / 4) return this.#bytes.toString("latin1", at, at + length);
      this.#windowStart = at;
      this.#windowEnd = Math.min(this.#end, at + TEXT_WINDOW);
      this.#window = this.#bytes.toString("latin1", at, this.#windowEnd);
    }
    return this.#window.substring(at - this.#windowStart, at - this.#windowStart + length);
  }

  /** A string that keeps no other alive. */
  #text(tag: number): string {
    const length = this.#count();
    if (tag === Tag.Latin1) return this.#bytes.toString("latin1", this.#take(length), this.#position);
    if (tag === Tag.Utf16) return this.#bytes.toString("utf16le", this.#take(length * 2), this.#position);
    if (tag === Tag.AttachedString) return String(this.#element(this.#attachments, length));
    throw malformed("a string is missing");
  }

  #newShape(): RecordReader {
    const slot = this.#slot();
    const keys: string[] = [];
    for (let count = this.byte(); count > 0; count--) keys.push(this.#string());
    this.#shapes[slot] = RecordReader.for(keys);
    return this.#shapes[slot];
  }

  #shaped(reader: RecordReader, depth: number): object {
    const absences = this.#absences;
    const record = reader.read(this, depth) as Record<string, unknown>;
    if (this.#absences === absences) return record;
    for (const key of reader.keys) if (record[key] === ABSENT && delete record[key]) this.#absences--;
    return record;
  }

  #numbers(size: 4 | 8): number[] {
    const count = this.#count();
    const at = this.#take(count * size);
    const view = this.#view;
    // Two loops, each with an array of its own, so that V8 keeps small integers as such.
    if (size === 4) {
      const integers: number[] = new Array(count);
      for (let i = 0; i < count; i++) integers[i] = view.getInt32(at + i * 4, true);
      return integers;
    }
    const floats: number[] = new Array(count);
    for (let i = 0; i < count; i++) floats[i] = view.getFloat64(at + i * 8, true);
    return floats;
  }

  #fields<T extends object>(object: T, depth: number): T {
    while (!this.#atEnd()) setField(object, this.#string(), this.value(depth));
    return object;
  }

  #array(depth: number): unknown[] {
    const array = this.keep<unknown[]>([]);
    for (let count = this.#count(); count > 0; count--) array.push(this.value(depth));
    return array;
  }

  #instance(tag: number, depth: number): unknown {
    switch (tag) {
      case Tag.NewShape:
        return this.#shaped(this.#newShape(), depth);
      case Tag.Absent:
        this.#absences++;
        return ABSENT;
      case Tag.Int32s:
      case Tag.Float64s:
        return this.keep(this.#numbers(tag === Tag.Int32s ? 4 : 8));

      case Tag.Map: {
        const map = this.keep(new Map());
        while (!this.#atEnd()) map.set(this.value(depth), this.value(depth));
        return map;
      }
      case Tag.Set: {
        const set = this.keep(new Set());
        while (!this.#atEnd()) set.add(this.value(depth));
        return set;
      }
      case Tag.Date:
        return this.keep(new Date(this.#view.getFloat64(this.#take(8), true)));
      case Tag.RegExp:
        return this.keep(new RegExp(this.#string(), this.#string()));
      case Tag.Boxed:
        return this.keep(Object(this.value(depth)));
      case Tag.ArrayBuffer:
        return this.keep(this.#raw(Buffer.allocUnsafeSlow).buffer);
      case Tag.Buffer:
        return this.keep(this.#raw(Buffer.allocUnsafe));
      case Tag.View:
        return this.#arrayView(depth);
      case Tag.Error:
        return this.#error(depth);
      case Tag.Definition:
        return this.keep(this.#definitionOf(this.#string()));
      case Tag.Attachment:
        return this.keep(this.#attachment());
      default:
        throw malformed(`tag ${tag} is unknown`);
    }
  }

  #attachment(): unknown {
    const attachment = this.#element(this.#attachments, this.#count());
    noteReceived(attachment);
    return attachment;
  }

  #sparseArray(length: number, depth: number): unknown[] {
    const array = this.keep<unknown[]>([]);
    // Setting a far index makes V8 keep a table of elements, whereas setting `length` could reserve 256 MiB.
    if (length > 0) {
      array[length - 1] = undefined;
      delete array[length - 1];
    }
    while (!this.#atEnd()) {
      const key = this.#string();
      if (key === "length") throw malformed("an array has two lengths");
      setField(array, key, this.value(depth));
    }
    return array;
  }

  #raw(allocate: (length: number) => Buffer): Buffer {
    const length = this.#count();
    const at = this.#take(length);
    const bytes = allocate(length);
    if (length >= ATTACH_FROM_BYTES && length <= LARGEST_HELD_BYTES) held.buffer = bytes;
    copyBytes(this.#bytes, at, at + length, bytes, 0);
    return bytes;
  }

  #arrayView(depth: number): object {
    // The view was numbered before its buffer, but can only be made after it.
    const number = this.#seenCount;
    this.keep(undefined);
    const type = this.#string();
    const offset = this.value(depth) as number;
    const length = this.value(depth) as number;
    const buffer = this.value(depth);
    if (!(buffer instanceof ArrayBuffer || types.isAnyArrayBuffer(buffer))) {
      throw malformed("a view has no buffer");
    }
    if (type !== "Buffer" && !VIEW_TYPE.test(type)) throw malformed("a view has an unknown type");
    const view =
      type === "Buffer"
        ? Buffer.from(buffer, offset, length)
        : new (Reflect.get(globalThis, type) as ViewConstructor)(buffer as ArrayBuffer, offset, length);
    this.#seen[number] = view;
    return view;
  }

  #error(depth: number): Error {
    const error = this.keep(createError(this.#string(), this.#string(), this.#string()));
    while (!this.#atEnd()) {
      const key = this.#string();
      const enumerable = this.value(depth) === true;
      const value = this.value(depth);
      Object.defineProperty(error, key, { value, enumerable, writable: true, configurable: true });
    }
    return error;
  }
}
