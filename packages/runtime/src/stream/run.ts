/**
 * One run of a stream, from the first `next` to its end: the window, retries, order and failure policy.
 * However it ends, its tasks have ended and its source is closed before the consumer hears.
 */

import { AsyncResource } from "node:async_hooks";
import { Ending, Signal } from "../base/ending.ts";
import { Queue } from "../base/queue.ts";
import { copyToKeep, holdsMoveOnly } from "../codec/copy.ts";
import { closeReceived } from "../codec/received.ts";
import { estimateSize, sizeOfCopy } from "../codec/size.ts";
import { Definition } from "../definition/definition.ts";
import { exitError } from "../errors/hornbeam-error.ts";
import { errorOf, type Failure, failureOf, type Outcome } from "../errors/outcome.ts";
import { isRemote } from "../placement/nodes.ts";
import { scheduleExit, unwindErrorOf } from "../process/exit.ts";
import { processes } from "../process/table.ts";
import { unwatch, watch } from "../process/watch.ts";
import { Callback } from "../process/watcher.ts";
import { Arrival, NOT_READY, type Run } from "../task/run-iterator.ts";
import { shutdownHooks } from "../threads/attachment.ts";
import { onAbort } from "../timers/abort.ts";
import { pauseAfter } from "../timers/backoff.ts";
import { Timeout } from "../timers/timeout.ts";
import { ClusterDispatcher } from "./cluster-dispatcher.ts";
import { Dispatcher, type StreamPlan, type Supply } from "./dispatcher.ts";
import { type AnyOutcome, Item } from "./item.ts";
import { OutcomeQueue } from "./outcome-queue.ts";
import { type Inputs, Source, type SourceEvents, sizeOf } from "./source.ts";
import type { StreamOptions } from "./types.ts";
import { StreamWindow } from "./window.ts";

const CANCELLED: Failure = { ok: false, kind: "exit", reason: "shutdown" };

function endSpan(item: Item, outcome: Outcome<unknown>): void {
  item.span?.end(outcome);
  item.span = undefined;
}

/** `T` is an outcome or, if it `givesValues`, a bare value. */
export class StreamRun<T> implements Run<T>, Supply, SourceEvents {
  readonly #options: StreamOptions;
  readonly #source: Source;
  readonly #dispatcher: Dispatcher | ClusterDispatcher;
  readonly #outcomes: OutcomeQueue<Item>;
  readonly #window: StreamWindow;
  readonly #arrival = new Arrival();
  readonly #givesValues: boolean;
  readonly #isPlain: boolean;
  /** Pulled, and waiting for a worker. */
  #waiting = new Queue<Item>();
  #isWaitingInOrder = true;
  readonly #retries = new Set<Timeout>();
  readonly #releases: (() => void)[] = [];
  readonly #onProgress: StreamOptions["onProgress"];
  readonly #total: number | undefined;

  #failed = 0;

  /** A worker got no input because the window was full. */
  #waitsForWindow = false;

  /** Set once no more outcomes will come. Rejects with the error that the consumer is to get. */
  #stopped: Promise<void> | undefined;

  constructor(inputs: Inputs, plan: StreamPlan, options: StreamOptions, givesValues: boolean) {
    this.#givesValues = givesValues;
    this.#isPlain = !(plan.work instanceof Definition);
    this.#window = new StreamWindow(plan.window, plan.windowBytes);

    this.#options = options;
    this.#total = sizeOf(inputs);
    this.#onProgress = options.onProgress && AsyncResource.bind(options.onProgress);
    this.#outcomes = new OutcomeQueue(options.ordered ?? true);
    this.#source = new Source(inputs, this);
    this.#dispatcher = isRemote(plan.placement)
      ? new ClusterDispatcher(plan, this)
      : new Dispatcher(plan, this);
    this.#endWithSurroundings();
    this.#dispatcher.refill();
  }

