/**
 * Manages the workers of one run of a stream: starts them on demand, gives them inputs, and takes inputs back from any
 * that stalls, times out or is lost. Every input taken from the supply is reported or returned once.
 */

import { Ending } from "../base/ending.ts";
import type { Pid } from "../base/types.ts";
import { Definition } from "../definition/definition.ts";
import type { Placement } from "../definition/types.ts";
import { here, isTaskThread, slotOf, threadIn } from "../memory/thread-table.ts";
import { bestTaskSlot, notePlacement, taskSlotsFor } from "../placement/task-threads.ts";
import { refuseIfBundled } from "../placement/threads.ts";
import type { ProcessOptions } from "../process/options.ts";
import type { Code } from "../process/process.ts";
import { terminate } from "../process/signals.ts";
import type { SpanOption } from "../report/tracing.ts";
import { type Job, schedule } from "../scheduler/run-queue.ts";
import type { Item } from "./item.ts";
import { SingleTask } from "./single-task.ts";
import { type WorkerEvents, WorkerHandle } from "./worker-handle.ts";

/**
 * An input fails once this many threads have been lost before starting it, so that an import that crashes its thread is
 * not retried for ever.
 */
const MOST_LOST_WORKERS = 3;

export interface StreamPlan {
  work: Code;
  placement: Placement;
  maxConcurrency: number;
  /** `maxConcurrency` as the user gave it; undefined if it is the default. */
  givenConcurrency: number | undefined;
  window: number;
  windowBytes: number;
  timeout: number;
  /** Set only if tracing is on. */
  span: SpanOption | undefined;
  /** What each task inherits from the code that made the stream. */
  inherited: ProcessOptions;
  /** Has a supervisor link to a suspended worker and resume its start. */
  adopt: ((worker: Pid) => Promise<unknown>) | undefined;
}

export interface Supply {
  /** The next input to run, if there is one now. `slots` is how many tasks may run at once. */
  take(slots: number): Item | undefined;
  /** How many inputs each of `workers` may hold. */
  shareOf(workers: number): number;
  /** Returns an input that never started; it comes first again. */
  putBack(item: Item): void;
  finished(item: Item, ending: Ending, value: unknown): void;
  /** No worker can be opened. */
  failed(error: unknown): void;
}

export class Dispatcher implements Job, WorkerEvents {
  readonly #plan: StreamPlan;
  readonly #supply: Supply;
  readonly #working = new Set<WorkerHandle>();
  readonly #parked = new Set<WorkerHandle>();
  #idle: WorkerHandle[] = [];
  /** Workers that could hold more than they do. */
  readonly #withRoom = new Set<WorkerHandle>();
  /** Workers that may hold more than one input. */
  readonly #withBacklog = new Set<WorkerHandle>();
  /** Workers being ended for a timeout, which still take up a slot. */
  readonly #expiring = new Set<WorkerHandle>();
  /** Workers told to end, whose end `stop` waits for. */
  readonly #dying = new Set<WorkerHandle>();
  /** The tasks of move-only inputs. Each takes the place of a worker. */
  readonly #singles = new Set<SingleTask>();
  /** How many working or parked workers each task thread's slot has, when this dispatcher places them itself. */
  readonly #workersOn: Map<number, number> | undefined;
  #limit: number;
  #scheduled = false;
  #stopped: (() => void) | undefined;

  constructor(plan: StreamPlan, supply: Supply) {
    this.#plan = plan;
    this.#supply = supply;
    this.#limit = plan.maxConcurrency;
    const spreads = plan.placement === "auto" && plan.work instanceof Definition && here.schedulers > 0;
    this.#workersOn = spreads ? new Map() : undefined;
  }

