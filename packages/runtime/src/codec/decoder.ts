import { types } from "node:util";
import { definitionByKey } from "../definition/definition.ts";
import { createError } from "./error-classes.ts";
import { DICTIONARY_SIZE, MAX_DEPTH, setField, Tag } from "./format.ts";

type ViewConstructor = new (buffer: ArrayBuffer, offset: number, length: number) => object;

const VIEW_TYPE = /^(?:(?:Big)?(?:Int|Uint|Float)\d+(?:Clamped)?Array|DataView)$/;
const NOTHING: readonly unknown[] = [];
const NO_BYTES = Buffer.alloc(0);
const NO_VIEW = new DataView(NO_BYTES.buffer);

function malformed(problem: string): Error {
  return new Error(`Malformed message: ${problem}`);
}

/** Reads what an `Encoder` wrote. It trusts no length: bad bytes throw before anything large is made. */
export class Decoder {
  #bytes: Buffer = NO_BYTES;
  #view: DataView = NO_VIEW;
  #position = 0;
  #end = 0;
  #attachments = NOTHING;
  readonly #dictionary: string[] = [];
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
    const value = this.#value(0);
    if (this.#seenCount > 64) this.#seen = [];
    else for (let i = 0; i < this.#seenCount; i++) this.#seen[i] = undefined;
    this.#seenCount = 0;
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

  #keep<T>(object: T): T {
    this.#seen[this.#seenCount++] = object;
    return object;
  }

  #value(depth: number): unknown {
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
        return tag === Tag.Object ? this.#fields(this.#keep({}), depth + 1) : this.#instance(tag, depth + 1);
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

  #stringOf(tag: number): string {
    if (tag !== Tag.Word && tag !== Tag.NewWord) return this.#text(tag);
    const slot = this.#view.getUint16(this.#take(2), true);
    if (tag === Tag.NewWord && slot < DICTIONARY_SIZE) {
      this.#dictionary[slot] = this.#text(this.#bytes[this.#take(1)]);
    }
    return this.#element(this.#dictionary, slot);
  }

  #text(tag: number): string {
    const length = this.#count();
    if (tag === Tag.Latin1) return this.#bytes.toString("latin1", this.#take(length), this.#position);
    if (tag === Tag.Utf16) return this.#bytes.toString("utf16le", this.#take(length * 2), this.#position);
    if (tag === Tag.AttachedString) return String(this.#element(this.#attachments, length));
    throw malformed("a string is missing");
  }

  #fields<T extends object>(object: T, depth: number): T {
    while (!this.#atEnd()) setField(object, this.#string(), this.#value(depth));
    return object;
  }

  #instance(tag: number, depth: number): unknown {
    switch (tag) {
      case Tag.Array: {
        const array = this.#keep<unknown[]>([]);
        for (let count = this.#count(); count > 0; count--) array.push(this.#value(depth));
        return array;
      }
      case Tag.SparseArray:
        return this.#sparseArray(this.#count(), depth);
      case Tag.Map: {
        const map = this.#keep(new Map());
        while (!this.#atEnd()) map.set(this.#value(depth), this.#value(depth));
        return map;
      }
      case Tag.Set: {
        const set = this.#keep(new Set());
        while (!this.#atEnd()) set.add(this.#value(depth));
        return set;
      }
      case Tag.Date:
        return this.#keep(new Date(this.#view.getFloat64(this.#take(8), true)));
      case Tag.RegExp:
        return this.#keep(new RegExp(this.#string(), this.#string()));
      case Tag.Boxed:
        return this.#keep(Object(this.#value(depth)));
      case Tag.ArrayBuffer:
        return this.#keep(new Uint8Array(this.#raw()).buffer);
      case Tag.Buffer:
        return this.#keep(Buffer.from(this.#raw()));
      case Tag.View:
        return this.#window(depth);
      case Tag.Error:
        return this.#error(depth);
      case Tag.Definition:
        return this.#keep(this.#definitionOf(this.#string()));
      case Tag.Attachment:
        return this.#keep(this.#element(this.#attachments, this.#count()));
      default:
        throw malformed(`tag ${tag} is unknown`);
    }
  }

  #sparseArray(length: number, depth: number): unknown[] {
    const array = this.#keep<unknown[]>([]);
    // Setting a far index makes V8 keep a table of elements, whereas setting `length` could reserve 256 MiB.
    if (length > 0) {
      array[length - 1] = undefined;
      delete array[length - 1];
    }
    while (!this.#atEnd()) {
      const key = this.#string();
      if (key === "length") throw malformed("an array has two lengths");
      setField(array, key, this.#value(depth));
    }
    return array;
  }

  #raw(): Uint8Array {
    const length = this.#count();
    return new Uint8Array(this.#bytes.buffer, this.#take(length), length);
  }

  #window(depth: number): object {
    // The view was numbered before its buffer, but can only be made after it.
    const number = this.#seenCount;
    this.#keep(undefined);
    const type = this.#string();
    const offset = this.#value(depth) as number;
    const length = this.#value(depth) as number;
    const buffer = this.#value(depth);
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
    const error = this.#keep(createError(this.#string(), this.#string(), this.#string()));
    while (!this.#atEnd()) {
      const key = this.#string();
      const enumerable = this.#value(depth) === true;
      const value = this.#value(depth);
      Object.defineProperty(error, key, { value, enumerable, writable: true, configurable: true });
    }
    return error;
  }
}
