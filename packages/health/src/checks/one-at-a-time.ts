/**
 * A run that times out ends, but what it asked of a client or of Node's thread pool goes on. Were each new run to ask
 * again, they would come to hold all of that client's connections, or all of those threads.
 */
import { detached } from "../../../runtime/src/index.ts";

/** Gives up when `signal` aborts. There is none when a program calls a check itself, outside a monitor. */
export type InTurn = <T>(work: () => Promise<T>, signal: AbortSignal | undefined) => Promise<T>;

/** Starts each piece of work only once the one before has settled, even if nobody waits for that one any more. */
export function oneAtATime(): InTurn {
  const waiting = new Set<() => void>();
  let busy = false;

  function passOn(): void {
    const [next] = waiting;
    busy = next !== undefined;
    waiting.delete(next);
    next?.();
  }

  function turn(signal: AbortSignal): Promise<void> {
    return new Promise((resolve, reject) => {
      waiting.add(resolve);
      signal.addEventListener("abort", () => waiting.delete(resolve) && reject(signal.reason), {
        once: true,
      });
    });
  }

  return async (work, signal = new AbortController().signal) => {
    signal.throwIfAborted();
    if (busy) await turn(signal);
    busy = true;
    try {
      signal.throwIfAborted();
      // A connection that the client opens now outlives the run, and its callbacks are not the run's.
      return await detached(work);
    } catch (error) {
      // Any other error from a run that has ended would be logged as a crash.
      throw signal.aborted ? signal.reason : error;
    } finally {
      passOn();
    }
  };
}

/** Whether `work` settles within `ms`. The wait does not keep Node running. */
export function settlesWithin(work: Promise<unknown>, ms: number): Promise<boolean> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, Math.min(ms, 2 ** 31 - 1), false).unref();
    const settled = () => {
      clearTimeout(timer);
      resolve(true);
    };
    work.then(settled, settled);
  });
}

/** Whether `work` settles before `signal` aborts. */
export function settlesBefore(work: Promise<unknown>, signal: AbortSignal): Promise<boolean> {
  return new Promise((resolve) => {
    const settled = () => resolve(true);
    work.then(settled, settled);
    if (signal.aborted) resolve(false);
    else signal.addEventListener("abort", () => resolve(false), { once: true });
  });
}
