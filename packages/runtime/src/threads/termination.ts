/**
 * Ends a thread for certain. Node drops a termination that strikes while the thread is reporting a rejected
 * promise, which for a loop of rejections is about every other one. So it is repeated until the thread is gone.
 */
import { clearTimeout, setTimeout } from "node:timers";
import type { Worker } from "node:worker_threads";
import type { Thread } from "./workers.ts";

const FIRST_RETRY_MS = 1;
/** A thread inside a native call takes no notice until the call returns, however often it is asked. */
const SLOWEST_RETRY_MS = 1000;
const TIMEOUT_MS = 250;

/** Resolves once the thread can run no more code. */
export async function terminateWorker(worker: Worker): Promise<void> {
  // Each request adds a listener.
  worker.setMaxListeners(0);
  let retry: NodeJS.Timeout | undefined;
  const insist = (ms: number): Promise<number> => {
    retry = setTimeout(insist, ms, Math.min(ms * 1.25, SLOWEST_RETRY_MS)).unref();
    return worker.terminate();
  };
  await insist(FIRST_RETRY_MS);
  clearTimeout(retry);
}

/** The threads that have been told to end, and may still be running. */
export class Terminations {
  readonly #pending = new Map<Promise<void>, Thread>();

  add(thread: Thread, then?: () => void): void {
    const pending = thread.end().then(() => {
      this.#pending.delete(pending);
      then?.();
    });
    this.#pending.set(pending, thread);
  }

  /** Waits for all of them, but only briefly, as one may be inside a native call. */
  async settle(): Promise<void> {
    await new Promise<void>((resolve) => {
      const timeout = setTimeout(resolve, TIMEOUT_MS);
      Promise.all(this.#pending.keys()).then(() => {
        clearTimeout(timeout);
        resolve();
      });
    });
    // A thread that waits for an addon's call is waited for in full, since an exit now would abort the program.
    await Promise.all([...this.#pending].map(([stopped, thread]) => thread.isAwaitingAddons() && stopped));
  }
}
