/**
 * Prepares the host's `process.stdout` or `process.stderr`, where that is a pipe, for carrying the guests' output. Node
 * queues what a pipe will not take, and drops that queue at exit, whereas what a guest has printed must not be lost.
 */
import { writeFully } from "./guest-output.ts";
import type { Descriptor } from "./protocol.ts";

/** What is left at the end is given up once the reader has taken nothing for this long. */
const END_TIMEOUT_MS = 5000;

interface Write {
  chunk: string | Uint8Array;
  encoding: BufferEncoding;
  done: (error?: Error | null) => void;
}

export class OutputPipe {
  readonly #stream: NodeJS.WriteStream;
  readonly #descriptor: Descriptor;
  /** The write that the stream has handed to the operating system, which may have taken only part of it. */
  #current: Write | undefined;
  #onProgress: (() => void) | undefined;
  #hasGivenUp = false;

  /** `onWritten` is called after each write, the host's own included. */
  constructor(stream: NodeJS.WriteStream, descriptor: Descriptor, onWritten: () => void) {
    this.#stream = stream;
    this.#descriptor = descriptor;
    // A full pipe takes a short write whole or not at all, but cuts a batch anywhere. A logger that writes to the
    // descriptor itself could then land in the middle of a line.
    Reflect.set(stream, "_writev", null);
    const write = stream._write;
    stream._write = (chunk, encoding, done) => {
      this.#current = { chunk, encoding, done };
      write.call(stream, chunk, encoding, (error) => {
        this.#current = undefined;
        done(error);
        onWritten();
        this.#onProgress?.();
      });
    };
  }

  /** Settles once the reader has taken all that is queued, or has stopped taking any. */
  async drain(): Promise<void> {
    if (this.#stream.writableLength === 0 || this.#hasGivenUp) return;
    await new Promise<void>((resolve) => {
      const timer = setTimeout(resolve, END_TIMEOUT_MS);
      this.#onProgress = () => {
        if (this.#stream.writableLength > 0) timer.refresh();
        else {
          clearTimeout(timer);
          resolve();
        }
      };
    });
    this.#onProgress = undefined;
  }

  /** For the program's exit: writes what is queued, and makes every later write block. */
  finish(): void {
    this.#stream._write = (chunk, encoding, done) => {
      this.#writeNow(bytesOf({ chunk, encoding }));
      done();
    };
    const current = this.#current;
    const unsentBytes: number = Reflect.get(this.#stream, "_handle")?.writeQueueSize ?? 0;
    this.#current = undefined;
    if (current !== undefined && unsentBytes > 0) this.#writeNow(bytesOf(current).subarray(-unsentBytes));
    // The stream then passes on the rest of its queue.
    current?.done();
  }

  #writeNow(bytes: Uint8Array): void {
    this.#hasGivenUp ||= !writeFully(this.#descriptor, bytes, END_TIMEOUT_MS);
  }
}

function bytesOf({ chunk, encoding }: Omit<Write, "done">): Uint8Array {
  return typeof chunk === "string" ? Buffer.from(chunk, encoding) : chunk;
}
