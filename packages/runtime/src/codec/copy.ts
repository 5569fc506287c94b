import { Definition } from "../definition/definition.ts";
import { failure } from "../errors/hornbeam-error.ts";
import { isLimited, uninterrupted } from "../scheduler/compute-limit.ts";
import { denseElements } from "./arrays.ts";
import { Decoder } from "./decoder.ts";
import { Encoder } from "./encoder.ts";
import { isShared, setField } from "./format.ts";
import { SeenObjects } from "./seen-objects.ts";
import { compiledShapeOf } from "./shapes.ts";
import { lastCopy } from "./size.ts";
import { isAnyMoveOnlyMarked, isMarkedToMove, isMoveOnly, mark } from "./transfer.ts";

// The direct copy stops well short of the limits, so that the encoder alone enforces them.
const DIRECT_DEPTH = 100;
const DIRECT_BYTES = 64 * 1024 * 1024;
export const SMALL_BYTES: number = 8 * 1024;

const { hasOwnProperty: hasOwn } = Object.prototype;
const decoder = new Decoder();
const seen = new SeenObjects();
let bytesLeft = 0;
let copying = false;

/**
 * Copies a value for a receiver on this thread, with the result that it would have on any other.
 * Trees of plain data are copied directly; everything else goes through the codec and back.
 */
export function copy<T>(value: T, root: string): T {
  return typeof value === "number" || value === undefined ? value : copyAny(value, root);
}

function copyAny<T>(value: T, root: string): T {
  if (isLimited) return uninterrupted(copyAny, value, root);
  // A getter may send a message in the middle of a direct copy. A second direct copy would overwrite `seen` and
  // `bytesLeft`.
  if (copying) return viaCodec(value, root);
  const result = copyWithin(value, DIRECT_BYTES);
  return result === TOO_LARGE ? viaCodec(value, root) : (result as T);
}

/** Like `copy`, for a value that the runtime keeps and sends later. Its move-only objects stay marked for that. */
export function copyToKeep<T>(value: T, root: string): T {
  if (!isAnyMoveOnlyMarked()) return copy(value, root);
  return isLimited ? uninterrupted(copyToKeep<T>, value, root) : viaCodec(value, root, true);
}

/** Whether `value` holds a marked port, web stream or file handle, and so can be sent only once. It moves nothing. */
export function holdsMoveOnly(value: unknown): boolean {
  if (!isAnyMoveOnlyMarked() || typeof value !== "object") return false;
  const encoder = Encoder.borrow();
  try {
    encoder.write(value, "value");
    return encoder.attachments.some(isMoveOnly);
  } catch {
    // It is refused again when it is sent, under its proper name.
    return false;
  } finally {
    encoder.release();
  }
}

/** For a value that `caller` would send more than once. */
export function refuseMoveOnly(caller: string, root: string, value: unknown): void {
  if (!holdsMoveOnly(value)) return;
  const problem = `${root} holds a port, stream or file handle, which can be moved only once`;
  throw failure("not_copyable", `${caller}: ${problem}. Send that to one process, in a message of its own.`);
}

/** What `copyIfSmall` gives for a value that is large, or that is not a tree of plain data. */
export const TOO_LARGE: unique symbol = Symbol("too large");

/** A copy that takes microseconds, or else `TOO_LARGE`. It moves no buffer, and refuses nothing. */
export function copyIfSmall(value: unknown): unknown {
  if (typeof value === "number" || value === undefined) return value;
  return copying ? TOO_LARGE : copyWithin(value, SMALL_BYTES);
}

function copyWithin(value: unknown, bytes: number): unknown {
  copying = true;
  bytesLeft = bytes;
  try {
    const result = direct(value, 0);
    lastCopy.bytes = bytes - bytesLeft;
    return bytesLeft > 0 ? result : TOO_LARGE;
  } finally {
    copying = false;
    if (seen.size > 0) seen.truncate(0);
  }
}

function direct(value: unknown, depth: number): unknown {
  if (typeof value === "string") bytesLeft -= value.length;
  else if (typeof value === "object") return value === null ? null : directObject(value, depth);
  else if (typeof value === "symbol" || (typeof value === "function" && !(value instanceof Definition)))
    giveUp();
  return value;
}

