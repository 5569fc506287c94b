/** The receiving half of a connection: joins packets into batches, and reads the frames in them. */

import { Decoder, MAX_MESSAGE_BYTES } from "../../../runtime/src/cluster-api.ts";
import type { Pid } from "../../../runtime/src/index.ts";
import { assertWellFormed, type Send } from "./frame.ts";
import { Kind, type Packet } from "./packet.ts";

const MAX_BATCH_BYTES = MAX_MESSAGE_BYTES + 64 * 1024;

export class FrameReader {
  /** The offset that the next packet must have. */
  received = 0;
  readonly #decoder: Decoder;
  readonly #handle: Send;
  readonly #parts: Buffer[] = [];
  #batchStart = 0;

  constructor(handle: Send, definitionOf: (alias: string) => object) {
    this.#handle = handle;
    this.#decoder = new Decoder(definitionOf);
  }

  /** Takes the packet that is next in order. After a throw, the two ends' dictionaries may differ: read no more. */
  read({ kind, body }: Packet): void {
    if (body.length === 0) return;
    this.received += body.length;
    assertWellFormed(this.received - this.#batchStart <= MAX_BATCH_BYTES, "length");
    if (kind === Kind.Part) {
      this.#parts.push(body);
      return;
    }
    const batch = this.#parts.length === 0 ? body : Buffer.concat([...this.#parts.splice(0), body]);
    this.#batchStart = this.received;
    const decoder = this.#decoder;
    decoder.open(Buffer.from(batch.buffer), batch.byteOffset, batch.byteOffset + batch.length);
    while (!decoder.isAtEnd) {
      const op = decoder.byte();
      const target = decoder.read();
      const thread = decoder.read();
      const id = decoder.read();
      assertWellFormed(typeof target === "string" && isCount(thread) && isCount(id), "frame");
      this.#handle(op, target as Pid, thread, id, decoder.read(), decoder.read());
    }
    decoder.close();
  }
}

function isCount(value: unknown): value is number {
  return typeof value === "number" && (value | 0) === value && value >= 0;
}