  /** Hands out inputs soon: once for a whole burst of outcomes. */
  refill(): void {
    if (this.#scheduled) return;
    this.#scheduled = true;
    schedule(this);
  }

  run(): void {
    this.#scheduled = false;
    // Every worker gets one input before any gets two.
    while (!this.#stopped && (this.#idle.length > 0 || this.#mayOpen())) {
      const item = this.#supply.take(this.#limit);
      if (item === undefined) break;
      if (item.isMoveOnly) {
        this.#runSingly(item);
        continue;
      }
      const worker = this.#idle.pop() ?? this.#open(item);
      if (worker === undefined) break;
      worker.give(item);
      worker.flush();
      this.#withRoom.add(worker);
    }
    for (const worker of this.#withRoom) if (!this.#topUp(worker)) break;
    // The supply has nothing for an idle worker, but another worker may have inputs to spare.
    if (this.#idle.length === 0) return;
    for (const worker of this.#withBacklog) {
      if (worker.hasWorkToSpare) this.stalled(worker);
      if (worker.items.size <= 1) this.#withBacklog.delete(worker);
    }
  }

  /** Ends every worker, and settles once no task is left running. */
  stop(): Promise<void> {
    return new Promise((resolve) => {
      this.#stopped = resolve;
      for (const worker of [...this.#working, ...this.#parked]) {
        this.#reclaim(worker);
        this.#close(worker, "shutdown");
      }
      for (const { target } of this.#singles) terminate(target, "shutdown");
      this.#finishStop();
    });
  }

  finished(worker: WorkerHandle, item: Item, ending: Ending, value: unknown): void {
    const remaining = worker.items.size;
    if (remaining === 0) this.#idle.push(worker);
    else if (remaining === worker.depth >> 1) this.#withRoom.add(worker);
    if (remaining <= worker.depth >> 1) this.refill();
    this.#supply.finished(item, ending, value);
  }

  stalled(worker: WorkerHandle): void {
    this.#reclaim(worker);
    if (worker.items.size > 0) return;
    this.#remove(worker);
    this.#add(worker, "parked");
  }

  paused(worker: WorkerHandle): void {
    const wasIdle = worker.items.size === 0;
    this.#reclaim(worker);
    if (!wasIdle && worker.items.size === 0) this.#idle.push(worker);
  }

  stillParked(): void {
    if (this.#mayOpen()) this.refill();
  }

  get hasIdleWorker(): boolean {
    return this.#idle.some(({ hasFinishedAny }) => hasFinishedAny);
  }

  recovered(worker: WorkerHandle): void {
    if (this.#working.size + this.#singles.size >= this.#limit) {
      this.#close(worker, "shutdown");
      return;
    }
    this.#remove(worker);
    this.#add(worker, "working");
    this.#idle.push(worker);
    this.refill();
  }

  overran(worker: WorkerHandle): void {
    this.#reclaim(worker);
    // The task may just have ended and the next begun; then both outcomes are on their way.
    if (worker.items.size > 1) {
      worker.flush();
      return;
    }
    this.#close(worker, "timeout");
    // Neither a retry nor another input may run beside the task, so its timeout is reported once the worker has ended.
    this.#expiring.add(worker);
  }

  /** Reports a timeout without waiting for the worker's end, since a blocked scheduler takes `killGrace` to replace. */
  closeTimedOut(worker: WorkerHandle): void {
    if (!this.#expiring.delete(worker)) return;
    this.#failAll(worker, Ending.TimedOut, undefined);
    this.refill();
  }

  ended(worker: WorkerHandle, ending: Ending, reason: unknown): void {
    if (worker.state === "closing") {
      this.#dying.delete(worker);
      this.closeTimedOut(worker);
      this.#failAll(worker, ending, reason);
      this.#finishStop();
    } else {
      this.#remove(worker);
      const first = worker.items.peek();
      const mayMoveOn =
        reason === "scheduler_down" && first !== undefined && ++first.lostWorkers < MOST_LOST_WORKERS;
      // A worker returns when its thread retires, and one that came too late for that is never started.
      const hasRetired = ending === Ending.Returned || (reason === "noproc" && isTaskThread(worker.thread));
      if (worker.hasFinishedAny || mayMoveOn || hasRetired) this.#reclaim(worker);
      this.#failAll(worker, ending, reason);
    }
    this.refill();
  }

  #finishStop(): void {
    if (this.#dying.size + this.#singles.size === 0) this.#stopped?.();
  }

  #runSingly(item: Item): void {
    if (!this.#mayOpen()) this.#close(this.#idle[0], "shutdown");
    const task = new SingleTask(this.#plan, (ending, value) => {
      this.#singles.delete(task);
      this.#supply.finished(item, ending, value);
      this.#finishStop();
      this.refill();
    });
    this.#singles.add(task);
    task.start(item, this.#supply);
  }

  #mayOpen(): boolean {
    if (this.#working.size + this.#expiring.size + this.#singles.size >= this.#limit) return false;
    if (this.#parked.size === 0) return true;
    // A parked worker is worth replacing only on a thread that this stream is not yet using.
    const workersOn = this.#workersOn;
    return (
      workersOn !== undefined &&
      taskSlotsFor(this.#plan.work as Definition).some((slot) => !workersOn.get(slot))
    );
  }

  #open(item: Item): WorkerHandle | undefined {
    const { work, adopt } = this.#plan;
    try {
      const worker = new WorkerHandle(
        this,
        this.#plan,
        this.#workersOn && emptiest(work as Definition, this.#workersOn),
      );
      adopt?.(worker.target).catch((error) => this.#supply.failed(error));
      this.#add(worker, "working");
      return worker;
    } catch (error) {
      // At a limit of the runtime's, the workers that exist can still do the work.
      this.#supply.putBack(item);
      if (this.#working.size > 0) this.#limit = this.#working.size;
      else this.#supply.failed(error);
      return undefined;
    }
  }

  /** False when the supply ran out first. */
  #topUp(worker: WorkerHandle): boolean {
    const { items } = worker;
    const before = items.size;
    if (before > 0) worker.adapt(this.#supply.shareOf(this.#working.size));
    let supplied = true;
    while (supplied && before > 0 && items.size < worker.depth) {
      const item = this.#supply.take(this.#limit);
      if (item !== undefined && !item.isMoveOnly) worker.give(item);
      else {
        if (item !== undefined) this.#supply.putBack(item);
        supplied = false;
      }
    }
    if (items.size > before && worker.state === "working") {
      worker.flush();
      this.#withBacklog.add(worker);
    }
    if (supplied || items.size > worker.depth >> 1) this.#withRoom.delete(worker);
    return supplied;
  }

  #reclaim(worker: WorkerHandle): void {
    this.#withRoom.delete(worker);
    const items = worker.reclaim();
    for (const item of items) this.#supply.putBack(item);
    if (items.length > 0) this.refill();
  }

  #failAll(worker: WorkerHandle, ending: Ending, reason: unknown): void {
    for (let item = worker.items.shift(); item; item = worker.items.shift())
      this.#supply.finished(item, ending, reason);
  }

  #close(worker: WorkerHandle, reason: unknown): void {
    this.#remove(worker);
    // An idle worker on another thread is not waited for: that thread may be blocked by something else.
    if (worker.items.size > 0 || worker.thread === here.id) this.#dying.add(worker);
    worker.close(reason);
  }

  #add(worker: WorkerHandle, state: "working" | "parked"): void {
    worker.state = state;
    (state === "working" ? this.#working : this.#parked).add(worker);
    this.#count(worker, 1);
  }

  #count({ thread }: WorkerHandle, change: number): void {
    this.#workersOn?.set(slotOf(thread), (this.#workersOn.get(slotOf(thread)) ?? 0) + change);
  }

  #remove(worker: WorkerHandle): void {
    this.#working.delete(worker);
    this.#parked.delete(worker);
    this.#count(worker, -1);
    this.#withRoom.delete(worker);
    this.#withBacklog.delete(worker);
    this.#idle = this.#stopped ? [] : this.#idle.filter((other) => other !== worker);
  }
}

/**
 * The thread for a new worker. Workers are long-lived, so they are spread evenly whatever else is running at the
 * moment.
 */
function emptiest(work: Definition, workersOn: Map<number, number>): number {
  refuseIfBundled();
  const slots = taskSlotsFor(work);
  const count = (slot: number) => workersOn.get(slot) ?? 0;
  const fewest = Math.min(...slots.map(count));
  const slot = bestTaskSlot(
    work,
    slots.filter((each) => count(each) === fewest),
  );
  notePlacement(work, slot);
  return threadIn(slot);
}
