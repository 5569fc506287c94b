/**
 * Closing an async iterator while it waits for a value. Those of Node's streams and of web streams put `return` behind
 * the pending `next`, so a source that has gone quiet would never be closed.
 */
import { Readable } from "node:stream";

export const DONE: IteratorReturnResult<undefined> = Object.freeze({ done: true, value: undefined });

/** For a stream, an iterator whose `return` also ends a pending `next`. For anything else, its own iterator. */
export function asyncIteratorOf(iterable: AsyncIterable<unknown>): AsyncIterator<unknown> {
  if (iterable instanceof Readable) return readableIterator(iterable);
  // The tag is read first, because the first use of the global loads all of web streams.
  const isWebStream =
    Reflect.get(iterable, Symbol.toStringTag) === "ReadableStream" && iterable instanceof ReadableStream;
  return isWebStream ? webStreamIterator(iterable) : iterable[Symbol.asyncIterator]();
}

function readableIterator(stream: Readable): AsyncIterator<unknown> {
  const iterator = stream[Symbol.asyncIterator]();
  let isReading = false;
  let isClosed = false;
  return {
    async next() {
      isReading = true;
      try {
        return await iterator.next();
      } catch (error) {
        if (isClosed) return DONE;
        throw error;
      } finally {
        isReading = false;
      }
    },
    async return() {
      isClosed = true;
      if (isReading) stream.destroy();
      await iterator.return?.();
      return DONE;
    },
  };
}

function webStreamIterator(stream: ReadableStream): AsyncIterator<unknown> {
  const reader = stream.getReader();
  return {
    async next() {
      try {
        const step = await reader.read();
        if (!step.done) return step;
      } catch (error) {
        reader.releaseLock();
        throw error;
      }
      reader.releaseLock();
      return DONE;
    },
    async return() {
      const cancelled = reader.cancel();
      reader.releaseLock();
      await cancelled;
      return DONE;
    },
  };
}
