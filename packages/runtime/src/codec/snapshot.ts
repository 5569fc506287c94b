/** A value as it was at one moment, kept so that it can be sent more than once. */

import { copyIfSmall, TOO_LARGE } from "./copy.ts";
import { Decoder } from "./decoder.ts";
import { Encoder } from "./encoder.ts";
import { MAX_MESSAGE_BYTES } from "./format.ts";

/** A value that has been encoded once. Sending it costs only a copy of its bytes, and it is decoded only if used. */
type Encoded = [bytes: ArrayBuffer, attachments: unknown[]];

export interface Snapshot {
  /** Ready to be sent. */
  readonly content: unknown;
  readonly isEncoded: boolean;
}

/** Throws as `copy` does. Buffers that are marked for transfer move into the snapshot. */
export function takeSnapshot(value: unknown, root: string): Snapshot {
  // A string cannot change, so it is its own snapshot. Only a huge one could be refused when it is sent.
  const content =
    typeof value === "string" && value.length < MAX_MESSAGE_BYTES / 4 ? value : copyIfSmall(value);
  return content === TOO_LARGE
    ? { content: encode(value, root), isEncoded: true }
    : { content, isEncoded: false };
}

/** The value, from the content of a snapshot that the caller may keep. */
export function openSnapshot(content: unknown, isEncoded: boolean): unknown {
  if (!isEncoded) return content;
  const [bytes, attachments] = content as Encoded;
  const decoder = new Decoder();
  decoder.open(Buffer.from(bytes), 0, bytes.byteLength, attachments);
  return decoder.read();
}

function encode(value: unknown, root: string): Encoded {
  const encoder = Encoder.borrow(new Map());
  try {
    encoder.write(value, root);
    const attachments =
      encoder.attachments.length > 0
        ? encoder.ship(root, (list, transfer) => structuredClone(list, { transfer }))
        : [];
    return [encoder.out.bytes.buffer.slice(0, encoder.out.length), attachments];
  } finally {
    encoder.release();
  }
}