/** Leaves the message to the codec: with no bytes left, the direct copy goes no deeper and its result is dropped. */
function giveUp(): undefined {
  bytesLeft = 0;
}

function directObject(value: object, depth: number): unknown {
  // The root is not added to `seen`, which spares flat messages the work. A cycle through the root is still caught, one
  // lap later.
  if (depth > 0 && (bytesLeft <= 0 || depth > DIRECT_DEPTH || seen.visit(value) >= 0)) return giveUp();
  if (Array.isArray(value)) return directArray(value, depth + 1);
  if (Object.getPrototypeOf(value) !== Object.prototype) return directInstance(value);
  const shape = compiledShapeOf(value);
  if (shape?.copier === undefined) return directRecord(value, depth + 1);
  bytesLeft -= shape.bytes;
  return shape.copier(value, direct, depth + 1, giveUp);
}

function directInstance(value: object): unknown {
  if (!Buffer.isBuffer(value) || value.length === 0) return giveUp();
  const { buffer } = value;
  if (isShared(buffer) || isMarkedToMove(buffer)) return giveUp();
  bytesLeft -= value.length;
  return bytesLeft > 0 ? Buffer.from(value) : undefined;
}

function directRecord(record: object, depth: number): unknown {
  const result = {};
  for (const key in record) {
    if (bytesLeft <= 0) break;
    if (!hasOwn.call(record, key)) continue;
    bytesLeft -= key.length + 8;
    setField(result, key, direct((record as Record<string, unknown>)[key], depth));
  }
  return result;
}

function directArray(array: unknown[], depth: number): unknown {
  const elements = array.length * 8 < bytesLeft ? denseElements(array) : undefined;
  if (elements === undefined) return giveUp();
  bytesLeft -= elements.length * 8;
  for (let i = 0; i < elements.length && bytesLeft > 0; i++) elements[i] = direct(elements[i], depth);
  return elements;
}

/** A value in a form that survives a `MessagePort` whole. */
export interface Packed {
  bytes: ArrayBuffer;
  attachments: unknown[];
}

export function pack(value: unknown): Packed {
  const encoder = Encoder.borrow();
  try {
    encoder.write(value, "reason");
    // The list is copied, since the encoder reuses an empty one for the next message.
    return {
      bytes: encoder.out.toArrayBuffer(),
      attachments: [...encoder.attachments],
    };
  } finally {
    encoder.release();
  }
}

/** Gives a new copy each time. */
export function unpack({ bytes, attachments }: Packed): unknown {
  const reader = new Decoder();
  reader.open(Buffer.from(bytes), 0, bytes.byteLength, structuredClone(attachments));
  return reader.read();
}

function viaCodec<T>(value: T, root: string, keepsMarks = false): T {
  const encoder = Encoder.borrow();
  try {
    encoder.write(value, root);
    const attachments = encoder.attachments.length > 0 ? cloneAttachments(encoder, root) : undefined;
    if (keepsMarks) attachments?.filter(isMoveOnly).forEach(mark);
    lastCopy.bytes = encoder.size;
    decoder.open(encoder.out.bytes, 0, encoder.out.length, attachments);
    return decoder.read() as T;
  } finally {
    decoder.close();
    encoder.release();
  }
}

/** An attached string cannot change, so it needs no copy. */
export function cloneAttachments(encoder: Encoder, root: string): unknown[] {
  return encoder.ship(root, (list, transfer) => {
    const objects = list.map((each) => (typeof each === "string" ? undefined : each));
    return structuredClone(objects, { transfer }).map((clone, index) => clone ?? list[index]);
  });
}

/** A copy of an exit reason or, if it cannot be copied, the error that says so: an exit must always be reported. */
export function copyOrError(reason: unknown): unknown {
  try {
    return copy(reason, "reason");
  } catch (error) {
    return asError(error);
  }
}

/** Errors can always be copied, whereas a getter that stops a copy may throw anything. */
export function asError(thrown: unknown): Error {
  return thrown instanceof Error ? thrown : new Error("A getter threw while a value was being copied");
}
