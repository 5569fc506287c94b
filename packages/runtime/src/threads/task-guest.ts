/**
 * A task thread. Beyond what any guest does, it tells the other threads what kind of tasks it has, for their placement,
 * and retires when it has long been idle or `recycle` says so.
 */

import { clock } from "../base/clock.ts";
import { Ending } from "../base/ending.ts";
import { settings } from "../base/settings.ts";
import { isServingStreams } from "../codec/transfer.ts";
import { Definition } from "../definition/definition.ts";
import { type Profile, Usage } from "../definition/profile.ts";
import { Claim } from "../memory/claims.ts";
import {
  Field,
  here,
  isFenced,
  isLive,
  publish,
  Retirement,
  read,
  State,
  slotOf,
  write,
} from "../memory/thread-table.ts";
import { isBeingBoundTo, LONG_TASK_MS, taskSlots } from "../placement/task-threads.ts";
import { reconsiderOffers, stopReceivingOffers } from "../process/offer-receiver.ts";
import type { Process } from "../process/process.ts";
import { processes } from "../process/table.ts";
import { isAwaitingAnswers } from "../process/watch.ts";
import { hasListeners } from "../report/events.ts";
import { inRootContext } from "../scheduler/context.ts";
import { afterTurn, type Job } from "../scheduler/run-queue.ts";
import { hasPendingTimeouts } from "../timers/timeout.ts";
import { drain, stopPump } from "../transport/pump.ts";
import { Guest, isUnused } from "./guest.ts";

const RELEASE_AFTER_MS = 60_000;
const IDLE_CHECK_MS = 2000;
/** How often a retiring thread looks at whether what keeps it, such as a timer, is gone. */
const LEAVE_CHECK_MS = 100;
/** Reading the heap's size takes longer than a brief task does. */
const HEAP_CHECK_MS = 1;

export class TaskGuest extends Guest {
  #state: number = Retirement.None;
  /** The tasks that began in this slice and did not end in their first step. */
  #recent: Process[] = [];
  /** The tasks that outlived the slice in which they began, with when that was, and whether they count as waiting. */
  readonly #longLived = new Map<Process, { since: number; waits: boolean }>();
  #waiting = 0;
  #begun = 0;
  #heapCheckedAt = 0;
  #wasIdle = false;

