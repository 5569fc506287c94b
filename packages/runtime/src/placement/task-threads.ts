/**
 * Chooses the task thread for a task, or for a stream's worker.
 *
 * There are twice as many slots as `schedulers`, and a thread is started in a slot when it is first chosen. A definition
 * may use the first `schedulers` slots that it has no reason to avoid, so the later slots are used only to keep tasks
 * apart:
 *
 * 1. Ending a task that computes ends its thread. So such tasks avoid threads where others are waiting, and the reverse.
 * 2. A task thread never chooses itself, since the task would block its own caller, and the caller's timeout.
 * 3. If all of a definition's threads are blocked by other definitions, it may use one more.
 */

import { clock } from "../base/clock.ts";
import type { Definition } from "../definition/definition.ts";
import { isAsyncFunction } from "../definition/definition.ts";
import { Usage } from "../definition/profile.ts";
import {
  blockedFor,
  Field,
  here,
  isBlocked,
  isFenced,
  isLive,
  isTaskThread,
  othersOn,
  publish,
  Retirement,
  read,
  slotsInUse,
  tasksOn,
  timeSince,
  write,
} from "../memory/thread-table.ts";
import { isSliceRunning, slice } from "../scheduler/run-queue.ts";

/** A task thread that is blocked for this long is in a long task. Less may be the operating system or the collector. */
export const LONG_TASK_MS = 10;
/** After this long, a definition that is kept waiting by others gets another thread. */
const STARVED_MS = 100;
/** Tasks that wait avoid a thread for this long after it has run one that computes. */
const RECENT_COMPUTE_MS = 1000;
/** The others avoid it for this long after it is sent one that waits, which by then it counts by itself. */
const RECENT_WAITER_MS = 100;

/** A thread with more tiny tasks than this has fallen behind. */
const TINY_BACKLOG = 64;

let checkedInSlice = -1;

/**
 * Returns a slot. Waking a thread costs more than several tiny tasks, and one thread can outrun the thread that feeds
 * it. So tiny tasks go to one thread until it falls behind.
 */
export function chooseTaskSlot(code: Definition): number {
  const { profile } = code;
  const last = profile.taskSlot;
  // Reading a busy thread's words is a cache miss, so they are not read every time.
  const stays =
    profile.usage === Usage.Tiny &&
    isTaskThread(last) &&
    ((++profile.taskStarts % 16 !== 0 && isSliceRunning(checkedInSlice)) || isKeepingUp(code, last));
  if (stays) return last;
  profile.taskSlot = bestTaskSlot(code, taskSlotsFor(code));
  notePlacement(code, profile.taskSlot);
  return profile.taskSlot;
}

function isKeepingUp(code: Definition, slot: number): boolean {
  checkedInSlice = slice;
  return tasksOn(slot) <= TINY_BACKLOG && !isBlocked(slot, LONG_TASK_MS) && !avoids(code, slot, clock());
}

/** The slots that a definition may use now. There is always at least one. */
export function taskSlotsFor(code: Definition): number[] {
  const now = clock();
  const slots: number[] = [];
  const firstSpare = here.schedulers * 2 + 1;
  // Tasks that wait need no core each, so they take a spare slot only if they have no other.
  const wanted = code.profile.usage === Usage.Waits ? 1 : here.schedulers;
  for (let slot = here.schedulers + 1; slot < here.firstDedicated; slot++) {
    if (slot >= firstSpare && slots.length >= wanted && !areAllStarving(code, slots)) break;
    if (!avoids(code, slot, now)) slots.push(slot);
  }
  return slots.length > 0 ? slots : remainingSlots();
}

/** Among `slots`, the one where a task would begin soonest. */
export function bestTaskSlot(code: Definition, slots: readonly number[]): number {
  let [best, least] = [slots[0], Infinity];
  for (const slot of slots) {
    const delay = delayAt(code, slot);
    if (delay < least) [best, least] = [slot, delay];
    if (delay === 0) break;
  }
  return best;
}

/** Tasks that are running on a thread or queued for it. Those that are only waiting do not count. */
export function loadOf(thread: number): number {
  return Math.max(0, tasksOn(thread) - read(thread, Field.WaitingTasks));
}

/** Whether a thread would begin a task at once, apart from booting or importing for it. */
export function isTaskThreadFree(thread: number): boolean {
  return (
    loadOf(thread) === 0 &&
    !isBlocked(thread, LONG_TASK_MS) &&
    read(thread, Field.Retiring) === Retirement.None
  );
}

export function hasImported(thread: number, { profile }: Definition): boolean {
  return (read(thread, Field.Modules) & profile.moduleBit) !== 0;
}

