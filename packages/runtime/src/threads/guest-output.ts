/**
 * A guest's `process.stdout` and `process.stderr`.
 *
 * Node keeps a worker's output in the worker until the main thread asks for more, so it is lost if the worker then spins
 * or is ended. Here each write leaves the thread at once: straight to a file or terminal, and otherwise to the host.
 */
import { writeSync } from "node:fs";
import { clock } from "../base/clock.ts";
import type { Descriptor, Output, OutputSetup } from "./protocol.ts";

/** The words that all threads share for their output. */
export const OutputWord = {
  Sequence: 0,
  /** What guests have sent and the host has not read. */
  UnreadBytes: 1,
  /** What waits in the host's streams for their readers. */
  QueuedBytes: 2,
} as const;

/** Past this much that the host has yet to write, a thread waits for the reader. The alternative would be to drop lines. */
const MOST_UNWRITTEN_BYTES = 64 * 1024 * 1024;
/** About what keeping a write costs the host, beyond its text. */
const BYTES_PER_WRITE = 256;

const pause = new Int32Array(new SharedArrayBuffer(4));

export function streamOf(descriptor: Descriptor): NodeJS.WriteStream {
  return descriptor === 1 ? process.stdout : process.stderr;
}

export function sizeOf({ chunk }: Output): number {
  return Math.min(chunk.length + BYTES_PER_WRITE, MOST_UNWRITTEN_BYTES);
}

/** Without `toHost`, as between the leases of a dedicated thread, everything is written directly. */
export function redirectOutput({ words, relayed }: OutputSetup, toHost?: (output: Output) => void): void {
  for (const descriptor of [1, 2] as const) {
    const stream = streamOf(descriptor);
    const send = relayed.includes(descriptor) ? toHost : undefined;
    stream._writev = (chunks, done) => {
      for (const { chunk, encoding } of chunks) {
        const isText = typeof chunk === "string";
        const data = isText && encoding !== "utf8" ? Buffer.from(chunk, encoding) : chunk;
        if (send === undefined) writeFully(descriptor, data);
        // A small Buffer is a view of a large one, all of which a port would copy.
        else relay(words, descriptor, typeof data === "string" ? data : new Uint8Array(data), send);
      }
      done();
    };
    // Pino writes past the stream, to the descriptor, unless it finds that `write` has been replaced.
    if (send !== undefined && !Object.hasOwn(stream, "write")) stream.write = stream.write.bind(stream);
  }
}

function relay(
  words: Int32Array,
  descriptor: Descriptor,
  chunk: Output["chunk"],
  send: (output: Output) => void,
): void {
  while (
    Atomics.load(words, OutputWord.UnreadBytes) + Atomics.load(words, OutputWord.QueuedBytes) >=
    MOST_UNWRITTEN_BYTES
  )
    sleep();
  const output = { sequence: Atomics.add(words, OutputWord.Sequence, 1), descriptor, chunk };
  send(output);
  // Counted last, since a thread that is lost in between would otherwise use up the room for good.
  Atomics.add(words, OutputWord.UnreadBytes, sizeOf(output));
}

/** Waits while a pipe is full. False if it stayed so for `timeout`, or the write failed, as on a closed pipe. */
export function writeFully(
  descriptor: Descriptor,
  chunk: Output["chunk"],
  timeout: number = Infinity,
): boolean {
  const bytes = typeof chunk === "string" ? Buffer.from(chunk) : chunk;
  for (let [written, progressAt] = [0, clock()]; written < bytes.length; ) {
    try {
      written += writeSync(descriptor, bytes, written);
      progressAt = clock();
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN" || clock() - progressAt > timeout) return false;
      sleep();
    }
  }
  return true;
}

/** Blocks this thread for a millisecond. */
export function sleep(): void {
  Atomics.wait(pause, 0, 0, 1);
}
