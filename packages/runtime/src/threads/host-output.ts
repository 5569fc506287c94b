/**
 * Writes the guests' output to the host's `process.stdout` and `process.stderr`, where those are pipes or have been
 * replaced, as pm2 does. With one writer, no line is cut into by another; and a slow reader holds up no guest.
 *
 * Each write takes a number from one shared counter. The host notes the counter, reads every port up to that mark, and
 * writes what it found in order. A write that caused another was in its port before the other took its number, so it is
 * never left for a later round.
 */
import { fstatSync, type Stats } from "node:fs";
import { inRootContext } from "../scheduler/context.ts";
import { OutputWord, sizeOf, streamOf } from "./guest-output.ts";
import { OutputPipe } from "./output-pipe.ts";
import type { Descriptor, Output, OutputSetup } from "./protocol.ts";

/** Writes are joined up to this length, which a pipe takes whole or not at all. */
const ATOMIC_BYTES = 4096;

const DESCRIPTORS = [1, 2] as const;

const words = new Int32Array(new SharedArrayBuffer(12));
const pipes = new Map<Descriptor, OutputPipe>();
let areOnePipe = false;
let received: Output[] = [];
let hasWritten = false;

export function outputSetup(): OutputSetup {
  const [out, error] = DESCRIPTORS.map(pipeBehind);
  areOnePipe = out !== undefined && out.ino !== 0 && out.ino === error?.ino && out.dev === error.dev;
  const piped = DESCRIPTORS.filter((descriptor) => (descriptor === 1 ? out : error) !== undefined);
  for (const descriptor of piped) {
    const stream = streamOf(descriptor);
    // If the host is itself a worker, its streams lead to the main thread.
    if (pipes.has(descriptor) || !Reflect.get(stream, "_handle")) continue;
    if (pipes.size === 0) process.on("exit", finishOutput);
    pipes.set(descriptor, new OutputPipe(stream, descriptor, publishQueued));
  }
  return {
    words,
    relayed: DESCRIPTORS.filter((descriptor) => piped.includes(descriptor) || isReplaced(descriptor)),
  };
}

function pipeBehind(descriptor: Descriptor): Stats | undefined {
  try {
    const stats = fstatSync(descriptor);
    return stats.isFIFO() || stats.isSocket() ? stats : undefined;
  } catch {
    return undefined;
  }
}

function isReplaced(descriptor: Descriptor): boolean {
  const stream = streamOf(descriptor);
  return stream.write !== Object.getPrototypeOf(stream).write;
}

/** The number that the next write will take. */
export function outputMark(): number {
  return Atomics.load(words, OutputWord.Sequence);
}

/** Keeps a write until `writeOutput`. False if it is from the mark on, so that its port has been read far enough. */
export function receiveOutput(output: Output, mark: number): boolean {
  received.push(output);
  return isBefore(output, mark);
}

function isBefore({ sequence }: Output, mark: number): boolean {
  return ((sequence - mark) | 0) < 0;
}

/** Writes what has been received from before the mark. */
export function writeOutput(mark: number): void {
  if (received.length === 0) return;
  const due = received
    .filter((output) => isBefore(output, mark))
    .sort((a, b) => (a.sequence - b.sequence) | 0);
  received = received.filter((output) => !isBefore(output, mark));
  hasWritten = true;
  inRootContext(() => writeAll(due));
  publishQueued();
  for (const output of due) Atomics.sub(words, OutputWord.UnreadBytes, sizeOf(output));
}

function writeAll(outputs: Output[]): void {
  // Two queues for one pipe would cut into each other.
  const isMerged = areOnePipe && !DESCRIPTORS.some(isReplaced);
  const targetOf = ({ descriptor }: Output) => (isMerged ? 1 : descriptor);
  for (let index = 0; index < outputs.length; ) {
    const descriptor = targetOf(outputs[index]);
    let { chunk } = outputs[index++];
    // A system call for each line would make the host slower than the guests that it serves. A replacement of `write`
    // may take each call for one entry of a log.
    if (typeof chunk === "string" && !isReplaced(descriptor)) {
      for (let bytes = Buffer.byteLength(chunk); index < outputs.length; index++) {
        const next = outputs[index].chunk;
        if (typeof next !== "string" || targetOf(outputs[index]) !== descriptor) break;
        bytes += Buffer.byteLength(next);
        if (bytes > ATOMIC_BYTES) break;
        chunk += next;
      }
    }
    write(streamOf(descriptor), typeof chunk === "string" ? chunk : Buffer.from(chunk.buffer));
  }
}

function write(stream: NodeJS.WriteStream, chunk: string | Buffer): void {
  // As with `console.log`, a reader that has gone does not crash the program.
  stream.write(chunk, "utf8", (error) => error && stream.off("error", ignore).once("error", ignore));
}

function ignore(): void {}

function publishQueued(): void {
  const bytes = process.stdout.writableLength + process.stderr.writableLength;
  Atomics.store(words, OutputWord.QueuedBytes, pipes.size === 0 ? 0 : Math.min(bytes, 2 ** 30));
}

/** For `shutdown`, after which a signal may end the program. */
export async function drainOutput(): Promise<void> {
  if (hasWritten) await Promise.all([...pipes.values()].map((pipe) => pipe.drain()));
}

/** For the program's exit. A program whose guests have printed nothing exits as Node would. */
export function finishOutput(): void {
  if (hasWritten) for (const pipe of pipes.values()) pipe.finish();
}
