import type { Transferable } from "node:worker_threads";
import { Definition } from "../definition/definition.ts";
import { describe, failure } from "../errors/hornbeam-error.ts";
import { denseElements, isInt32, isLongAndDense } from "./arrays.ts";
import { ByteWriter, hasWideCharacters } from "./byte-writer.ts";
import { classify, type Species } from "./classify.ts";
import { addEntry, type Dictionary } from "./dictionary.ts";
import { classKeyOf, withoutModule } from "./error-classes.ts";
import { ATTACH_FROM_BYTES, isShared, MAX_DEPTH, mayBePid, SHORTEST_SLICE, Tag } from "./format.ts";
import { Refusal } from "./refusal.ts";
import { SeenObjects } from "./seen-objects.ts";
import { MOST_KEYS, type Shape, shapeOf } from "./shapes.ts";
import { isMarkedToMove, noteMoved } from "./transfer.ts";

/**
 * How far the bytes go. A value for another node is checked on its way to the "gateway", so that its sender gets the
 * error if it cannot leave this node. On the "wire" there are no attachments, and no paths of this machine.
 */
export type Reach = "thread" | "gateway" | "wire";

/** Which long strings and buffers go into the bytes, rather than beside them. */
export type Inlines = "nothing" | "text" | "everything";

/** Tags and pids come early in a message. The strings after these are data, and not worth looking up. */
const WORDS_PER_VALUE = 8;
const spare: Encoder[] = [];

/** A Map, Set or error takes several times the stack of an object, so it counts as this many levels more. */
const HEAVY = 3;
/** Reading a record by its shape also takes more stack, so deeper records are written with their keys. */
const DEEPEST_SHAPE = 100;

/**
 * Turns values into bytes, plus attachments for what only a structured clone can carry.
 *
 * A dictionary runs ahead of its reader while a message is being written. If the message is then not
 * sent, clear the dictionary: later messages define their words again, and the two sides agree.
 */
export class Encoder {
  readonly out: ByteWriter = new ByteWriter();
  attachments: unknown[] = [];
  /** The attachments to move. Nothing is detached until the whole message has been accepted. */
  #moves: Transferable[] = [];
  readonly #seen = new SeenObjects();
  #dictionary: Dictionary | undefined;
  #reach: Reach = "thread";
  #inlines: Inlines = "nothing";
  #wordsLeft = 0;

  /** Each message borrows an encoder, because a getter in one message may send another. */
  static borrow(
    dictionary?: Dictionary,
    reach: Reach = "thread",
    inlines: Inlines = reach === "wire" ? "everything" : "nothing",
  ): Encoder {
    const encoder = spare.pop() ?? new Encoder();
    encoder.#dictionary = dictionary;
    encoder.#reach = reach;
    encoder.#inlines = inlines;
    return encoder;
  }

  release(): void {
    this.out.reset();
    this.#dictionary = undefined;
    if (this.attachments.length > 0) {
      this.attachments = [];
      this.#moves = [];
    }
    spare.push(this);
  }

  /** Appends one value. `root` starts the path in an error, as in `message.rows[1]`. */
  write(value: unknown, root: string): void {
    try {
      this.#wordsLeft = WORDS_PER_VALUE;
      this.#value(value, 0);
      if (this.out.attached > 0) this.out.checkSize(this.out.length);
    } catch (caught) {
      throw caught instanceof Refusal ? caught.toError(root) : caught;
    } finally {
      if (this.#seen.size > 0) this.#seen.truncate(0);
    }
  }

  /** The bytes written so far, with those that go beside them. */
  get size(): number {
    return this.out.length + this.out.attached;
  }

  /** Hands the attachments to Node's structured clone, by way of `clone`. */
  ship<T>(root: string, clone: (attachments: unknown[], moves: Transferable[]) => T): T {
    try {
      const result = clone(this.attachments, this.#moves);
      this.#moves.forEach(noteMoved);
      return result;
    } catch (cause) {
      throw failure("not_copyable", `${root} cannot be copied: ${describe(cause)}`, { cause });
    }
  }

  #value(value: unknown, depth: number): void {
    if (typeof value === "number") this.#number(value);
    else if (typeof value === "string") this.#string(value);
    else if (value === undefined) this.out.tag(Tag.Undefined);
    else if (value === null) this.out.tag(Tag.Null);
    else if (typeof value === "object") this.#object(value, depth + 1);
    else if (typeof value === "boolean") this.out.tag(value ? Tag.True : Tag.False);
    else if (typeof value === "bigint") {
      this.out.tag(Tag.BigInt);
      this.#text(value.toString());
    } else if (value instanceof Definition) this.#object(value, depth + 1);
    else throw Refusal.uncopyable(`a ${typeof value}`);
  }

  #number(value: number): void {
    if (isInt32(value)) this.out.tagInt32(Tag.Int32, value);
    else this.out.tagFloat64(Tag.Float64, value);
  }

