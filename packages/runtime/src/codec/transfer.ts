import { types } from "node:util";
import { invalid } from "../errors/options.ts";

const marked = new WeakSet<object>();
let wasCalled = false;

// Node 20 lacks this test, but there a buffer that cannot move is quietly copied.
const { isMarkedAsUntransferable: isUnmovable } = process.getBuiltinModule("node:worker_threads") as {
  isMarkedAsUntransferable?: (buffer: object) => boolean;
};

/**
 * Marks buffers inside `value` to be moved instead of copied when it is next sent or returned.
 * Afterwards they are empty here. The pool that small Buffers share is copied from, never moved.
 */
export function transfer<T>(value: T, buffers: readonly ArrayBuffer[]): T {
  if (!Array.isArray(buffers)) throw invalid("transfer", "buffers", "an array of ArrayBuffers", buffers);
  buffers.forEach((buffer, index) => {
    if (types.isArrayBuffer(buffer)) return;
    throw invalid("transfer", `buffers[${index}]`, "an ArrayBuffer (for a view, its .buffer)", buffer);
  });
  for (const buffer of buffers) if (!isUnmovable?.(buffer)) marked.add(buffer);
  wasCalled = true;
  return value;
}

/** Whether `transfer` has been called since this was last asked, in which case the next value probably has moves. */
export function transferWasCalled(): boolean {
  const answer = wasCalled;
  wasCalled = false;
  return answer;
}

export function isMarkedToMove(buffer: object): boolean {
  return marked.has(buffer);
}

export function unmark(buffer: object): void {
  marked.delete(buffer);
}
