/**
 * The task's side of `Task.iterate`: it runs the iterable that the task returned, and gives each value to the result
 * watcher.
 *
 * 1. A value is published before the next is asked for, since nothing tells how long the next will take. Quick values
 *    are batched all the same: the reader takes all that have gathered, and only a sleeping reader is woken.
 * 2. A marker follows each quarter of the window. The consumer answers with a receipt when it reaches one, which frees
 *    that quarter. So a full window always has a marker in it, and the consumer counts nothing.
 * 3. However the iteration ends, the iterator is closed, so a generator's `finally` runs. A generator is closed
 *    between steps, and any other iterator at once, since closing it is what ends a step that waits.
 */

import { types } from "node:util";
import { clock } from "../base/clock.ts";
import { Ending, MARKER } from "../base/ending.ts";
import { asyncIteratorOf } from "../base/iterators.ts";
import { Queue } from "../base/queue.ts";
import { estimateSize, sizeOfCopy } from "../codec/size.ts";
import { describe, failure } from "../errors/hornbeam-error.ts";
import { reportStray } from "../report/log.ts";
import { notePause } from "../scheduler/cpu-time.ts";
import { sliceIsOver } from "../scheduler/run-queue.ts";
import { Timeout } from "../timers/timeout.ts";
import { wake } from "../transport/keep-alive.ts";
import { handOver, isUnwindError, makeUnwindError } from "./exit.ts";
import type { Window } from "./options.ts";
import { isPlainCode, type Process } from "./process.ts";
import { recordDependence } from "./published-flags.ts";
import { RemoteWatcher } from "./watch.ts";
import type { Watcher } from "./watcher.ts";

/** What a consumer tells its producer. The numbers are part of the cluster's protocol. */
export const Demand = { Receipt: 1, Close: 2 } as const;

/** The producer's result. It holds what closing the iterator threw, which only a consumer that asked for that is given. */
export type Closed = [error: unknown] | undefined;

type AnyIterator = Iterator<unknown> | AsyncIterator<unknown>;

const MARKERS_PER_WINDOW = 4;
/** A step that is under way at a close gets this long to end by itself, since it may be the last, and in the `finally`. */
const STEP_GRACE_MS = 100;

class Amount {
  values = 0;
  bytes = 0;
}

export class Producer {
  readonly #process: Process;
  readonly #window: Window;
  readonly #isPlain: boolean;
  /** Sent, and not covered by a receipt. */
  readonly #held = new Amount();
  #sinceMarker = new Amount();
  /** What came before each marker that has no receipt yet. */
  readonly #marked = new Queue<Amount>();
  #isClosing = false;
  /** Undefined before the task has returned it, and once it has ended or is being closed. */
  #iterator: AnyIterator | undefined;
  #closed: Promise<unknown> | undefined;
  #resume: (() => void) | undefined;
  /** Undefined once there are no more steps to interrupt. */
  #interruption: Timeout | undefined = new Timeout(() => this.#interrupt());

  constructor(process: Process, window: Window) {
    this.#process = process;
    this.#window = window;
    this.#isPlain = isPlainCode(process.code);
    const consumer = process.resultWatcher;
    if (consumer instanceof RemoteWatcher) recordDependence(process, String(consumer.thread));
  }

