import type { Exit } from "../../../runtime/src/index.ts";
import { clock, isSeverance, lostThreadOf, nodeIdOf, Queue, rules } from "../../../runtime/src/internal.ts";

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

/** The thread or node whose loss ended a child, if any. */
export type Loss = number | string | undefined;

export function lossBehind(exit: Exit): Loss {
  return isSeverance(exit) ? nodeIdOf(exit.from) : lostThreadOf(exit.from);
}

/** The restarts of the last `maxSeconds`. */
export class RestartWindow {
  readonly #maxRestarts: number;
  readonly #maxSeconds: number;
  readonly #restarts = new Queue<{ time: number; loss: Loss }>();
  readonly #losses = new Set<Loss>();

  constructor({ maxRestarts = 3, maxSeconds = 5 }: Intensity) {
    this.#maxRestarts = maxRestarts;
    this.#maxSeconds = maxSeconds;
  }

  /** Counts a restart, and says whether it is allowed. All the children of one lost thread or node count as one. */
  admit(loss: Loss): boolean {
    if (this.#maxRestarts === Infinity) return true;
    const time = clock();
    while (time - (this.#restarts.peek()?.time ?? time) > this.#maxSeconds * 1000) {
      this.#losses.delete(this.#restarts.shift()?.loss);
    }
    if (loss !== undefined && this.#losses.has(loss)) return true;
    this.#restarts.push({ time, loss });
    this.#losses.add(loss);
    return this.#restarts.size <= this.#maxRestarts;
  }

  toString(): string {
    return `more than ${this.#maxRestarts} restarts within ${this.#maxSeconds} s`;
  }
}
