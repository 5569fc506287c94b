/** A stream's inputs, from a synchronous or an asynchronous iterable, pulled one at a time on demand. */

import { AsyncResource } from "node:async_hooks";
import { asyncIteratorOf } from "../base/iterators.ts";
import { type Rule, rule } from "../errors/options.ts";
import { RunIterator } from "../task/run-iterator.ts";

export type Inputs = Iterable<unknown> | AsyncIterable<unknown>;

export const iterable: Rule = rule(
  "an array, a generator or another iterable",
  (value) => Symbol.iterator in Object(value) || Symbol.asyncIterator in Object(value),
);

export interface SourceEvents {
  pulled(value: unknown, index: number): void;
  exhausted(): void;
  threw(error: unknown): void;
}

export class Source {
  /** How many inputs it has given. */
  count = 0;
  readonly isAsync: boolean;
  #state: "ready" | "pulling" | "done" = "ready";

  readonly #iterator: Iterator<unknown> | AsyncIterator<unknown>;
  readonly #events: SourceEvents;
  /** The source's code runs in the consumer's context, though it is usually the runtime that calls it. */
  readonly #context = new AsyncResource("hornbeam.stream");

  constructor(inputs: Inputs, events: SourceEvents) {
    this.#events = events;
    this.isAsync = typeof (inputs as AsyncIterable<unknown>)[Symbol.asyncIterator] === "function";
    this.#iterator = this.isAsync
      ? asyncIteratorOf(inputs as AsyncIterable<unknown>)
      : (inputs as Iterable<unknown>)[Symbol.iterator]();
  }

  get isReady(): boolean {
    return this.#state === "ready";
  }

  get isDone(): boolean {
    return this.#state === "done";
  }

  /** Asks for one input. A synchronous source answers before this returns. */
  pull(): void {
    this.#state = "pulling";
    try {
      const step = this.#context.runInAsyncScope(this.#iterator.next as () => unknown, this.#iterator);
      if (!this.isAsync) this.#advance(step as IteratorResult<unknown>);
      else
        Promise.resolve(step as Promise<IteratorResult<unknown>>)
          .then((result) => this.#advance(result))
          .catch((error) => this.#fail(error));
    } catch (error) {
      this.#fail(error);
    }
  }

  async close(): Promise<void> {
    const state = this.#state;
    this.#state = "done";
    if (state === "done") return;
    // A generator that is itself ending the stream cannot be closed until it has yielded.
    if (state === "pulling") await undefined;
    const closing = this.#context.runInAsyncScope(() => this.#iterator.return?.());
    // An async generator closes only once its pending step ends, which may be never. Our own iterators close in bounded time.
    if (state === "ready" || this.#iterator instanceof RunIterator) await closing;
    else Promise.resolve(closing).catch(() => {});
  }

  #advance(result: IteratorResult<unknown>): void {
    if (this.#state === "done") return;
    this.#state = result.done ? "done" : "ready";
    if (result.done) this.#events.exhausted();
    else this.#events.pulled(result.value, this.count++);
  }

  #fail(error: unknown): void {
    if (this.#state === "done") return;
    this.#state = "done";
    this.#events.threw(error);
  }
}

/** How many inputs there are, where that is known without pulling them. */
export function sizeOf(inputs: Inputs): number | undefined {
  if (Array.isArray(inputs) || ArrayBuffer.isView(inputs)) return (inputs as unknown[]).length;
  return inputs instanceof Set || inputs instanceof Map ? inputs.size : undefined;
}