  /** `returned` is what the task's body gave. */
  async run(returned: unknown): Promise<Closed> {
    try {
      this.#hearConsumer();
      const iterable = await returned;
      const isAsync = typeof Object(iterable)[Symbol.asyncIterator] === "function";
      this.#iterator = isAsync
        ? asyncIteratorOf(iterable as AsyncIterable<unknown>)
        : this.#iteratorOf(iterable);
      if (await this.#sendValues(this.#iterator, isAsync)) this.#iterator = undefined;
    } catch (error) {
      this.#iterator = undefined;
      if (!this.#isClosing) throw error;
      // Nobody asked for the value that this step was making.
      if (!isUnwindError(error)) reportStray(this.#process, error);
      return undefined;
    } finally {
      this.#interruption?.cancel();
      this.#interruption = undefined;
    }
    try {
      await this.#closeIterator();
      return undefined;
    } catch (error) {
      if (!this.#process.isAlive) throw error;
      return [error];
    }
  }

  /** True if the iterator came to its end, and false if it is to be closed. */
  async #sendValues(iterator: AnyIterator, isAsync: boolean): Promise<boolean> {
    const process = this.#process;
    while (!this.#isClosing && process.isAlive) {
      const step = isAsync ? await iterator.next() : (iterator.next() as IteratorResult<unknown>);
      if (step.done) return true;
      const consumer = process.resultWatcher;
      // A value that comes during a close is sent all the same, so that the consumer closes what it moves.
      if (!process.isAlive || consumer === undefined) break;
      this.#send(consumer, step.value);
      if (sliceIsOver(clock())) await this.#letOthersRun();
      // A tick runs after every microtask, so a consumer on this thread has the value before the next step blocks it.
      else if (!consumer.forwards) await new Promise(globalThis.process.nextTick);
      while (this.#isFull && !this.#isClosing) await this.#nextDemand();
    }
    return false;
  }

  #send(consumer: Watcher, value: unknown): void {
    handOver(consumer, Ending.Returned, value, this.#isPlain, false);
    const bytes = this.#isPlain ? estimateSize(value) : sizeOfCopy(value);
    const recent = this.#sinceMarker;
    this.#held.values++;
    this.#held.bytes += bytes;
    recent.values++;
    recent.bytes += bytes;
    if (
      recent.values * MARKERS_PER_WINDOW >= this.#window.values ||
      recent.bytes * MARKERS_PER_WINDOW >= this.#window.bytes
    ) {
      this.#marked.push(recent);
      this.#sinceMarker = new Amount();
      consumer.progress(MARKER, undefined);
    }
    if (consumer instanceof RemoteWatcher) wake(consumer.thread);
  }

  get #isFull(): boolean {
    return this.#held.values >= this.#window.values || this.#held.bytes >= this.#window.bytes;
  }

  #letOthersRun(): Promise<void> {
    notePause(this.#process);
    return this.#process.internalMailbox.yield().catch(() => {});
  }

  #nextDemand(): Promise<void> {
    notePause(this.#process);
    return new Promise((resolve) => {
      this.#resume = resolve;
    });
  }

  /** Runs beside the iterator, since a close must also reach a generator that is waiting in the middle of a step. */
  async #hearConsumer(): Promise<void> {
    const mailbox = this.#process.internalMailbox;
    try {
      while ((await mailbox.next()) === Demand.Receipt) this.#takeReceipt();
      this.#isClosing = true;
      this.#interruption?.set(STEP_GRACE_MS);
    } catch {
      // The process has ended, which has rejected its waits.
      this.#isClosing = true;
    }
    // `run` takes the result of closing.
    if (!types.isGeneratorObject(this.#iterator)) this.#closeIterator()?.catch(() => {});
    this.#resume?.();
  }

  #closeIterator(): Promise<unknown> | undefined {
    const iterator = this.#iterator;
    this.#iterator = undefined;
    if (iterator !== undefined) this.#closed = new Promise((resolve) => resolve(iterator.return?.()));
    return this.#closed;
  }

  #takeReceipt(): void {
    const taken = this.#marked.shift();
    this.#held.values -= taken?.values ?? 0;
    this.#held.bytes -= taken?.bytes ?? 0;
    this.#resume?.();
  }

  /** Ends what the generator waits for through `self`. The process lives on, so that its `finally` can wait again. */
  #interrupt(): void {
    const { extras, pid, knownMailbox } = this.#process;
    const error = makeUnwindError("shutdown", pid);
    extras.controller ??= new AbortController();
    extras.controller.abort(error);
    knownMailbox?.close(() => error);
  }

  #iteratorOf(value: unknown): AnyIterator {
    if (typeof Object(value)[Symbol.iterator] === "function") return Object(value)[Symbol.iterator]();
    const problem = `${describe(this.#process.label)} returned ${describe(value)}, which is not iterable`;
    throw failure("invalid_option", `Task.iterate: ${problem}. Make it a generator, or use Task.async.`);
  }
}