  poll(): T | typeof NOT_READY {
    const { ready } = this.#outcomes;
    const item = ready.shift();
    if (item === undefined) return NOT_READY;
    this.#window.deliver(item.bytes);
    if (this.#waitsForWindow && (ready.size === 0 || this.#window.isWorthFilling)) {
      this.#waitsForWindow = false;
      this.#dispatcher.refill();
    }
    const outcome = item.outcome as AnyOutcome;
    if (!this.#givesValues) return outcome as T;
    if (outcome.ok) return outcome.value as T;
    this.#throwNext(errorOf(outcome, `The task for input ${outcome.index}`));
    return NOT_READY;
  }

  wait(): Promise<boolean> {
    return this.#stopped?.then(() => false) ?? this.#arrival.wait();
  }

  async cancel(): Promise<void> {
    this.#discard();
    if (this.#stopped === undefined) await this.#end();
    else await this.#stopped.catch(() => {});
  }

  shareOf(workers: number): number {
    return this.#window.shareOf(workers);
  }

  take(slots: number): Item | undefined {
    const source = this.#source;
    while (this.#waiting.size === 0 && source.isReady) {
      this.#waitsForWindow = !this.#window.mayPull(slots);
      if (this.#waitsForWindow) break;
      source.pull();
    }
    if (this.#stopped !== undefined || this.#waiting.size === 0) return undefined;
    if (this.#window.hasRoomForOutcome(this.#waiting.size) || this.#isOwedSlot(slots))
      return this.#waiting.shift();
    this.#waitsForWindow = true;
    return undefined;
  }

  putBack(item: Item): void {
    this.#waiting.unshift(item);
    this.#isWaitingInOrder = false;
  }

  pulled(input: unknown, index: number): void {
    const item = new Item(index, input);
    try {
      if (this.#isPlain) item.bytes = estimateSize(input);
      else {
        // Copied now, since it may be sent later or twice, and a generator may reuse what it yields.
        item.own = copyToKeep(input, "input");
        item.bytes = sizeOfCopy(item.own);
        item.isMoveOnly = holdsMoveOnly(item.own);
      }
      this.#window.addInput(item.bytes);
      this.#waiting.push(item);
    } catch (error) {
      this.#window.addInput(0);
      this.#fail(item, failureOf(Ending.Threw, error));
    }
    if (this.#source.isAsync) this.#dispatcher.refill();
  }

  exhausted(): void {
    if (this.#window.done === this.#source.count) this.#end();
  }

  threw(error: unknown): void {
    this.#end({ error });
  }

  failed(error: unknown): void {
    this.#end({ error });
  }

  finished(item: Item, ending: Ending, value: unknown): void {
    const bytes = this.#isPlain ? estimateSize(value) : sizeOfCopy(value);
    if (item.span !== undefined)
      endSpan(item, ending === Ending.Returned ? { ok: true, value } : failureOf(ending, value));
    if (this.#stopped !== undefined) {
      this.#drop(value);
      return;
    }
    const { retry } = this.#options;
    if (ending === Ending.Returned) this.#emit(item, { ok: true, value, index: item.index }, bytes);
    else if (retry === undefined || item.isMoveOnly || ++item.attempts >= retry.attempts)
      this.#fail(item, failureOf(ending, value));
    else this.#retry(item, retry.backoff ? pauseAfter(item.attempts, retry.backoff) : 0);
  }

  /**
   * With no room for outcomes, each slot may still hold one. In an ordered stream those are the next to be delivered, or
   * later outcomes could fill the window for good. This puts the earliest waiting item first.
   */
  #isOwedSlot(slots: number): boolean {
    const window = this.#window;
    if (this.#options.ordered === false) return window.held - this.#waiting.size < slots;
    if (!this.#isWaitingInOrder) {
      const items = this.#waiting.toArray().sort((a, b) => a.index - b.index);
      this.#waiting = new Queue();
      for (const item of items) this.#waiting.push(item);
      this.#isWaitingInOrder = true;
    }
    return (this.#waiting.peek() as Item).index < window.delivered + slots;
  }

  /** Ends the stream with `error`, in place of any end that it has already come to. */
  #throwNext(error: unknown): void {
    this.#discard();
    const raise = () => Promise.reject(error);
    this.#stopped = this.#end().then(raise, raise);
    this.#stopped.catch(() => {});
  }

  #retry(item: Item, pause: number): void {
    const timer = new Timeout(() => {
      this.#retries.delete(timer);
      this.putBack(item);
      this.#dispatcher.refill();
    });
    this.#retries.add(timer.set(pause));
  }

  #fail(item: Item, failure: Failure): void {
    const { link, onFailure } = this.#options;
    const owner = link && processes.get(link.pid);
    const crashed = failure.kind === "error";
    this.#failed++;
    if (onFailure === "throw") this.#end({ error: errorOf(failure, `The task for input ${item.index}`) });
    else if (owner && !owner.trapExit && (crashed || failure.reason !== "normal")) {
      scheduleExit(owner, Ending.Exited, failure.reason, crashed ? Signal.Crash : 0);
    } else this.#emit(item, { ...failure, input: item.input, index: item.index }, item.bytes);
  }

  #emit(item: Item, outcome: AnyOutcome, bytes: number): void {
    this.#window.replaceWithOutcome(item.bytes, bytes);
    item.input = item.own = undefined;
    item.outcome = outcome;
    item.bytes = bytes;
    this.#outcomes.add(item);
    if (this.#arrival.isAwaited && this.#outcomes.ready.size > 0) this.#arrival.announce();
    if (this.#onProgress !== undefined) this.#reportProgress(this.#onProgress);
    if (this.#source.isDone && this.#window.done === this.#source.count) this.#end();
  }

  #reportProgress(onProgress: NonNullable<StreamOptions["onProgress"]>): void {
    const counts = { done: this.#window.done, failed: this.#failed };
    try {
      onProgress(this.#total === undefined ? counts : { ...counts, total: this.#total });
    } catch (error) {
      this.#end({ error });
    }
  }

  #endWithSurroundings(): void {
    const { signal, link } = this.#options;
    const abort = (error: unknown) => {
      this.#discard();
      this.#end({ error });
    };
    const stop = () => abort(exitError("The stream", "shutdown"));
    shutdownHooks.add(stop);
    this.#releases.push(() => shutdownHooks.delete(stop));
    if (signal !== undefined) this.#releases.push(onAbort(signal, () => abort(signal.reason)));
    if (link === undefined) return;
    const owner = processes.get(link.pid);
    const watcher = new Callback((_ending, reason) =>
      abort(owner ? unwindErrorOf(owner) : exitError("The stream's owner", reason)),
    );
    this.#releases.push(() => unwatch(watcher));
    watch(link.pid, watcher);
  }

  #discard(): void {
    for (const { outcome } of this.#outcomes.takeAll()) if (outcome?.ok) this.#drop(outcome.value);
  }

  /** A plain function's inputs and results go by reference, and are not ours to close. */
  #drop(value: unknown): void {
    if (!this.#isPlain) closeReceived(value);
  }

  #end(thrown?: { error: unknown }): Promise<void> {
    if (this.#stopped !== undefined) return this.#stopped;
    for (const release of this.#releases) release();
    for (const timer of this.#retries) timer.cancel();
    const stopped = this.#dispatcher.stop();
    for (let item = this.#waiting.shift(); item; item = this.#waiting.shift()) {
      endSpan(item, CANCELLED);
      this.#drop(item.own);
    }
    this.#stopped = Promise.allSettled([stopped, this.#source.close()]).then(([, closed]) => {
      if (thrown !== undefined) throw thrown.error;
      if (closed.status === "rejected") throw closed.reason;
    });
    // The consumer may be busy, and gets the rejection when it next asks. Until then it must not count as unhandled.
    this.#stopped.catch(() => {});
    this.#arrival.announce();
    return this.#stopped;
  }
}
