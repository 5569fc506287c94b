/** The sending half of a connection: gathers frames into batches, cuts those to size, and paces them. */

import { Dictionary, Encoder } from "../../../runtime/src/cluster-api.ts";
import { Queue } from "../../../runtime/src/internal.ts";
import type { Send } from "./frame.ts";
import { Kind } from "./packet.ts";

/** A batch is sent at this size, which fits an encoder's usual buffer, or else in the next microtask. */
const BATCH_BYTES = 24 * 1024;
/** The most that may be unacknowledged. Heartbeats wait behind it, and NATS drops a subscriber that falls far behind. */
export const WINDOW_BYTES: number = 1024 * 1024;

const settled = Promise.resolve();

export type Emit = (kind: number, offset: number, body: Buffer) => void;

export class FrameWriter {
  /** Bytes that have been flushed, those of them that have been emitted, and those that the other node has confirmed. */
  flushed = 0;
  sent = 0;
  acknowledged = 0;
  readonly #emit: Emit;
  readonly #maxBytes: number;
  readonly #dictionary = new Dictionary();
  readonly #backlog = new Queue<{ kind: number; body: Buffer }>();
  #batch: Encoder | undefined;

  /** `emit` must copy the body, which is at most `maxBytes` long. */
  constructor(emit: Emit, maxBytes: number) {
    this.#emit = emit;
    this.#maxBytes = maxBytes;
  }

  /** What waits for the other node to take more. */
  get queuedBytes(): number {
    return this.flushed - this.sent;
  }

  get isBacklogged(): boolean {
    return this.#backlog.size > 0;
  }

  /** Adds a frame, or throws and adds nothing. */
  readonly write: Send = (op, target, thread, id, detail, payload) => {
    const batch = this.#batch ?? this.#beginBatch();
    const { out } = batch;
    const start = out.length;
    try {
      out.tag(op);
      batch.word(target);
      batch.write(thread, "frame");
      batch.write(id, "frame");
      batch.write(detail, "frame");
      batch.write(payload, "message");
    } catch (error) {
      out.length = start;
      this.#dictionary.clear();
      if (start === 0) throw error;
      // The frame may have failed only because the batch is too full. Try again with a batch of its own.
      this.flush();
      this.write(op, target, thread, id, detail, payload);
      return;
    }
    if (out.length >= BATCH_BYTES) this.flush();
  };

  readonly flush = (): void => {
    const batch = this.#batch;
    if (batch === undefined) return;
    this.#batch = undefined;
    const { bytes, length } = batch.out;
    this.flushed += length;
    for (let start = 0; start < length; start += this.#maxBytes) {
      const end = Math.min(length, start + this.#maxBytes);
      const [kind, body] = [end === length ? Kind.Last : Kind.Part, bytes.subarray(start, end)];
      if (this.#backlog.size === 0 && this.#hasRoom()) this.#send(kind, body);
      else this.#backlog.push({ kind, body: Buffer.from(body) });
    }
    batch.release();
  };

  acknowledge(bytes: number): void {
    this.acknowledged = Math.max(this.acknowledged, bytes);
    while (this.#backlog.size > 0 && this.#hasRoom()) {
      const { kind, body } = this.#backlog.shift() as { kind: number; body: Buffer };
      this.#send(kind, body);
    }
  }

  #beginBatch(): Encoder {
    settled.then(this.flush);
    this.#batch = Encoder.borrow(this.#dictionary, "wire");
    return this.#batch;
  }

  #hasRoom(): boolean {
    return this.sent - this.acknowledged < WINDOW_BYTES;
  }

  #send(kind: number, body: Buffer): void {
    this.#emit(kind, this.sent, body);
    this.sent += body.length;
  }
}
