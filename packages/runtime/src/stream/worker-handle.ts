/** The dispatcher's handle on a worker: the inputs that the worker has been given, and a watch on its progress. */

import { clock } from "../base/clock.ts";
import { type Ending, MARKER, Signal, type Update } from "../base/ending.ts";
import { Queue } from "../base/queue.ts";
import { copy } from "../codec/copy.ts";
import { Definition } from "../definition/definition.ts";
import { homeOf } from "../memory/pid.ts";
import { here, isBlocked, isLoading, isSharedThread } from "../memory/thread-table.ts";
import type { ProcessOptions } from "../process/options.ts";
import { deliverInternal } from "../process/send.ts";
import { signalExit, terminate } from "../process/signals.ts";
import { startProcess } from "../process/start.ts";
import { Watcher } from "../process/watcher.ts";
import { tracer } from "../report/tracing.ts";
import { Timeout } from "../timers/timeout.ts";
import { Op } from "../transport/frame.ts";
import { wake } from "../transport/keep-alive.ts";
import { postQuietly } from "../transport/peers.ts";
import type { StreamPlan } from "./dispatcher.ts";
import type { Item } from "./item.ts";
import { type Box, CELL_BYTES, Cell, STREAM_WORKER, streamWorker, type WorkerSetup } from "./worker.ts";

/** A worker is given about this much work ahead: enough that refilling it costs little beside the work. */
const BATCH_MS = 24;
/**
 * A thread that sleeps between tasks loses about half a millisecond each time, so a worker whose tasks take up to this
 * long gets a spare input.
 */
const SPARE_INPUT_MS = 100;
/** How often a worker with a backlog of short tasks is looked at, which bounds how long an outcome or input can sit. */
const INSPECT_MS = 10;
/** When tasks take at least this long, moving a worker's backlog to an idle worker costs little beside them. */
const WORTH_MOVING_MS = 1;
/** How long a scheduler is given to end a task before it is taken to be blocked. */
const CLOSE_TIMEOUT_MS = 100;

/** What a worker's handle tells its dispatcher. */
export interface WorkerEvents {
  finished(worker: WorkerHandle, item: Item, ending: Ending, value: unknown): void;
  /** The worker has inputs that it is not getting to. */
  stalled(worker: WorkerHandle): void;
  /** The worker has made its share of the window's bytes, and starts none of the inputs that it has. */
  paused(worker: WorkerHandle): void;
  /** The worker's thread is no longer blocked. */
  recovered(worker: WorkerHandle): void;
  /** Its thread is still blocked. */
  stillParked(): void;
  /** Whether another worker, which has its module loaded, has nothing to do. */
  readonly hasIdleWorker: boolean;
  /** The worker's running task is past the timeout. */
  overran(worker: WorkerHandle): void;
  /** The worker was told to end `CLOSE_TIMEOUT_MS` ago, and has not. */
  closeTimedOut(worker: WorkerHandle): void;
  ended(worker: WorkerHandle, ending: Ending, reason: unknown): void;
}

export class WorkerHandle extends Watcher {
  /** Given and not yet reported, oldest first. */
  readonly items: Queue<Item> = new Queue();
  readonly thread: number;
  /** "parked": it gets no inputs while its thread is blocked. "closing": it has been told to end. */
  state: "working" | "parked" | "closing" = "working";
  /** How many inputs it may hold. */
  depth = 1;
  hasFinishedAny = false;
  readonly #events: WorkerEvents;
  readonly #cells: Int32Array;
  readonly #timeout: number;
  readonly #isPlain: boolean;
  readonly #plan: StreamPlan;
  readonly #timer = new Timeout(() => this.#inspect());
  #given = 0;
  #cursorWhenInspected = -1;

