/**
 * Node sends a worker's output by way of the main thread, a chunk at a time, so it is lost if the worker then spins or is
 * ended, or the program exits. The runtime's threads write to the file descriptors themselves.
 */
import { writeSync } from "node:fs";

const pause = new Int32Array(new SharedArrayBuffer(4));

export function writeOutputDirectly(): void {
  for (const [stream, descriptor] of [
    [process.stdout, 1],
    [process.stderr, 2],
  ] as const) {
    stream._writev = (chunks, done) => {
      for (const { chunk, encoding } of chunks)
        writeAll(descriptor, typeof chunk === "string" ? Buffer.from(chunk, encoding) : chunk);
      done();
    };
  }
}

function writeAll(descriptor: number, bytes: Uint8Array): void {
  for (let written = 0; written < bytes.length; ) {
    try {
      written += writeSync(descriptor, bytes, written);
    } catch (error) {
      // Wait while the pipe is full, as the main thread would. On any other error, such as a closed pipe, drop the
      // output.
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN") return;
      Atomics.wait(pause, 0, 0, 1);
    }
  }
}