/** A rank, roughly in tasks. A thread that must first import or boot comes after one that is free, but before a busy one. */
function delayAt(code: Definition, slot: number): number {
  const count = mayWait(code) ? tasksOn(slot) : loadOf(slot);
  const blocked = read(slot, Field.Booted) === 0 ? 0 : blockedFor(slot);
  const preparation = hasImported(slot, code) ? 0 : read(slot, Field.Booted) === 1 ? 0.25 : 0.5;
  return count + preparation + (blocked > LONG_TASK_MS ? count + 2 + blocked / STARVED_MS : 0);
}

function avoids(code: Definition, slot: number, now: number): boolean {
  return (
    slot === here.slot || read(slot, Field.Retiring) !== Retirement.None || conflictsWith(code, slot, now)
  );
}

/** Whether a thread has tasks of the kind that this definition's tasks are kept apart from. */
export function conflictsWith(code: Definition, slot: number, now: number): boolean {
  if (code.profile.usage === Usage.Waits) return isRecent(slot, Field.ComputedAt, now, RECENT_COMPUTE_MS);
  if (mayWait(code)) return false;
  // Brief tasks avoid them too, since the usual runaway is a brief task that meets a bad input.
  if (read(slot, Field.WaitingTasks) > 0 || isRecent(slot, Field.WaiterSentAt, now, RECENT_WAITER_MS))
    return read(slot, Field.WaitingDefinition) !== code.profile.id;
  // A process that some task left behind there would be lost just the same.
  return read(slot, Field.Definition) !== code.profile.id && othersOn(slot) > 0;
}

function isRecent(slot: number, field: number, now: number, ms: number): boolean {
  return read(slot, field) !== 0 && timeSince(slot, field, now) < ms;
}

/** Until a definition has been seen to run, its function is the only evidence. */
function mayWait({ profile: { usage }, body }: Definition): boolean {
  return usage === Usage.Waits || (usage === Usage.Unknown && (body === undefined || isAsyncFunction(body)));
}

function areAllStarving({ profile }: Definition, slots: readonly number[]): boolean {
  return slots.every(
    (slot) =>
      read(slot, Field.Definition) !== profile.id &&
      read(slot, Field.Booted) === 1 &&
      isBlocked(slot, STARVED_MS),
  );
}

/** When a definition has a reason to avoid every slot: the other threads, if possible those that still begin tasks. */
function remainingSlots(): number[] {
  const others = taskSlots().filter((slot) => slot !== here.slot);
  const active = others.filter((slot) => read(slot, Field.Retiring) === Retirement.None);
  return active.length > 0 ? active : others;
}

export function taskSlots(): number[] {
  const first = here.schedulers + 1;
  return Array.from({ length: here.firstDedicated - first }, (_, index) => first + index);
}

/** For a task whose definition is not known: a thread that is running and not blocked, else a new one, else any. */
export function leastBlockedTaskSlot(): number {
  const rank = (slot: number) => {
    if (read(slot, Field.Retiring) === Retirement.Leaving) return Infinity;
    // Among the slots with no thread up, one that is already starting comes first.
    if (read(slot, Field.Booted) === 0) return 1e6 - read(slot, Field.Loading);
    return loadOf(slot) + (isBlocked(slot, LONG_TASK_MS) ? 2e6 + blockedFor(slot) : 0);
  };
  return taskSlots().reduce((best, slot) => (rank(slot) < rank(best) ? slot : best));
}

/**
 * Keeps a thread from leaving until `endBinding`, by when the caller must have posted it the frame that gives it work.
 * False if it is too late. The thread sets `Retiring` and then looks for this, so one of the two sees the other.
 */
export function beginBinding(thread: number): boolean {
  if (!isFenced(here.id)) write(here.slot, Field.BindingTo, thread);
  return read(thread, Field.Retiring) !== Retirement.Leaving && isLive(thread);
}

export function endBinding(): void {
  // The word shares a cache line with this thread's state, which every sender reads, so it is written only if it must be.
  if (read(here.slot, Field.BindingTo) !== 0) publish(Field.BindingTo, 0);
}

export function isBeingBoundTo(thread: number): boolean {
  for (let slot = 0; slot < slotsInUse(); slot++) if (read(slot, Field.BindingTo) === thread) return true;
  return false;
}

/** Says what kind of task is on its way to a thread, so that the other kind avoids it before the task has even begun. */
export function notePlacement({ profile }: Definition, slot: number): void {
  const { usage } = profile;
  if (usage === Usage.Computes) write(slot, Field.ComputedAt, clock());
  else if (usage === Usage.Waits) {
    write(slot, Field.WaitingDefinition, profile.id);
    write(slot, Field.WaiterSentAt, clock());
  }
}
