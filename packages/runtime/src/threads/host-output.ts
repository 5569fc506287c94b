/**
 * Writes the guests' output to the host's `process.stdout` and `process.stderr`, where those are pipes or have been
 * replaced, as pm2 does. With one writer, no line is cut into by another; and a slow reader holds up no guest.
 */
import { fstatSync } from "node:fs";

import { inRootContext } from "../scheduler/context.ts";
import { OutputWord, sizeOf, streamOf, writeFully } from "./guest-output.ts";
import type { Descriptor, Output, OutputSetup } from "./protocol.ts";

/** At the program's exit, what is left is given up once the reader has taken nothing for this long. */
const EXIT_TIMEOUT_MS = 5000;

/** What a stream has been given and has not reported as written, by the callback of each write. */
type Unconfirmed = Map<unknown, Output["chunk"]>;

const words = new Int32Array(new SharedArrayBuffer(8));
let received: Output[] = [];
const unconfirmed = new Map<Descriptor, Unconfirmed>();
let isExiting = false;
const givenUp = new Set<Descriptor>();

export function outputSetup(): OutputSetup {
  return {
    words,
    relayed: ([1, 2] as const).filter((descriptor) => isReplaced(descriptor) || isPipe(descriptor)),
  };
}

function isReplaced(descriptor: Descriptor): boolean {
  return Object.hasOwn(streamOf(descriptor), "write");
}

function isPipe(descriptor: Descriptor): boolean {
  try {
    const stats = fstatSync(descriptor);
    return stats.isFIFO() || stats.isSocket();
  } catch {
    return false;
  }
}

export function receiveOutput(output: Output): void {
  received.push(output);
}

/**
 * Calls `readPorts` until it brings no more output, and writes it all in the order in which it was printed. A line that
 * was printed before one that has been read is by then in its port, so it is never left for a later round.
 */
export function collectOutput(readPorts: () => void): void {
  for (let count = -1; count !== received.length; readPorts()) count = received.length;
  if (received.length === 0) return;
  const all = received.sort((a, b) => (a.sequence - b.sequence) | 0);
  received = [];
  inRootContext(() => all.forEach(write));
}

function write(output: Output): void {
  const { descriptor, chunk } = output;
  const stream = streamOf(descriptor);
  const data = typeof chunk === "string" ? chunk : Buffer.from(chunk.buffer);
  if (isReplaced(descriptor) || isExiting) {
    // A replacement need not call back, so its output counts as written at once.
    release(output);
    if (isReplaced(descriptor)) stream.write(data);
    else writeAtExit(descriptor, data);
    return;
  }
  const pending = unconfirmed.get(descriptor) ?? beginWritingTo(descriptor);
  const confirm = (error: unknown) => {
    pending.delete(confirm);
    release(output);
    // As with `console.log`, a reader that has gone does not crash the program.
    if (error) stream.off("error", ignore).once("error", ignore);
  };
  pending.set(confirm, data);
  stream.write(data, confirm);
}

function ignore(): void {}

function release(output: Output): void {
  Atomics.sub(words, OutputWord.UnwrittenBytes, sizeOf(output));
}

function beginWritingTo(descriptor: Descriptor): Unconfirmed {
  // A full pipe takes a short write whole or not at all, but cuts a batch anywhere. A logger that writes to the
  // descriptor itself could then land in the middle of a line.
  const stream = streamOf(descriptor);
  if (Reflect.get(stream, "_handle")) Reflect.set(stream, "_writev", null);
  if (unconfirmed.size === 0) process.on("exit", finishOutput);
  const pending: Unconfirmed = new Map();
  unconfirmed.set(descriptor, pending);
  return pending;
}

/** For the program's exit, after which Node writes nothing that a stream has queued. From here on, writes block. */
export function finishOutput(): void {
  if (isExiting) return;
  isExiting = true;
  for (const [descriptor, pending] of unconfirmed)
    for (const chunk of queuedIn(streamOf(descriptor), pending)) writeAtExit(descriptor, chunk);
}

function writeAtExit(descriptor: Descriptor, chunk: Output["chunk"]): void {
  if (!givenUp.has(descriptor) && !writeFully(descriptor, chunk, EXIT_TIMEOUT_MS)) givenUp.add(descriptor);
}

/** An entry of a stream's `writableBuffer`. */
interface QueuedWrite {
  chunk: Output["chunk"];
  encoding: BufferEncoding;
  callback: unknown;
}

/** What a stream has yet to write, if any of that is a guest's. */
function queuedIn(stream: NodeJS.WriteStream, pending: Unconfirmed): Uint8Array[] {
  if (pending.size === 0) return [];
  const queued: QueuedWrite[] = Reflect.get(stream, "writableBuffer");
  const chunks = queued.map(({ chunk, encoding }) =>
    typeof chunk === "string" ? Buffer.from(chunk, encoding) : chunk,
  );
  for (const { callback } of queued) pending.delete(callback);
  // The stream no longer has the write that is under way. If that is a guest's, it is the newest that is not queued.
  const current = [...pending.values()].pop();
  const currentLength = queued.reduce((length, { chunk }) => length - chunk.length, stream.writableLength);
  const unsentBytes: number = Reflect.get(stream, "_handle")?.writeQueueSize ?? 0;
  if (unsentBytes > 0 && current?.length === currentLength)
    chunks.unshift(Buffer.from(current).subarray(-unsentBytes));
  return chunks;
}
