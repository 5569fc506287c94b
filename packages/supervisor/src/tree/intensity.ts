import { clock, Queue, rules } from "../../../runtime/src/internal.ts";

/** A supervisor gives up at more than `maxRestarts` restarts within `maxSeconds`. */
export interface Intensity {
  /** Default 3. */
  maxRestarts?: number;
  /** In seconds. Default 5. */
  maxSeconds?: number;
}

export const INTENSITY_OPTIONS: rules.Rules = {
  maxRestarts: rules.limit(0),
  maxSeconds: rules.rule("a number of seconds above 0", rules.interval.test),
};

/** The restarts of the last `maxSeconds`. */
export class RestartWindow {
  readonly #maxRestarts: number;
  readonly #maxSeconds: number;
  readonly #restarts = new Queue<{ time: number; lostThread: number | undefined }>();
  readonly #lostThreads = new Set<number | undefined>();

  constructor({ maxRestarts = 3, maxSeconds = 5 }: Intensity) {
    this.#maxRestarts = maxRestarts;
    this.#maxSeconds = maxSeconds;
  }

  /** Counts a restart, and says whether it is allowed. All the children of one lost thread count as one. */
  admit(lostThread: number | undefined): boolean {
    if (this.#maxRestarts === Infinity) return true;
    if (lostThread !== undefined && this.#lostThreads.has(lostThread)) return true;
    const time = clock();
    this.#restarts.push({ time, lostThread });
    this.#lostThreads.add(lostThread);
    while (time - (this.#restarts.peek()?.time ?? time) > this.#maxSeconds * 1000) {
      this.#lostThreads.delete(this.#restarts.shift()?.lostThread);
    }
    return this.#restarts.size <= this.#maxRestarts;
  }

  toString(): string {
    return `more than ${this.#maxRestarts} restarts within ${this.#maxSeconds} s`;
  }
}
