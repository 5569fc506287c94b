import { type Exit, HornbeamError } from "../../../runtime/src/index.ts";
import { clock, isDisconnection, lostThreadOf, Queue, rules } from "../../../runtime/src/internal.ts";
import type { Spec } from "../child/spec.ts";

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

/**
 * What was lost to end a child: a thread's id, or "cluster". All nodes count as one loss, since losing NATS loses
 * them all at once.
 */
export type Loss = number | "cluster" | undefined;

export function lossCausing(exit: Exit, spec: Spec): Loss {
  return isDisconnection(exit) ? "cluster" : (lostThreadOf(exit.from) ?? outageCausing(exit.reason, spec));
}

/**
 * A failure with "noconnection" counts as part of the cluster's loss only if the child has a backoff. Without one,
 * the child would restart in a tight loop that the intensity never stops.
 */
export function outageCausing(reason: unknown, { backoff }: Spec): Loss {
  if (backoff === undefined) return undefined;
  const signs = reason instanceof HornbeamError ? [reason.code, reason.reason] : [reason];
  return signs.includes("noconnection") ? "cluster" : undefined;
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

  /** Counts a restart, and says whether it is allowed. All the children of one loss count as one. */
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
