/**
 * One direction of the way between two threads: a ring for frames, and a port for what a ring cannot
 * carry (rings themselves, attachments, very long frames). The port is only ever read when the ring
 * says so, and is written before the ring is, so the two cannot get out of order.
 */
import { type MessagePort, receiveMessageOnPort } from "node:worker_threads";
import { returnBuffer } from "../codec/buffer-pool.ts";
import { Decoder } from "../codec/decoder.ts";
import { Dictionary } from "../codec/dictionary.ts";
import { Encoder, type Reach } from "../codec/encoder.ts";
import { isShared, Tag } from "../codec/format.ts";
import { lastCopy } from "../codec/size.ts";
import type { FrameHandler } from "./frame.ts";
import { RingReader, RingWriter } from "./ring.ts";

/** A frame's first byte holds its op and, above that, the length of its detail if that is a list. */
const OP_BITS = 5;

interface PortMessage {
  attachments: unknown[];
  /** The frame itself, when it is too long for the ring. */
  bytes: ArrayBufferLike | undefined;
  length: number;
  /** Of the frame and its attachments together. */
  size: number;
}

export class ChannelWriter {
  readonly #port: MessagePort;
  readonly #ring: RingWriter;
  readonly #dictionary = new Dictionary();
  readonly #reach: Reach;
  #writing = false;

  constructor(port: MessagePort, reach: Reach) {
    this.#port = port;
    this.#reach = reach;
    this.#ring = new RingWriter((ring) => port.postMessage(ring));
  }

  /** Publishes a frame, or throws and publishes nothing. `root` names the payload in an error. */
  write(op: number, target: string, id: number, detail: unknown, payload: unknown, root: string): void {
    // A frame sent by a getter overtakes the frame being written. It must not use the dictionary, whose newest words
    // the reader does not have yet.
    const nested = this.#writing;
    const encoder = Encoder.borrow(nested ? undefined : this.#dictionary, this.#reach, "text");
    this.#writing = true;
    try {
      const parts = Array.isArray(detail) ? detail.length : 0;
      encoder.out.tag(op | (parts << OP_BITS));
      if (target === "") encoder.out.tag(Tag.Undefined);
      else encoder.word(target);
      encoder.out.tagInt32(Tag.Int32, id);
      if (parts === 0) encoder.write(detail, root);
      for (let part = 0; part < parts; part++) encoder.write((detail as unknown[])[part], root);
      encoder.write(payload, root);
      const { words, length } = encoder.out;
      lastCopy.bytes = encoder.size;
      if (encoder.out.isLong || encoder.attachments.length > 0) this.#writeWithPortMessage(encoder, root);
      else {
        this.#ring.reserve(length);
        this.#ring.write(words, length, false);
      }
    } catch (error) {
      if (!nested) this.#dictionary.clear();
      throw error;
    } finally {
      this.#writing = nested;
      encoder.release();
    }
  }

  #writeWithPortMessage(encoder: Encoder, root: string): void {
    const { out } = encoder;
    const { isLong, length } = out;
    const bytes = isLong ? out.bytes.buffer : undefined;
    const inRing = isLong ? 0 : length;
    this.#ring.reserve(inRing);
    encoder.ship(root, (attachments, moves) => {
      const message: PortMessage = { attachments, bytes, length, size: encoder.size };
      this.#port.postMessage(message, bytes === undefined || isShared(bytes) ? moves : [...moves, bytes]);
    });
    if (isLong) out.forgetBuffer();
    this.#ring.write(out.words, inRing, true);
  }
}

export class ChannelReader {
  readonly from: number;
  readonly #port: MessagePort;
  readonly #ring: RingReader;
  readonly #decoder = new Decoder();

  /** Undefined until the other thread has made its ring, which it does on first use. */
  static open(from: number, port: MessagePort): ChannelReader | undefined {
    const first = receiveMessageOnPort(port);
    return first && new ChannelReader(from, port, first.message);
  }

  private constructor(from: number, port: MessagePort, ring: SharedArrayBuffer) {
    this.from = from;
    this.#port = port;
    this.#ring = new RingReader(ring, () => this.#take());
  }

  hasFrames(): boolean {
    return this.#ring.hasFrames();
  }

  /** Hands up to `limit` frames to `handle`, and returns how many there were. */
  read(handle: FrameHandler, limit: number): number {
    const ring = this.#ring;
    const decoder = this.#decoder;
    let count = 0;
    for (; count < limit && ring.advance(); count++) {
      const message = ring.flagged ? this.#take<PortMessage>() : undefined;
      lastCopy.bytes = ring.end - ring.start;
      if (message !== undefined) this.#openPortMessage(message);
      else decoder.open(ring.bytes, ring.start, ring.end);
      const first = decoder.byte();
      const target = (decoder.read() ?? "") as string;
      const id = decoder.read() as number;
      const detail = first >> OP_BITS === 0 ? decoder.read() : this.#readParts(first >> OP_BITS);
      const payload = decoder.read();
      if (message !== undefined) this.#closePortMessage(message);
      handle(this.from, first & ((1 << OP_BITS) - 1), target, id, detail, payload);
    }
    if (count > 0) ring.release();
    return count;
  }

  #readParts(count: number): unknown[] {
    const parts = new Array(count);
    for (let part = 0; part < count; part++) parts[part] = this.#decoder.read();
    return parts;
  }

  #openPortMessage({ attachments, bytes, length, size }: PortMessage): void {
    lastCopy.bytes = size;
    const ring = this.#ring;
    if (bytes === undefined) this.#decoder.open(ring.bytes, ring.start, ring.end, attachments);
    else this.#decoder.open(Buffer.from(bytes), 0, length, attachments);
  }

  #closePortMessage({ bytes }: PortMessage): void {
    this.#decoder.close();
    if (bytes !== undefined && isShared(bytes)) returnBuffer(bytes);
  }

  #take<T>(): T {
    return receiveMessageOnPort(this.#port)?.message;
  }
}
