import { clock } from "../base/clock.ts";
import { checkArgument, checkOptions, duration, limit, required } from "../errors/options.ts";
import { ensureRunning } from "../system/lifecycle.ts";
import { Arrival, iterableOf, NOT_READY, type Run } from "../task/run-iterator.ts";
import { shutdownHooks } from "../threads/attachment.ts";
import { Timeout } from "../timers/timeout.ts";
import { type Inputs, iterable, Source, type SourceEvents } from "./source.ts";

const BATCH_OPTIONS = { size: required(limit(1)), timeout: duration };

/** Groups values. A batch goes out when it has `size`, or `timeout` after its first value, or at the end. */
export function batches<T>(
  source: Iterable<T> | AsyncIterable<T>,
  options: { size: number; timeout?: number },
): AsyncIterable<T[]> {
  checkArgument("batches", "source", source, iterable);
  checkOptions("batches", options ?? {}, BATCH_OPTIONS);
  const { size, timeout = Infinity } = options;
  return iterableOf(() => new BatchRun<T>(source, size, timeout));
}

/** It holds one batch at most. It begins that batch only when asked, or with a value that came after a timeout. */
class BatchRun<T> implements Run<T[]>, SourceEvents {
  readonly #source: Source;
  readonly #size: number;
  readonly #timeout: number;
  readonly #arrival = new Arrival();
  readonly #timer = new Timeout(() => this.#makeDue());
  /** A shutdown cancels every timeout. */
  readonly #onShutdown = () => this.#makeDue();
  #batch: T[] = [];
  #isDue = false;
  /** The source's error, which comes after the values before it. */
  #thrown: { error: unknown } | undefined;

  constructor(source: Inputs, size: number, timeout: number) {
    this.#source = new Source(source, this);
    this.#size = size;
    this.#timeout = timeout;
  }

  poll(): T[] | typeof NOT_READY {
    this.#fill();
    if (!this.#isDue) return NOT_READY;
    const batch = this.#batch;
    this.#batch = [];
    this.#isDue = false;
    return batch;
  }

  wait(): Promise<boolean> {
    if (!this.#source.isDone) return this.#arrival.wait();
    return this.#thrown === undefined ? Promise.resolve(false) : Promise.reject(this.#thrown.error);
  }

  cancel(): Promise<void> {
    this.#batch = [];
    const closing = this.#source.close();
    this.#makeDue();
    return closing;
  }

  pulled(value: unknown): void {
    const count = this.#batch.push(value as T);
    if (count >= this.#size) this.#makeDue();
    else if (count === 1) this.#startTimer();
    // A source that never lets the event loop turn would keep the timer from firing.
    else if (this.#timer.isSet && clock() >= this.#timer.deadline) this.#makeDue();
    if (this.#source.isAsync) this.#fill();
  }

  exhausted(): void {
    this.#makeDue();
  }

  threw(error: unknown): void {
    this.#thrown = { error };
    this.#makeDue();
  }

  #fill(): void {
    while (!this.#isDue && this.#source.isReady) this.#source.pull();
  }

  #startTimer(): void {
    if (this.#timeout === Infinity) return;
    ensureRunning();
    shutdownHooks.add(this.#onShutdown);
    this.#timer.set(this.#timeout);
  }

  #makeDue(): void {
    this.#timer.cancel();
    shutdownHooks.delete(this.#onShutdown);
    this.#isDue = this.#batch.length > 0;
    this.#arrival.announce();
  }
}
