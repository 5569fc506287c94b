import { MAX_MESSAGE_BYTES } from "./format.ts";
import { Refusal } from "./refusal.ts";

const USUAL_CAPACITY = 32 * 1024;
/** A little over the limit, for tags and addresses, so that a payload of exactly the limit passes. */
const ALLOWANCE = MAX_MESSAGE_BYTES + 4096;

/** A growing buffer that enforces the size limit of a message. */
export class ByteWriter {
  bytes: Buffer<ArrayBuffer> = Buffer.alloc(USUAL_CAPACITY);
  /** The same memory, for copying four bytes at a time. */
  words: Int32Array = new Int32Array(this.bytes.buffer);
  length = 0;
  /** Bytes of this message that travel as attachments. */
  attached = 0;
  #view = new DataView(this.bytes.buffer);

  reset(): void {
    this.length = 0;
    this.attached = 0;
    if (this.bytes.length > USUAL_CAPACITY) this.#replace(USUAL_CAPACITY);
  }

  tag(tag: number): void {
    const at = this.#claim(1);
    this.bytes[at] = tag;
  }

  tagUint16(tag: number, value: number): void {
    const at = this.#claim(3);
    this.bytes[at] = tag;
    this.#view.setUint16(at + 1, value, true);
  }

  tagInt32(tag: number, value: number): void {
    const at = this.#claim(5);
    this.bytes[at] = tag;
    this.#view.setInt32(at + 1, value, true);
  }

  tagFloat64(tag: number, value: number): void {
    const at = this.#claim(9);
    this.bytes[at] = tag;
    this.#view.setFloat64(at + 1, value, true);
  }

  raw(source: Uint8Array): void {
    const at = this.#claim(source.length);
    this.bytes.set(source, at);
  }

  /** Writes one byte a character, or nothing and returns false if some character needs two. */
  latin1(text: string): boolean {
    const at = this.#claim(text.length);
    const { bytes } = this;
    for (let i = 0; i < text.length; i++) {
      const code = text.charCodeAt(i);
      if (code > 0xff) {
        this.length = at;
        return false;
      }
      bytes[at + i] = code;
    }
    return true;
  }

  utf16(text: string): void {
    const at = this.#claim(text.length * 2);
    this.bytes.write(text, at, "utf16le");
  }

  countAttached(byteLength: number): void {
    this.attached += byteLength;
    this.checkSize(this.length);
  }

  checkSize(length: number): void {
    if (length + this.attached > ALLOWANCE) {
      throw Refusal.overLimit("is larger than the limit of 256 MiB. Send it in parts.");
    }
  }

  #claim(count: number): number {
    const at = this.length;
    if (at + count > this.bytes.length) {
      this.checkSize(at + count);
      this.#replace(Math.min(ALLOWANCE, 2 ** Math.ceil(Math.log2(at + count))));
    }
    this.length = at + count;
    return at;
  }

  #replace(capacity: number): void {
    const bytes = Buffer.alloc(capacity);
    this.bytes.copy(bytes, 0, 0, this.length);
    this.bytes = bytes;
    this.words = new Int32Array(bytes.buffer);
    this.#view = new DataView(bytes.buffer);
  }
}
