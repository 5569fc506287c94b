/** The iterator behind `asyncStream`, `Task.iterate` and `batches`. */

import { DONE } from "../base/iterators.ts";

/** What `poll` gives when no value is ready. */
export const NOT_READY: unique symbol = Symbol("not ready");

/** What makes the values of one iteration, from its first `next` to its end. */
export interface Run<T> {
  poll(): T | typeof NOT_READY;
  /** Call when `poll` gives nothing. True when it may give more, false at the end; rejects if the run failed. */
  wait(): Promise<boolean>;
  /** The consumer has lost interest. Settles once nothing is left running, and rejects only if closing does. */
  cancel(): Promise<void>;
}

/** Lets a run's consumer wait for news. */
export class Arrival {
  #promise: Promise<true> | undefined;
  #resolve: ((more: true) => void) | undefined;

  get isAwaited(): boolean {
    return this.#promise !== undefined;
  }

  wait(): Promise<true> {
    this.#promise ??= new Promise((resolve) => {
      this.#resolve = resolve;
    });
    return this.#promise;
  }

  announce(): void {
    this.#resolve?.(true);
    this.#promise = this.#resolve = undefined;
  }
}

/** An iterable that begins a new run each time it is iterated. */
export function iterableOf<T>(begin: () => Run<T>, signal?: AbortSignal): AsyncIterable<T> {
  return { [Symbol.asyncIterator]: () => new RunIterator(begin, signal) };
}

/**
 * Written by hand because an async generator costs several promises a value, and could not be closed while it waited
 * for one.
 */
export class RunIterator<T> implements AsyncIterableIterator<T> {
  readonly #begin: () => Run<T>;
  readonly #signal: AbortSignal | undefined;
  #run: Run<T> | undefined;
  #closed = false;
  /** Calls of `next` that have had to wait. They are answered in order. */
  #pending = 0;
  #lastPending: Promise<unknown> | undefined;

  constructor(begin: () => Run<T>, signal: AbortSignal | undefined) {
    this.#begin = begin;
    this.#signal = signal;
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  next(): Promise<IteratorResult<T>> {
    if (this.#pending === 0 && this.#run !== undefined && !this.#signal?.aborted) {
      const value = this.#run.poll();
      if (value !== NOT_READY) return Promise.resolve({ done: false, value });
    }
    const result = this.#nextSlowly(this.#pending++ === 0 ? undefined : this.#lastPending);
    this.#lastPending = result;
    return result;
  }

  async return(): Promise<IteratorResult<T>> {
    this.#closed = true;
    await this.#run?.cancel();
    return DONE;
  }

  async #nextSlowly(turn: Promise<unknown> | undefined): Promise<IteratorResult<T>> {
    try {
      if (turn !== undefined) await turn.catch(() => {});
      if (this.#closed) return DONE;
      this.#signal?.throwIfAborted();
      this.#run ??= this.#begin();
      let value = this.#run.poll();
      while (value === NOT_READY && (await this.#run.wait())) value = this.#run.poll();
      if (value !== NOT_READY) return { done: false, value };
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
