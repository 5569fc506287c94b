import { Queue } from "../base/queue.ts";

/** Outcomes that the consumer has not yet taken, in the order in which it is to get them. */
export class OutcomeQueue<T extends { index: number }> {
  readonly ready: Queue<T> = new Queue();
  /** In an ordered stream, a place for each input from `#nextIndex` on. It is empty while that input has no outcome. */
  readonly #early: Queue<T> | undefined;
  #nextIndex = 0;

  constructor(ordered: boolean) {
    this.#early = ordered ? new Queue() : undefined;
  }

  add(outcome: T): void {
    const early = this.#early;
    if (early === undefined) this.ready.push(outcome);
    else {
      early.set(outcome.index - this.#nextIndex, outcome);
      for (; early.peek() !== undefined; this.#nextIndex++) this.ready.push(early.shift() as T);
    }
  }

  /** Empties the queue, also of the outcomes whose turn has not come. */
  *takeAll(): Generator<T> {
    while (this.ready.size > 0) yield this.ready.shift() as T;
    for (; this.#early?.size; this.#nextIndex++) {
      const outcome = this.#early.shift();
      if (outcome !== undefined) yield outcome;
    }
  }
}
