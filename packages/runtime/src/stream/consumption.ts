/**
 * One run of a stream, from the first `next` to its end: the window, retries, order and failure policy.
 * However it ends, its tasks have ended and its source is closed before the consumer hears.
 */
import { AsyncResource } from "node:async_hooks";
import { copy } from "../codec/copy.ts";
import { Queue } from "../collections/queue.ts";
import { Definition } from "../definition/definition.ts";
import { exitError } from "../errors/hornbeam-error.ts";
import { How, Signal } from "../process/ending.ts";
import { doom, unwinderOf } from "../process/exit.ts";
import { processes } from "../process/table.ts";
import { unwatch, watch } from "../process/watch.ts";
import { Callback } from "../process/watcher.ts";
import { isRemote } from "../remote/sites.ts";
import { onAbort } from "../scheduler/abort.ts";
import { Alarm } from "../scheduler/alarms.ts";
import { pauseAfter } from "../scheduler/backoff.ts";
import { errorOf, type Failure, failureOf, type Outcome } from "../task/outcome.ts";
import { stoppers } from "../threads/attachment.ts";
import { ClusterCrew } from "./cluster-crew.ts";
import { Crew, type CrewPlan, type Supply } from "./crew.ts";
import { Outbox } from "./outbox.ts";
import { type Inputs, type Item, Source, type SourceEvents, sizeOf } from "./source.ts";
import type { StreamOptions, StreamOutcome } from "./types.ts";

export type AnyOutcome = StreamOutcome<unknown, unknown>;

const CANCELLED: Failure = { ok: false, kind: "exit", reason: "shutdown" };

function endSpan(item: Item, outcome: Outcome<unknown>): void {
  item.span?.end(outcome);
  item.span = undefined;
}

export class Consumption implements Supply, SourceEvents {
  readonly #plan: CrewPlan;
  readonly #options: StreamOptions;
  readonly #source: Source;
  readonly #crew: Crew | ClusterCrew;
  readonly #outbox: Outbox<AnyOutcome>;
  /** Pulled, and waiting for a lane. */
  readonly #waiting = new Queue<Item>();
  readonly #retries = new Set<Alarm>();
  readonly #releases: (() => void)[] = [];
  readonly #onProgress: StreamOptions["onProgress"];
  readonly #total: number | undefined;
  #done = 0;
  #failed = 0;
  #delivered = 0;
  /** A lane went without because the window was full. */
  #starved = false;
  #news: { promise: Promise<void>; resolve: () => void } | undefined;
  /** Set once no more outcomes will come. Rejects with what the consumer is to be thrown. */
  #ending: Promise<void> | undefined;

  constructor(inputs: Inputs, plan: CrewPlan, options: StreamOptions) {
    this.#plan = plan;
    this.#options = options;
    this.#total = sizeOf(inputs);
    this.#onProgress = options.onProgress && AsyncResource.bind(options.onProgress);
    this.#outbox = new Outbox(options.ordered ?? true);
    this.#source = new Source(inputs, this);
    this.#crew = isRemote(plan.placement) ? new ClusterCrew(plan, this) : new Crew(plan, this);
    this.#endWithSurroundings();
    this.#crew.refill();
  }

  /** The next outcome, if one is ready. */
  poll(): AnyOutcome | undefined {
    const { ready } = this.#outbox;
    const outcome = ready.shift();
    if (outcome === undefined) return undefined;
    this.#delivered++;
    // Waiting for a fair share of the window to open keeps batches large.
    if (this.#starved && (ready.size === 0 || this.#room() >= this.#plan.window / 8)) {
      this.#starved = false;
      this.#crew.refill();
    }
    return outcome;
  }

