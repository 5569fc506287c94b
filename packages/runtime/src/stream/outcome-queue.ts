import { Queue } from "../base/queue.ts";

/** Outcomes that the consumer has not yet taken, in the order in which it is to get them. */
export class OutcomeQueue<T extends { index: number }> {
  readonly ready: Queue<T> = new Queue();
  /** In an ordered stream, those that finished before an earlier one. */
  readonly #early: Map<number, T> | undefined;
  #nextIndex = 0;

  constructor(ordered: boolean) {
    this.#early = ordered ? new Map() : undefined;
  }

  add(outcome: T): void {
    const early = this.#early;
    if (early === undefined) this.ready.push(outcome);
    else if (outcome.index !== this.#nextIndex) early.set(outcome.index, outcome);
    else {
      for (let next: T | undefined = outcome; next !== undefined; next = early.get(++this.#nextIndex)) {
        early.delete(next.index);
        this.ready.push(next);
      }
    }
  }
}