  override start(): void {
    super.start();
    let [seen, idleMs] = [0, 0];
    const check = () => {
      const isIdle = seen === this.#begun && read(here.slot, Field.State) === State.Idle && isUnused();
      [seen, idleMs] = [this.#begun, isIdle ? idleMs + IDLE_CHECK_MS : 0];
      this.#wasIdle ||= idleMs >= RELEASE_AFTER_MS && !hasListeners();
      if (this.#wasIdle) this.#drain();
    };
    inRootContext(() => setInterval(check, IDLE_CHECK_MS).unref());
  }

  /** If every thread that `from` can use is retiring, one that cannot leave yet takes tasks, or none might ever begin. */
  override acceptsTasks(from: number): boolean {
    if (this.#state !== Retirement.Draining) return this.#state === Retirement.None;
    const isUnusable = (slot: number) =>
      slot === slotOf(from) || read(slot, Field.Retiring) === Retirement.Draining;
    return taskSlots().every(isUnusable) && !mayLeave();
  }

  override processBegan(process: Process): void {
    const profile = profileOf(process);
    if (profile === undefined) return;
    publish(Field.Definition, profile.id);
    if (profile.usage === Usage.Computes) publish(Field.ComputedAt, clock());
    if (++this.#begun >= (settings.recycle.afterTasks ?? Infinity)) this.#drain();
  }

  override processOutlivedFirstStep(process: Process): void {
    if (profileOf(process) !== undefined && this.#recent.push(process) === 1) afterTurn(this.#review);
  }

  override processEnded(process: Process): void {
    if (this.#state === Retirement.Draining) afterTurn(this.#leaveIfUnused);
    if (settings.recycle.aboveHeapMb !== undefined) this.#checkHeap(settings.recycle.aboveHeapMb);
    const record = this.#longLived.size === 0 ? undefined : this.#longLived.get(process);
    // A brief task that the sampling passed over says nothing about its definition.
    const profile = record === undefined && process.cpuTime === 0 ? undefined : profileOf(process);
    if (profile === undefined) return;
    if (record !== undefined) {
      this.#longLived.delete(process);
      if (record.waits) publish(Field.WaitingTasks, --this.#waiting);
    }
    // Nor does a task that was cut short.
    if (process.ending === Ending.Returned)
      profile.recordTask(process.cpuTime, record ? clock() - record.since : 0);
    if (profile.usage === Usage.Computes) publish(Field.ComputedAt, clock());
    // Whoever gets the result may at once place another task, and must not take this thread for blocked.
    if (process.cpuTime > LONG_TASK_MS / 2) publish(Field.LastTurn, clock());
  }

  /** Runs after each slice in which tasks began. Those that are still alive are waiting for something. */
  readonly #review: Job = {
    run: () => {
      const now = clock();
      for (const task of this.#recent) if (task.isAlive) this.#noteLongLived(task, now);
      this.#recent = [];
    },
  };

  #noteLongLived(task: Process, since: number): void {
    const profile = profileOf(task) as Profile;
    profile.recordWait();
    const waits = profile.usage === Usage.Waits;
    this.#longLived.set(task, { since, waits });
    if (!waits) return;
    publish(Field.WaitingDefinition, profile.id);
    publish(Field.WaitingTasks, ++this.#waiting);
  }

  #checkHeap(limitMb: number): void {
    if (clock() - this.#heapCheckedAt < HEAP_CHECK_MS) return;
    if (process.getBuiltinModule("node:v8").getHeapStatistics().used_heap_size > limitMb * 2 ** 20)
      this.#drain();
    this.#heapCheckedAt = clock();
  }

  #drain(): void {
    if (this.#state !== Retirement.None) return;
    this.#setState(Retirement.Draining);
    afterTurn(this.#leaveIfUnused);
    const check = () => {
      reconsiderOffers();
      afterTurn(this.#leaveIfUnused);
    };
    inRootContext(() => setInterval(check, LEAVE_CHECK_MS).unref());
  }

  readonly #leaveIfUnused: Job = {
    run: () => {
      if (this.#state !== Retirement.Draining || !mayLeave()) return;
      // From here no task is bound to this thread. One that was being bound is in a ring once its binder has finished.
      this.#setState(Retirement.Leaving);
      const isBeingBound = isBeingBoundTo(here.id);
      drain();
      // Some slot must always be able to take a bound task, even while the host is too busy to replace a thread.
      const isLast = taskSlots().every((slot) => read(slot, Field.Retiring) === Retirement.Leaving);
      if (isBeingBound || isLast || !mayLeave() || hasOrphanedOffers()) this.#setState(Retirement.Draining);
      else {
        stopReceivingOffers();
        stopPump();
        this.retire(!this.#wasIdle);
      }
    },
  };

  #setState(state: number): void {
    this.#state = state;
    if (!isFenced(here.id)) write(here.slot, Field.Retiring, state);
  }
}

/** Undefined unless the process is a task of a user's definition. */
function profileOf({ kind, code }: Process): Profile | undefined {
  return kind === "task" && code instanceof Definition && !code.options.builtIn ? code.profile : undefined;
}

/** A stream's worker that has no task does not keep a retiring thread, since its inputs go to another worker. */
function mayLeave(): boolean {
  if (isAwaitingAnswers() || hasPendingTimeouts() || isServingStreams()) return false;
  return processes.values().every(({ kind, isBuiltIn }) => kind === "task" && isBuiltIn);
}

/** Whether this thread is the only one left that can run some offer. */
function hasOrphanedOffers(): boolean {
  return Claim.all().some((claim) => claim.isUnclaimed && claim.holder === here.id && !isLive(claim.creator));
}