  /** Call when `poll` gives nothing. True when it may give more, false at the end; rejects if the stream failed. */
  async wait(): Promise<boolean> {
    if (this.#ending !== undefined) return this.#ending.then(() => false);
    if (this.#news === undefined) {
      let resolve = () => {};
      const promise = new Promise<void>((settler) => {
        resolve = settler;
      });
      this.#news = { promise, resolve };
    }
    await this.#news.promise;
    return true;
  }

  /** The consumer has lost interest. Rejects only if closing the source does. */
  async cancel(): Promise<void> {
    this.#discard();
    if (this.#ending === undefined) await this.#end();
    else await this.#ending.catch(() => {});
  }

  take(): Item | undefined {
    const source = this.#source;
    while (this.#waiting.size === 0 && source.isReady) {
      this.#starved = this.#room() === 0;
      if (this.#starved) break;
      source.pull();
    }
    return this.#ending === undefined ? this.#waiting.shift() : undefined;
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
      this.#fail(item, failureOf(How.Threw, error));
    }
    if (this.#source.isAsync) this.#crew.refill();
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

  finished(item: Item, how: How, value: unknown): void {
    if (item.span !== undefined)
      endSpan(item, how === How.Returned ? { ok: true, value } : failureOf(how, value));
    if (this.#ending !== undefined) return;
    const { retry } = this.#options;
    if (how === How.Returned) this.#emit({ ok: true, value, index: item.index });
    else if (retry === undefined || ++item.attempts >= retry.attempts)
      this.#fail(item, failureOf(how, value));
    else this.#retry(item, retry.backoff ? pauseAfter(item.attempts, retry.backoff) : 0);
  }

  #room(): number {
    return this.#plan.window - (this.#source.count - this.#delivered);
  }

  #retry(item: Item, pause: number): void {
    const alarm = new Alarm(() => {
      this.#retries.delete(alarm);
      this.putBack(item);
      this.#crew.refill();
    });
    this.#retries.add(alarm.set(pause));
  }

  #fail(item: Item, failure: Failure): void {
    const { link, onFailure } = this.#options;
    const owner = link && processes.get(link.pid);
    const crashed = failure.kind === "error";
    this.#failed++;
    if (onFailure === "throw") this.#end({ error: errorOf(failure, `The task for input ${item.index}`) });
    else if (owner && !owner.trapExit && (crashed || failure.reason !== "normal")) {
      doom(owner, How.Exited, failure.reason, crashed ? Signal.Crash : 0);
    } else this.#emit({ ...failure, input: item.input, index: item.index });
  }

  #emit(outcome: AnyOutcome): void {
    this.#outbox.add(outcome);
    this.#done++;
    if (this.#news !== undefined && this.#outbox.ready.size > 0) this.#announce();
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
    this.#news?.resolve();
    this.#news = undefined;
  }

  #endWithSurroundings(): void {
    const { signal, link } = this.#options;
    const abort = (error: unknown) => {
      this.#discard();
      this.#end({ error });
    };
    const stop = () => abort(exitError("The stream", "shutdown"));
    stoppers.add(stop);
    this.#releases.push(() => stoppers.delete(stop));
    if (signal !== undefined) this.#releases.push(onAbort(signal, () => abort(signal.reason)));
    if (link === undefined) return;
    const owner = processes.get(link.pid);
    const watcher = new Callback((_how, reason) =>
      abort(owner ? unwinderOf(owner) : exitError("The stream's owner", reason)),
    );
    this.#releases.push(() => unwatch(watcher));
    watch(link.pid, watcher);
  }

  #discard(): void {
    while (this.#outbox.ready.shift() !== undefined);
  }

  #end(thrown?: { error: unknown }): Promise<void> {
    if (this.#ending !== undefined) return this.#ending;
    for (const release of this.#releases) release();
    for (const alarm of this.#retries) alarm.cancel();
    const stopped = this.#crew.stop();
    for (let item = this.#waiting.shift(); item; item = this.#waiting.shift()) endSpan(item, CANCELLED);
    this.#ending = Promise.allSettled([stopped, this.#source.close()]).then(([, closed]) => {
      if (thrown !== undefined) throw thrown.error;
      if (closed.status === "rejected") throw closed.reason;
    });
    // The consumer may be busy, and will find it when it next asks.
    this.#ending.catch(() => {});
    this.#announce();
    return this.#ending;
  }
}
