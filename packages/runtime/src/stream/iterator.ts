import type { AnyOutcome, StreamRun } from "./run.ts";

const DONE: IteratorReturnResult<undefined> = Object.freeze({ done: true, value: undefined });

/**
 * Gives a consumer the outcomes of one run. Written by hand because an async generator costs several
 * promises an item, and could not be closed while it waited for one.
 */
export class OutcomeIterator<T> implements AsyncIterableIterator<T> {
  readonly #begin: () => StreamRun;
  /** May throw, which ends the stream. */
  readonly #present: (outcome: AnyOutcome) => T;
  readonly #signal: AbortSignal | undefined;
  #run: StreamRun | undefined;
  #closed = false;
  /** Calls of `next` that have had to wait. They are answered in order. */
  #pending = 0;
  #lastPending: Promise<unknown> | undefined;

  constructor(begin: () => StreamRun, present: (outcome: AnyOutcome) => T, signal: AbortSignal | undefined) {
    this.#begin = begin;
    this.#present = present;
    this.#signal = signal;
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  next(): Promise<IteratorResult<T>> {
    const outcome = this.#pending === 0 && !this.#signal?.aborted ? this.#run?.poll() : undefined;
    if (outcome?.ok) return Promise.resolve({ done: false, value: this.#present(outcome) });
    const result = this.#nextSlowly(outcome, this.#pending++ === 0 ? undefined : this.#lastPending);
    this.#lastPending = result;
    return result;
  }

  async return(): Promise<IteratorResult<T>> {
    this.#closed = true;
    await this.#run?.cancel();
    return DONE;
  }

  async #nextSlowly(
    polled: AnyOutcome | undefined,
    turn: Promise<unknown> | undefined,
  ): Promise<IteratorResult<T>> {
    try {
      if (turn !== undefined) await turn.catch(() => {});
      if (this.#closed) return DONE;
      this.#signal?.throwIfAborted();
      this.#run ??= this.#begin();
      let outcome = polled ?? this.#run.poll();
      while (outcome === undefined && (await this.#run.wait())) outcome = this.#run.poll();
      if (outcome !== undefined) return { done: false, value: this.#present(outcome) };
      this.#closed = true;
      return DONE;
    } catch (error) {
      await this.return().catch(() => {});
      throw error;
    } finally {
      this.#pending--;
    }
  }
}
