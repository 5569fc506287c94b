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
} as const;

export const MAX_MESSAGE_BYTES: number = 256 * 1024 * 1024;
export const MAX_DEPTH = 2000;

/** Strings that a channel remembers. When it is full it starts over, so new keys cannot grow it. */
export const DICTIONARY_SIZE = 4096;

/** From this size, bytes and strings are cheaper to attach than to push through a ring. */
export const ATTACH_FROM_BYTES: number = 8 * 1024;

/** Sets an own field, even one called `__proto__`. */
export function setField(object: object, key: string, value: unknown): void {
  if (key === "__proto__") {
    Object.defineProperty(object, key, { value, writable: true, enumerable: true, configurable: true });
  } else {
    (object as Record<string, unknown>)[key] = value;
  }
}

/** An array's elements, or undefined if it has holes or named fields. */
export function denseElements(array: readonly unknown[]): unknown[] | undefined {
  const values = Object.values(array);
  if (values.length !== array.length) return undefined;
  // Holes and named fields could cancel out in the count.
  for (let i = 0; i < values.length; i++) if (!(i in array)) return undefined;
  return values;
}

/** Unlike `instanceof`, this also knows a buffer of another `vm` context, which is what a test under Jest receives. */
export function isShared(buffer: ArrayBufferLike): buffer is SharedArrayBuffer {
  return buffer[Symbol.toStringTag] === "SharedArrayBuffer";
}