  /** With `thread`, the dispatcher has already placed it. */
  constructor(events: WorkerEvents, plan: StreamPlan, thread: number | undefined) {
    super();
    const { work, placement, timeout, span, adopt } = plan;
    const site = thread === undefined ? undefined : { node: undefined, thread };
    this.#plan = plan;
    this.#events = events;
    this.#timeout = timeout;
    this.#isPlain = !(work instanceof Definition);
    this.#cells = new Int32Array(
      this.#isPlain ? new ArrayBuffer(CELL_BYTES) : new SharedArrayBuffer(CELL_BYTES),
    );
    const code = this.#isPlain ? streamWorker : STREAM_WORKER;
    const arg: WorkerSetup = {
      work,
      cells: this.#cells,
      timeout,
      mostBytes: plan.windowBytes / plan.maxConcurrency,
      boxed: this.#isPlain || span !== undefined,
    };
    const options: ProcessOptions = {
      ...plan.inherited,
      label: `stream (${work.name || "anonymous"})`,
      suspended: adopt !== undefined,
      endsWithCaller: true,
    };
    this.thread = homeOf(
      startProcess({ code, arg, kind: "task", placement, site, options, resultWatcher: this }),
    );
  }

  /** Follow a run of these with `flush`. */
  give(item: Item): void {
    this.items.push(item);
    this.#given = (this.#given + 1) | 0;
    const { span, inherited } = this.#plan;
    if (span !== undefined) item.span ??= tracer?.startSpan(span, inherited.trace);
    const trace = item.span?.trace;
    if (this.thread !== here.id) {
      const message =
        span === undefined ? item.own : ([item.own, trace && tracer?.pack(trace)] satisfies Box);
      postQuietly(this.thread, Op.Internal, this.target, 0, undefined, message, "input");
    } else if (this.#isPlain) deliverInternal(this.target, [item.own, trace] satisfies Box);
    else
      deliverInternal(
        this.target,
        span === undefined ? copy(item.own, "input") : [copy(item.own, "input"), trace],
      );
  }

  flush(): void {
    const isRemote = this.thread !== here.id;
    this.#cells[Cell.Flushes]++;
    if (isRemote) wake(this.thread);
    const delay = isRemote ? Math.min(this.#stallTimeout(), this.#timeout) : this.#timeout;
    if (delay !== Infinity && (!this.#timer.isSet || this.#timer.deadline > clock() + delay))
      this.#timer.set(delay);
  }

  /**
   * Sets `depth` from how long the worker's tasks take. It at most doubles, so that one quick task cannot draw in the
   * whole window.
   */
  adapt(most: number): void {
    const pace = this.#pace();
    // A worker on this thread has no latency to hide, and a span should not include a wait in line.
    if (pace === 0 || this.thread === here.id || this.#plan.span !== undefined) return;
    const wanted = pace > SPARE_INPUT_MS ? 1 : Math.max(2, Math.floor(BATCH_MS / pace));
    this.depth = Math.max(1, Math.min(this.depth * 2, most, wanted));
    this.#cells[Cell.LowWater] = this.depth >> 1;
  }

  get hasWorkToSpare(): boolean {
    return this.items.size > 1 && this.#pace() >= WORTH_MOVING_MS;
  }

  /** Takes back the inputs that it has not started, newest first. */
  reclaim(): Item[] {
    const unstarted = (this.#given - Atomics.exchange(this.#cells, Cell.Cursor, this.#given)) | 0;
    this.depth = 1;
    return Array.from({ length: unstarted }, () => this.items.pop() as Item);
  }

  /** Ends the worker, and by force any task that it is running. Reclaim its inputs first. */
  close(reason: unknown): void {
    this.state = "closing";
    this.#timer.cancel();
    if (this.items.size === 0) {
      signalExit(this.target, undefined, "shutdown", Signal.Force | Signal.Quiet | Signal.NotRunning);
      return;
    }
    terminate(this.target, reason);
    // Any other kind of thread is ended soon enough to wait for.
    if (isSharedThread(this.thread)) this.#timer.set(CLOSE_TIMEOUT_MS);
  }

  override progress(ending: Update, value: unknown): void {
    if (this.state === "closing") return;
    if (ending === MARKER) {
      this.#events.paused(this);
      return;
    }
    this.hasFinishedAny = true;
    const item = this.items.shift() as Item;
    if (this.items.size === 0) this.#timer.cancel();
    this.#events.finished(this, item, ending, value);
  }

  settle(ending: Ending, reason: unknown): void {
    this.#timer.cancel();
    this.#events.ended(this, ending, reason);
  }

  #inspect(): void {
    if (this.state === "closing") {
      this.#events.closeTimedOut(this);
      return;
    }
    if (this.state === "parked") {
      if (isBlocked(this.thread, INSPECT_MS) || isLoading(this.thread)) {
        this.#timer.set(INSPECT_MS);
        this.#events.stillParked();
      } else this.#events.recovered(this);
      return;
    }
    const cursor = Atomics.load(this.#cells, Cell.Cursor);
    const unstarted = (this.#given - cursor) | 0;
    const started = this.items.size - unstarted;
    const startedAt = Atomics.load(this.#cells, Cell.StartedAt);
    const timeLeft = startedAt === 0 ? this.#timeout : this.#timeout - ((clock() - startedAt) | 0);
    // With more than one started, outcomes are still on their way, and the oldest input is not the one running.
    if (startedAt !== 0 && timeLeft <= 0 && started === 1) {
      this.#events.overran(this);
      return;
    }
    if (unstarted > 0 && cursor === this.#cursorWhenInspected && (started > 0 || this.#isBlocked())) {
      this.#events.stalled(this);
    }
    this.#cursorWhenInspected = cursor;
    const hasBacklog = this.thread !== here.id && (unstarted > 0 || started > 1);
    this.#timer.set(Math.max(0, hasBacklog ? Math.min(this.#stallTimeout(), timeLeft) : timeLeft));
  }

  #pace(): number {
    return this.#cells[Cell.Pace] / 1e6;
  }

  /** How long it may go without starting a task before it counts as stalled. */
  #stallTimeout(): number {
    return this.items.size > 1 ? Math.max(INSPECT_MS, this.#pace() * 3) : INSPECT_MS;
  }

  #isBlocked(): boolean {
    if (this.thread === here.id) return false;
    if (isLoading(this.thread)) return this.#events.hasIdleWorker;
    // A thread that blocks in a timer or an import is still marked asleep. Waking it marks it awake, so that
    // `blockedFor` starts counting.
    wake(this.thread);
    return isBlocked(this.thread, INSPECT_MS);
  }
}
