/** A value as it was at one moment, kept so that it can be sent more than once. */

import { returnBuffer } from "./buffer-pool.ts";
import { cloneAttachments, copyIfSmall, SMALL_BYTES, TOO_LARGE } from "./copy.ts";
import { Decoder } from "./decoder.ts";
import { Dictionary } from "./dictionary.ts";
import { Encoder } from "./encoder.ts";
import { isShared, MAX_MESSAGE_BYTES } from "./format.ts";

/** A value that has been encoded once, and is decoded only if used. A long one is in shared memory, and costs nothing to send. */
type Encoded = [bytes: ArrayBufferLike, length: number, attachments: unknown[]];

/** Large inputs tend to follow each other, and finding out that an object with very many keys is large takes long. */
let wasLarge = false;

export interface Snapshot {
  /** Ready to be sent. */
  readonly content: unknown;
  readonly isEncoded: boolean;
}

/** Throws as `copy` does. Buffers that are marked for transfer move into the snapshot. */
export function takeSnapshot(value: unknown, root: string): Snapshot {
  // A string cannot change, so it is its own snapshot. Only a huge one could be refused when it is sent.
  if (typeof value === "string" && value.length < MAX_MESSAGE_BYTES / 4)
    return { content: value, isEncoded: false };
  const content = wasLarge ? TOO_LARGE : copyIfSmall(value);
  return content === TOO_LARGE
    ? { content: encode(value, root), isEncoded: true }
    : { content, isEncoded: false };
}

/** The value, from the content of a snapshot. Only one thread may open it, and only once. */
export function openSnapshot(content: unknown, isEncoded: boolean): unknown {
  if (!isEncoded) return content;
  const [bytes, length, attachments] = content as Encoded;
  const decoder = new Decoder();
  decoder.open(Buffer.from(bytes), 0, length, attachments);
  const value = decoder.read();
  if (isShared(bytes)) returnBuffer(bytes);
  return value;
}

function encode(value: unknown, root: string): Encoded {
  const encoder = Encoder.borrow(new Dictionary(), "thread", "everything");
  const { out } = encoder;
  try {
    encoder.write(value, root);
    const attachments = encoder.attachments.length > 0 ? cloneAttachments(encoder, root) : [];
    const { bytes, length } = out;
    wasLarge = length > SMALL_BYTES;
    // A long buffer that is not shared would be copied whole when it is sent, unused capacity and all.
    if (!isShared(bytes.buffer)) return [out.toArrayBuffer(), length, attachments];
    out.forgetBuffer();
    return [bytes.buffer, length, attachments];
  } finally {
    encoder.release();
  }
}
