/** How many bytes a value holds, for the windows of streams. */
import { types } from "node:util";

/** The size of the value that this thread last copied, sent or received. The codec counts it anyway, so it is free. */
export const lastCopy = { bytes: 0 };

const PRIMITIVE_BYTES = 8;
/** The most values that `estimateSize` looks at. */
const MOST_VISITS = 64;
const ARRAY_SAMPLES = 4;

let visitsLeft = 0;
/** Estimates for objects with very many keys. Listing the keys takes long, and inputs often share one such object. */
const wideObjects = new WeakMap<object, number>();

/** Call it straight after `value` was copied, sent or received. */
export function sizeOfCopy(value: unknown): number {
  if (typeof value === "string") return value.length;
  return typeof value === "object" && value !== null ? lastCopy.bytes : PRIMITIVE_BYTES;
}

/**
 * For a value that is passed by reference, and so may be anything. It counts the text and buffers near the top of plain
 * data, and runs no getter or proxy of the user's.
 */
export function estimateSize(value: unknown): number {
  visitsLeft = MOST_VISITS;
  try {
    return estimate(value, 3);
  } catch {
    // A DataView has no length once its buffer has been moved.
    return PRIMITIVE_BYTES;
  }
}

function estimate(value: unknown, levels: number): number {
  if (typeof value === "string") return value.length;
  if (typeof value !== "object" || value === null) return PRIMITIVE_BYTES;
  if (ArrayBuffer.isView(value)) return value.byteLength;
  if (levels === 0 || types.isProxy(value)) return PRIMITIVE_BYTES;
  if (Array.isArray(value)) return estimateArray(value, levels);
  if (Object.getPrototypeOf(value) !== Object.prototype)
    return types.isArrayBuffer(value) ? value.byteLength : PRIMITIVE_BYTES;
  return wideObjects.get(value) ?? estimateRecord(value, levels);
}

function estimateRecord(record: object, levels: number): number {
  const keys = Object.keys(record);
  let bytes = 0;
  for (let i = 0; i < keys.length && visitsLeft-- > 0; i++) bytes += estimateField(record, keys[i], levels);
  if (keys.length > MOST_VISITS) wideObjects.set(record, bytes);
  return bytes;
}

function estimateArray(array: unknown[], levels: number): number {
  const samples = Math.min(ARRAY_SAMPLES, array.length);
  let bytes = 0;
  for (let sample = 0; sample < samples; sample++)
    bytes += estimateField(array, Math.floor((sample * array.length) / samples), levels);
  return samples === 0 ? 0 : Math.round((bytes * array.length) / samples);
}

function estimateField(owner: object, key: PropertyKey, levels: number): number {
  return estimate(Object.getOwnPropertyDescriptor(owner, key)?.value, levels - 1);
}
