/**
 * What `transfer` has marked to be moved. A buffer can also be copied, so the runtime is free to keep a copy for a retry.
 * A move-only object (a port, a web stream, a file handle) exists once, so it must go straight to where it is used.
 */
import { types } from "node:util";

import { invalid } from "../errors/options.ts";

const { MessagePort, isMarkedAsUntransferable: isUnmovable } = process.getBuiltinModule(
  "node:worker_threads",
) as typeof import("node:worker_threads") & {
  // Node 20 lacks this test, but there a buffer that cannot move is quietly copied.
  isMarkedAsUntransferable?: (buffer: object) => boolean;
};

const STREAMS = new Set(["ReadableStream", "WritableStream", "TransformStream"]);
const TRANSFERABLE = "an ArrayBuffer (for a view, its .buffer), a MessagePort, a web stream or a FileHandle";

const marked = new WeakSet<object>();
let wasCalled = false;
/** How many move-only objects are marked. While there are none, no value needs to be searched for them. */
let markedMoveOnly = 0;
const forgotten = new FinalizationRegistry(() => markedMoveOnly--);
let openStreams = 0;

/**
 * Marks buffers, ports, web streams and file handles inside `value` to be moved when it is next sent or returned.
 * Afterwards they are unusable here. The pool that small Buffers share is copied from, never moved.
 */
export function transfer<T>(value: T, list: readonly (ArrayBuffer | (object & { buffer?: never }))[]): T {
  if (!Array.isArray(list)) throw invalid("transfer", "list", "an array of the things to move", list);
  list.forEach((each, index) => {
    if (!types.isArrayBuffer(each) && !isMoveOnly(each))
      throw invalid("transfer", `list[${index}]`, TRANSFERABLE, each);
  });
  for (const each of list) if (!isUnmovable?.(each)) mark(each);
  wasCalled = true;
  return value;
}

/** Node has no public test for this. Its classes other than ports have a method under this symbol. */
export function isMoveOnly(value: unknown): value is object {
  if (value instanceof MessagePort) return true;
  for (let each = value; typeof each === "object" && each !== null; each = Object.getPrototypeOf(each)) {
    if (
      Object.getOwnPropertySymbols(each).some(
        ({ description }) => description === "messaging_transfer_symbol",
      )
    )
      return true;
  }
  return false;
}

/** Whether `transfer` has been called since this was last asked, in which case the next value probably has moves. */
export function transferWasCalled(): boolean {
  const answer = wasCalled;
  wasCalled = false;
  return answer;
}

export function isAnyMoveOnlyMarked(): boolean {
  return markedMoveOnly > 0;
}

export function isMarkedToMove(object: object): boolean {
  return marked.has(object);
}

export function mark(object: object): void {
  if (marked.has(object)) return;
  marked.add(object);
  if (types.isArrayBuffer(object)) return;
  markedMoveOnly++;
  forgotten.register(object, undefined, object);
}

export function noteMoved(object: object): void {
  if (!marked.delete(object) || !forgotten.unregister(object)) return;
  markedMoveOnly--;
  const tag = Reflect.get(object, Symbol.toStringTag);
  if (!STREAMS.has(tag)) return;
  openStreams++;
  const stream = tag === "TransformStream" ? (object as TransformStream).readable : object;
  process.getBuiltinModule("node:stream").finished(stream as NodeJS.ReadableStream, () => openStreams--);
}

/** A web stream's source or sink stays on the thread that moved it, which must live until the stream has ended. */
export function isServingStreams(): boolean {
  return openStreams > 0;
}
