/**
 * The byte format. A value is one tag byte and then what the tag's comment says; counts and lengths
 * are 32-bit little-endian. Every object takes the next number in the order it is met, and meeting it
 * again writes a `Seen` with that number, which keeps cycles and shared references.
 */
export const Tag = {
  Undefined: 0,
  Null: 1,
  False: 2,
  True: 3,
  Int32: 4,
  Float64: 5,
  /** Its digits, as a string. */
  BigInt: 6,
  /** Length, then one byte a character. */
  Latin1: 7,
  /** Length, then two bytes a character. UTF-8 would lose lone surrogates. */
  Utf16: 8,
  /** A 16-bit dictionary slot, then the string to put there. */
  NewWord: 9,
  /** A 16-bit dictionary slot. */
  Word: 10,
  /** The number of an earlier object. */
  Seen: 11,
  /** Key and value, until `End`. */
  Object: 12,
  End: 13,
  /** Count, then the elements. */
  Array: 14,
  /** An array with holes or named fields: length, then as `Object`. */
  SparseArray: 15,
  /** Key and value, until `End`. */
  Map: 16,
  /** Values, until `End`. */
  Set: 17,
  /** Its time. */
  Date: 18,
  /** Source and flags. */
  RegExp: 19,
  /** The primitive inside. */
  Boxed: 20,
  /** Length, then the bytes. */
  ArrayBuffer: 21,
  /** Length, then the bytes. */
  Buffer: 22,
  /** Type name, byte offset, length, then the buffer beneath. */
  View: 23,
  /** Class key, name, message, then key, enumerable and value, until `End`. */
  Error: 24,
  /** Its key; between nodes, its alias. */
  Definition: 25,
  /** The index of an object that travels beside the bytes, by structured clone. */
  Attachment: 26,
  /** The same for a long string. */
  AttachedString: 27,
  // The first release does not know the tags from here on, so they never go to another node.
  /** A 16-bit dictionary slot and a count of keys; the keys, to put in that slot; then as `Shaped`. */
  NewShape: 28,
  /** A 16-bit dictionary slot, then a value for each of its keys. */
  Shaped: 29,
  /** In place of a value of a shaped record, whose field a getter has deleted. */
  Absent: 30,
  /** An array: count, then four bytes each. */
  Int32s: 31,
  /** An array: count, then eight bytes each. */
  Float64s: 32,
} as const;

export const MAX_MESSAGE_BYTES: number = 256 * 1024 * 1024;
export const MAX_DEPTH = 2000;

/** How many strings a channel remembers, and how many lists of keys. */
export const DICTIONARY_SIZE = 4096;

/** From this size, bytes and strings may travel beside the encoded value, which saves a copy. */
export const ATTACH_FROM_BYTES: number = 8 * 1024;

/** Sets an own field, even one called `__proto__`. */
export function setField(object: object, key: string, value: unknown): void {
  if (key === "__proto__") {
    Object.defineProperty(object, key, { value, writable: true, enumerable: true, configurable: true });
  } else {
    (object as Record<string, unknown>)[key] = value;
  }
}

/** Unlike `instanceof`, this also knows a buffer of another `vm` context, which is what a test under Jest receives. */
export function isShared(buffer: ArrayBufferLike): buffer is SharedArrayBuffer {
  return buffer[Symbol.toStringTag] === "SharedArrayBuffer";
}

/** V8 copies shared memory by atomic steps, a byte at a time if the two sides are not aligned. Node's `fill` does not. */
export function copyBytes(source: Uint8Array, start: number, end: number, target: Buffer, at: number): void {
  const part = new Uint8Array(source.buffer, source.byteOffset + start, end - start);
  if (part.length < 256) target.set(part, at);
  else target.fill(part, at, at + part.length);
}

/** From this length, V8 makes a part of a string a slice that refers to the whole. */
export const SHORTEST_SLICE = 13;

/** A guess at whether a string is a pid, by its length and first character. A wrong guess costs only speed. */
export function mayBePid(length: number, firstCode: number): boolean {
  return firstCode === 0x3c && length >= SHORTEST_SLICE && length < 64;
}
