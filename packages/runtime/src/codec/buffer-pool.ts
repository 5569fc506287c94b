/**
 * Shared buffers for long messages. Touching new memory costs more than copying into it, so a thread writes these again
 * and again. The reader decodes straight from one, and gives it back by clearing its last word.
 *
 * The pool holds them weakly, so the garbage collector takes those that are idle, or whose reader was lost. It is
 * bounded, since V8 does not count shared memory when it decides to collect.
 */

const MOST_BUFFERS = 16;
const MOST_BYTES = 192 * 1024 * 1024;
/** A buffer is not used for a message that needs less than this share of it, unless it is small anyway. */
const LEAST_SHARE = 1 / 16;
const SMALL_BYTES = 1024 * 1024;

let pool: WeakRef<Int32Array<SharedArrayBuffer>>[] = [];
/** Keeps a buffer's place in the pool for as long as anything on this thread has the buffer. */
const flags = new WeakMap<SharedArrayBuffer, Int32Array>();

/** A buffer with room for `bytes`, and then one word that is the pool's. Undefined if the pool is used up. */
export function borrowBuffer(bytes: number): SharedArrayBuffer | undefined {
  let best: Int32Array<SharedArrayBuffer> | undefined;
  let [count, total] = [0, 0];
  for (const reference of pool) {
    const flag = reference.deref();
    if (flag === undefined) continue;
    const room = flag.byteOffset;
    count++;
    total += room;
    const fits = room >= bytes && (room <= SMALL_BYTES || bytes >= room * LEAST_SHARE);
    // The largest, since a message that has begun to grow often goes on.
    if (fits && room > (best?.byteOffset ?? 0) && Atomics.load(flag, 0) === 0) best = flag;
  }
  if (best === undefined) {
    if (count === MOST_BUFFERS || total + bytes > MOST_BYTES) return undefined;
    best = flagOf(new SharedArrayBuffer(bytes + 4));
    flags.set(best.buffer, best);
    pool = [...pool.filter((reference) => reference.deref() !== undefined), new WeakRef(best)];
  }
  Atomics.store(best, 0, 1);
  return best.buffer;
}

/** On any thread. After this, nothing may read the buffer. */
export function returnBuffer(buffer: SharedArrayBuffer): void {
  Atomics.store(flagOf(buffer), 0, 0);
}

function flagOf(buffer: SharedArrayBuffer): Int32Array<SharedArrayBuffer> {
  return new Int32Array(buffer, buffer.byteLength - 4, 1);
}
