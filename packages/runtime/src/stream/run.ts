/**
 * One run of a stream, from the first `next` to its end: the window, retries, order and failure policy.
 * However it ends, its tasks have ended and its source is closed before the consumer hears.
 */
import { AsyncResource } from "node:async_hooks";
import { Ending, Signal } from "../base/ending.ts";
import { Queue } from "../base/queue.ts";
import { copy } from "../codec/copy.ts";
import { Definition } from "../definition/definition.ts";
import { exitError } from "../errors/hornbeam-error.ts";
import { errorOf, type Failure, failureOf, type Outcome } from "../errors/outcome.ts";
import { isRemote } from "../placement/nodes.ts";
import { scheduleExit, unwindErrorOf } from "../process/exit.ts";
import { processes } from "../process/table.ts";
import { unwatch, watch } from "../process/watch.ts";
import { Callback } from "../process/watcher.ts";
import { shutdownHooks } from "../threads/attachment.ts";
import { onAbort } from "../timers/abort.ts";
import { pauseAfter } from "../timers/backoff.ts";
import { Timeout } from "../timers/timeout.ts";
import { ClusterDispatcher } from "./cluster-dispatcher.ts";
import { Dispatcher, type StreamPlan, type Supply } from "./dispatcher.ts";
import { OutcomeQueue } from "./outcome-queue.ts";
import { type Inputs, type Item, Source, type SourceEvents, sizeOf } from "./source.ts";
import type { StreamOptions, StreamOutcome } from "./types.ts";

export type AnyOutcome = StreamOutcome<unknown, unknown>;

const CANCELLED: Failure = { ok: false, kind: "exit", reason: "shutdown" };

function endSpan(item: Item, outcome: Outcome<unknown>): void {
  item.span?.end(outcome);
  item.span = undefined;
}

export class StreamRun implements Supply, SourceEvents {
  readonly #plan: StreamPlan;
  readonly #options: StreamOptions;
  readonly #source: Source;
  readonly #dispatcher: Dispatcher | ClusterDispatcher;
  readonly #outcomes: OutcomeQueue<AnyOutcome>;
  /** Pulled, and waiting for a worker. */
  readonly #waiting = new Queue<Item>();
  readonly #retries = new Set<Timeout>();
  readonly #releases: (() => void)[] = [];
  readonly #onProgress: StreamOptions["onProgress"];
  readonly #total: number | undefined;
  #done = 0;
  #failed = 0;
  #delivered = 0;
  /** A worker got no input because the window was full. */
  #waitsForWindow = false;
  #nextOutcome: { promise: Promise<void>; resolve: () => void } | undefined;
  /** Set once no more outcomes will come. Rejects with the error that the consumer is to get. */
  #stopped: Promise<void> | undefined;

  constructor(inputs: Inputs, plan: StreamPlan, options: StreamOptions) {
    this.#plan = plan;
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

  /** The next outcome, if one is ready. */
  poll(): AnyOutcome | undefined {
    const { ready } = this.#outcomes;
    const outcome = ready.shift();
    if (outcome === undefined) return undefined;
    this.#delivered++;
    // Waiting for a fair share of the window to open keeps batches large.
    if (this.#waitsForWindow && (ready.size === 0 || this.#room() >= this.#plan.window / 8)) {
      this.#waitsForWindow = false;
      this.#dispatcher.refill();
    }
    return outcome;
  }

  /** Call when `poll` gives nothing. True when it may give more, false at the end; rejects if the stream failed. */
  async wait(): Promise<boolean> {
    if (this.#stopped !== undefined) return this.#stopped.then(() => false);
    if (this.#nextOutcome === undefined) {
      let resolve = () => {};
      const promise = new Promise<void>((settler) => {
        resolve = settler;
      });
      this.#nextOutcome = { promise, resolve };
    }
    await this.#nextOutcome.promise;
    return true;
  }

  /** The consumer has lost interest. Rejects only if closing the source does. */
  async cancel(): Promise<void> {
    this.#discard();
    if (this.#stopped === undefined) await this.#end();
    else await this.#stopped.catch(() => {});
  }

  take(): Item | undefined {
    const source = this.#source;
    while (this.#waiting.size === 0 && source.isReady) {
      this.#waitsForWindow = this.#room() === 0;
      if (this.#waitsForWindow) break;
      source.pull();
    }
    return this.#stopped === undefined ? this.#waiting.shift() : undefined;
  }

  putBack(item: Item): void {
    this.#waiting.unshift(item);
  }

  pulled(item: Item): void {
    try {
      // Copied now, since it may be sent later or twice, and a generator may reuse what it yields.
      if (this.#plan.work instanceof Definition) item.own = copy(item.input, "input");
      this.#waiting.push(item);
    } catch (error) {
      this.#fail(item, failureOf(Ending.Threw, error));
    }
    if (this.#source.isAsync) this.#dispatcher.refill();
  }

  exhausted(): void {
    if (this.#done === this.#source.count) this.#end();
  }

  threw(error: unknown): void {
    this.#end({ error });
  }

  failed(error: unknown): void {
    this.#end({ error });
  }

  finished(item: Item, ending: Ending, value: unknown): void {
    if (item.span !== undefined)
      endSpan(item, ending === Ending.Returned ? { ok: true, value } : failureOf(ending, value));
    if (this.#stopped !== undefined) return;
    const { retry } = this.#options;
    if (ending === Ending.Returned) this.#emit({ ok: true, value, index: item.index });
    else if (retry === undefined || ++item.attempts >= retry.attempts)
      this.#fail(item, failureOf(ending, value));
    else this.#retry(item, retry.backoff ? pauseAfter(item.attempts, retry.backoff) : 0);
  }

  #room(): number {
    return this.#plan.window - (this.#source.count - this.#delivered);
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
    } else this.#emit({ ...failure, input: item.input, index: item.index });
  }

  #emit(outcome: AnyOutcome): void {
    this.#outcomes.add(outcome);
    this.#done++;
    if (this.#nextOutcome !== undefined && this.#outcomes.ready.size > 0) this.#announce();
    if (this.#onProgress !== undefined) this.#reportProgress(this.#onProgress);
    if (this.#source.isDone && this.#done === this.#source.count) this.#end();
  }

  #reportProgress(onProgress: NonNullable<StreamOptions["onProgress"]>): void {
    const counts = { done: this.#done, failed: this.#failed };
    try {
      onProgress(this.#total === undefined ? counts : { ...counts, total: this.#total });
    } catch (error) {
      this.#end({ error });
    }
  }

  #announce(): void {
    this.#nextOutcome?.resolve();
    this.#nextOutcome = undefined;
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
    while (this.#outcomes.ready.shift() !== undefined);
  }

  #end(thrown?: { error: unknown }): Promise<void> {
    if (this.#stopped !== undefined) return this.#stopped;
    for (const release of this.#releases) release();
    for (const timer of this.#retries) timer.cancel();
    const stopped = this.#dispatcher.stop();
    for (let item = this.#waiting.shift(); item; item = this.#waiting.shift()) endSpan(item, CANCELLED);
    this.#stopped = Promise.allSettled([stopped, this.#source.close()]).then(([, closed]) => {
      if (thrown !== undefined) throw thrown.error;
      if (closed.status === "rejected") throw closed.reason;
    });
    // The consumer may be busy, and gets the rejection when it next asks. Until then it must not count as unhandled.
    this.#stopped.catch(() => {});
    this.#announce();
    return this.#stopped;
  }
}