  #string(value: string): void {
    const dictionary = this.#dictionary;
    const { length } = value;
    // Text other than a pid may be a slice that would keep a far larger string alive in the dictionary.
    const isShort = length < SHORTEST_SLICE || mayBePid(length, value.charCodeAt(0));
    if (isShort && dictionary !== undefined && this.#wordsLeft-- > 0) {
      const slot = dictionary.words.get(value);
      if (slot !== undefined) {
        this.out.tagUint16(Tag.Word, slot);
        return;
      }
      if (dictionary.isRepeat(value)) this.out.tagUint16(Tag.NewWord, addEntry(dictionary.words, value));
    }
    this.#text(value);
  }

  /** Appends a string that is likely to come again. */
  word(word: string): void {
    const words = this.#dictionary?.words;
    if (words !== undefined && word.length <= 1024) {
      const slot = words.get(word);
      if (slot !== undefined) {
        this.out.tagUint16(Tag.Word, slot);
        return;
      }
      this.out.tagUint16(Tag.NewWord, addEntry(words, word));
    }
    this.#text(word);
  }

  #text(text: string): void {
    const { out } = this;
    if (text.length >= ATTACH_FROM_BYTES && this.#inlines === "nothing") {
      out.countAttached(hasWideCharacters(text) ? text.length * 2 : text.length);
      this.#attach(Tag.AttachedString, text);
      return;
    }
    const start = out.length;
    out.tagInt32(Tag.Latin1, text.length);
    if (out.latin1(text)) return;
    out.bytes[start] = Tag.Utf16;
    out.utf16(text);
  }

  #object(value: object, depth: number): void {
    const number = this.#seen.visit(value);
    if (number >= 0) this.out.tagInt32(Tag.Seen, number);
    else if (depth > MAX_DEPTH)
      throw Refusal.overLimit("is nested deeper than the limit of 2,000. Flatten it.");
    else if (Array.isArray(value)) this.#array(value, depth);
    else if (Object.getPrototypeOf(value) === Object.prototype) this.#fields(value, depth);
    else if (value instanceof Definition) this.#definition(value);
    else {
      const species = classify(value);
      if (species === "record") this.#fields(value, depth);
      else this.#builtIn(value, species, depth);
    }
  }

  /** Returns whether the keys are now known to the reader, so that only the values need follow. */
  #beginRecord(keys: string[], depth: number): boolean {
    const shapes = this.#reach === "wire" || depth > DEEPEST_SHAPE ? undefined : this.#dictionary?.shapes;
    const shape = shapes && shapeOf(keys);
    if (shapes === undefined || shape === undefined) this.out.tag(Tag.Object);
    else this.#shape(shapes, shape);
    return shape !== undefined;
  }

  #shape(shapes: Map<Shape, number>, shape: Shape): void {
    const slot = shapes.get(shape);
    this.out.tagUint16(slot === undefined ? Tag.NewShape : Tag.Shaped, slot ?? addEntry(shapes, shape));
    if (slot !== undefined) return;
    this.out.tag(shape.keys.length);
    for (const key of shape.keys) this.#text(key);
  }

  /**
   * Writes a record, or the rest of a sparse array. This and `#array` call `#object` directly, because the deepest
   * message must fit on the stack even while these methods are interpreted, and so have large frames.
   */
  #fields(object: object, depth: number): void {
    const keys = Object.keys(object);
    const writesKeys = Array.isArray(object) || !this.#beginRecord(keys, depth);
    let index = 0;
    try {
      for (; index < keys.length; index++) {
        const key = keys[index];
        const value = (object as Record<string, unknown>)[key];
        if (value === undefined && !Object.hasOwn(object, key)) {
          if (!writesKeys) this.out.tag(Tag.Absent);
          continue;
        }
        // An object with very many keys is a map, whose keys would push everything else out of the dictionary.
        if (writesKeys && keys.length <= MOST_KEYS) this.word(key);
        else if (writesKeys) this.#text(key);
        if (typeof value === "object" && value !== null) this.#object(value, depth + 1);
        else this.#value(value, depth);
      }
    } catch (caught) {
      throw Refusal.viaKey(caught, keys[index]);
    }
    if (writesKeys) this.out.tag(Tag.End);
  }

  #array(array: unknown[], depth: number): void {
    const isLong = isLongAndDense(array);
    if (isLong && this.#reach !== "wire" && typeof array.at(0) === "number" && this.out.numbers(array))
      return;
    const elements = isLong ? array : denseElements(array);
    if (elements === undefined) {
      this.out.tagInt32(Tag.SparseArray, array.length);
      this.#fields(array, depth);
      return;
    }
    const { length } = elements;
    this.out.tagInt32(Tag.Array, length);
    let index = 0;
    try {
      for (; index < length; index++) {
        const value = elements[index];
        if (typeof value === "object" && value !== null) this.#object(value, depth + 1);
        else this.#value(value, depth);
      }
    } catch (caught) {
      throw Refusal.via(caught, `[${index}]`);
    }
  }

  #definition(definition: Definition): void {
    this.out.tag(Tag.Definition);
    this.word(this.#reach === "wire" ? definition.alias : definition.key);
  }

  #builtIn(value: object, species: Exclude<Species, "record">, depth: number): void {
    switch (species) {
      case "view":
        this.#view(value as ArrayBufferView, depth);
        break;
      case "arrayBuffer":
        this.#arrayBuffer(value as ArrayBuffer);
        break;
      case "error":
        this.#error(value as Error, depth + HEAVY);
        break;
      case "map":
        this.#map(value as Map<unknown, unknown>, depth + HEAVY);
        break;
      case "set":
        this.#set(value as Set<unknown>, depth + HEAVY);
        break;
      case "date":
        this.out.tagFloat64(Tag.Date, Date.prototype.getTime.call(value));
        break;
      case "regExp":
        this.out.tag(Tag.RegExp);
        // Clones, here and below, because a subclass can override what the original says of itself.
        for (const part of ["source", "flags"] as const) this.#text(structuredClone(value as RegExp)[part]);
        break;
      case "boxed":
        this.out.tag(Tag.Boxed);
        this.#value(structuredClone(value).valueOf(), depth);
        break;
      case "host":
        this.#attachObject(value);
        break;
      case "moveOnly":
        if (this.#reach === "thread" && !isMarkedToMove(value)) throw Refusal.unmarked(value);
        this.#attachObject(value);
        this.#moves.push(value as Transferable);
        break;
      case "generator":
        throw Refusal.generator();
      case "uncopyable":
        throw Refusal.uncopyable(`an instance of ${value.constructor?.name || "a built-in class"}`);
    }
  }

  #map(map: Map<unknown, unknown>, depth: number): void {
    this.out.tag(Tag.Map);
    for (const [key, value] of Map.prototype.entries.call(map)) {
      let keyWritten = false;
      try {
        this.#value(key, depth);
        keyWritten = true;
        this.#value(value, depth);
      } catch (caught) {
        throw Refusal.via(caught, keyWritten ? `.get(${describe(key)})` : ".keys()");
      }
    }
    this.out.tag(Tag.End);
  }

  #set(set: Set<unknown>, depth: number): void {
    this.out.tag(Tag.Set);
    let index = 0;
    try {
      for (const value of Set.prototype.values.call(set)) {
        this.#value(value, depth);
        index++;
      }
    } catch (caught) {
      throw Refusal.via(caught, `.values()[${index}]`);
    }
    this.out.tag(Tag.End);
  }

  #arrayBuffer(buffer: ArrayBuffer): void {
    if (buffer.byteLength === 0 && isDetached(buffer))
      throw Refusal.uncopyable("a buffer that has been moved");
    const moving = isMarkedToMove(buffer);
    if (moving || (buffer.resizable && this.#reach === "thread")) this.#attachBuffer(buffer, moving);
    else if (this.#attaches(buffer.byteLength)) this.#attachBuffer(buffer.slice(0), true);
    else {
      this.out.tagInt32(Tag.ArrayBuffer, buffer.byteLength);
      this.out.raw(new Uint8Array(buffer));
    }
  }

  #view(view: ArrayBufferView, depth: number): void {
    const { buffer } = view;
    const shared = isShared(buffer);
    if (Buffer.isBuffer(view)) {
      // Unlike a typed array, a Buffer leaves the rest of its memory behind: that may be Node's pool.
      if (shared || isMarkedToMove(buffer) || (view.length === 0 && isDetached(buffer))) {
        this.#window("Buffer", view.byteOffset, view.length, buffer, depth);
      } else if (this.#attaches(view.length)) {
        this.out.checkSize(view.length);
        this.#window("Buffer", 0, view.length, undefined, depth);
        const own = new Uint8Array(view).buffer;
        this.#seen.visit(own);
        this.#attachBuffer(own, true);
      } else {
        this.out.tagInt32(Tag.Buffer, view.length);
        this.out.raw(view);
      }
    } else if (this.#reach === "thread" && (shared ? buffer.growable : (buffer as ArrayBuffer).resizable)) {
      // Only Node can tell whether such a view tracks its buffer's length.
      if (!shared) this.out.countAttached(buffer.byteLength);
      this.#attach(Tag.Attachment, view);
    } else {
      const { [Symbol.toStringTag]: type, length } = view as Uint8Array;
      this.#window(type, view.byteOffset, length ?? view.byteLength, buffer, depth);
    }
  }

  #window(type: string, offset: number, length: number, buffer: object | undefined, depth: number): void {
    this.out.tag(Tag.View);
    this.word(type);
    this.#number(offset);
    this.#number(length);
    if (buffer !== undefined) this.#object(buffer, depth);
  }

  #error(error: Error, depth: number): void {
    this.out.tag(Tag.Error);
    this.word(this.#reach === "wire" ? withoutModule(classKeyOf(error)) : classKeyOf(error));
    this.word(textOf(error, "name"));
    this.#text(textOf(error, "message"));
    const keys = Object.getOwnPropertyNames(error).filter((key) => key !== "stack" && key !== "message");
    for (const key of ["stack", ...keys]) this.#errorField(error, key, depth);
    this.out.tag(Tag.End);
  }

  /** Writes a field, or takes back the attempt: an error that lacks a field beats no error. */
  #errorField(error: Error, key: string, depth: number): void {
    const { length, attached } = this.out;
    const seen = this.#seen.size;
    const attachments = this.attachments.length;
    const moves = this.#moves.length;
    try {
      this.word(key);
      this.#value(Object.prototype.propertyIsEnumerable.call(error, key), depth);
      this.#value(Reflect.get(error, key), depth);
    } catch {
      this.out.length = length;
      this.out.attached = attached;
      this.#seen.truncate(seen);
      this.attachments.length = attachments;
      this.#moves.length = moves;
      this.#dictionary?.clear();
    }
  }

  #attaches(length: number): boolean {
    return length >= ATTACH_FROM_BYTES && this.#inlines !== "everything";
  }

  #attachObject(value: object): void {
    if (this.#reach !== "thread") throw Refusal.bound(`a ${value.constructor?.name || "built-in object"}`);
    this.#attach(Tag.Attachment, value);
  }

  #attachBuffer(buffer: ArrayBuffer, move: boolean): void {
    this.out.countAttached(buffer.byteLength);
    this.#attach(Tag.Attachment, buffer);
    if (move) this.#moves.push(buffer);
  }

  #attach(tag: number, value: unknown): void {
    this.out.tagInt32(tag, this.attachments.push(value) - 1);
  }
}

function textOf(error: Error, key: "name" | "message"): string {
  try {
    return String(error[key]);
  } catch {
    return "";
  }
}

function isDetached(buffer: ArrayBufferLike): boolean {
  try {
    new Uint8Array(buffer);
    return false;
  } catch {
    return true;
  }
}
