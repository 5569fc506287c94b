import { Definition } from "../definition/definition.ts";
import { Decoder } from "./decoder.ts";
import { Encoder } from "./encoder.ts";
import { denseElements, setField } from "./format.ts";
import { SeenObjects } from "./seen-objects.ts";
import { isMarkedToMove } from "./transfer.ts";

// The direct copy stops well short of the limits, so that the encoder alone enforces them.
const DIRECT_DEPTH = 100;
const DIRECT_BYTES = 64 * 1024 * 1024;

/** The direct copy's answer for a message that it leaves to the codec. */
const TOO_HARD = Symbol("too hard");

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
  if (typeof value === "number" || value === undefined) return value;
  // A getter that sends would upset the direct copy that called it.
  if (copying) return viaCodec(value, root);
  let result: unknown;
  copying = true;
  bytesLeft = DIRECT_BYTES;
  try {
    result = direct(value, 0);
  } finally {
    copying = false;
    if (seen.size > 0) seen.truncate(0);
  }
  return result === TOO_HARD ? viaCodec(value, root) : (result as T);
}

function direct(value: unknown, depth: number): unknown {
  if (typeof value === "object") return value === null ? null : directObject(value, depth);
  if (typeof value === "string") return spend(value.length) ? value : TOO_HARD;
  return typeof value === "function" || typeof value === "symbol" ? TOO_HARD : value;
}

function spend(bytes: number): boolean {
  bytesLeft -= bytes;
  return bytesLeft > 0;
}

function directObject(value: object, depth: number): unknown {
  // The root is not noted, which spares flat messages the work: a cycle through it meets it twice more.
  if (depth > 0 && (depth > DIRECT_DEPTH || seen.visit(value) >= 0)) return TOO_HARD;
  if (Array.isArray(value)) return directArray(value, depth + 1);
  if (Object.getPrototypeOf(value) === Object.prototype) return directRecord(value, depth + 1);
  if (value instanceof Definition) return value;
  if (!Buffer.isBuffer(value) || value.length === 0) return TOO_HARD;
  const { buffer } = value;
  if (buffer instanceof SharedArrayBuffer || isMarkedToMove(buffer)) return TOO_HARD;
  return spend(value.length) ? Buffer.from(value) : TOO_HARD;
}

function directRecord(record: object, depth: number): unknown {
  const result = {};
  for (const key in record) {
    if (!hasOwn.call(record, key)) continue;
    const field = direct((record as Record<string, unknown>)[key], depth);
    if (field === TOO_HARD || !spend(key.length + 8)) return TOO_HARD;
    setField(result, key, field);
  }
  return result;
}

function directArray(array: unknown[], depth: number): unknown {
  const elements = denseElements(array);
  if (elements === undefined || !spend(elements.length * 8)) return TOO_HARD;
  for (let i = 0; i < elements.length; i++) {
    elements[i] = direct(elements[i], depth);
    if (elements[i] === TOO_HARD) return TOO_HARD;
  }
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
    return { bytes: encoder.out.bytes.buffer.slice(0, encoder.out.length), attachments: encoder.attachments };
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

function viaCodec<T>(value: T, root: string): T {
  const encoder = Encoder.borrow();
  try {
    encoder.write(value, root);
    const attachments =
      encoder.attachments.length > 0
        ? encoder.ship(root, (list, transfer) => structuredClone(list, { transfer }))
        : undefined;
    decoder.open(encoder.out.bytes, 0, encoder.out.length, attachments);
    return decoder.read() as T;
  } finally {
    decoder.close();
    encoder.release();
  }
}
