/**
 * Waiting for a process's end, from any thread. Monitors, tasks, calls, streams and timers are all
 * built on this, so that one mechanism carries the promise that each of them settles exactly once.
 */
import { IdTable } from "../collections/id-table.ts";
import { here } from "../memory/thread-table.ts";
import { Op } from "../transport/frame.ts";
import { isBuried, post, postQuietly } from "../transport/peers.ts";
import { How } from "./ending.ts";
import { homeOf, NOWHERE } from "./pid.ts";
import { Phase, type Process } from "./process.ts";
import { findProcess, processes } from "./table.ts";
import type { Pid } from "./types.ts";
import { Watcher } from "./watcher.ts";

/** Watchers on this thread that wait for another thread's answer, by id. */
const awaiting = new IdTable<Watcher>();

/** Other threads' watchers of processes here, by thread and id. */
const visitors = new Map<number, Map<number, RemoteWatcher>>();

/** Stands in for a watcher on another thread. */
export class RemoteWatcher extends Watcher {
  readonly thread: number;
  readonly #remoteId: number;
  /** Listed in `visitors`, since it can be cancelled. */
  isVisitor = false;

  constructor(thread: number, remoteId: number) {
    super();
    this.thread = thread;
    this.#remoteId = remoteId;
  }

  override get forwards(): boolean {
    return true;
  }

  settle(how: How, value: unknown): void {
    if (this.isVisitor) visitors.get(this.thread)?.delete(this.#remoteId);
    try {
      post(this.thread, Op.Settle, "", this.#remoteId, how, value, rootFor(how));
    } catch (error) {
      post(this.thread, Op.Settle, "", this.#remoteId, How.Threw, asError(error));
    }
  }

  /** Visible at once, but the caller decides when to wake the thread. */
  override progress(how: How, value: unknown): void {
    try {
      postQuietly(this.thread, Op.Progress, "", this.#remoteId, how, value, rootFor(how));
    } catch (error) {
      postQuietly(this.thread, Op.Progress, "", this.#remoteId, How.Threw, asError(error), "error");
    }
  }
}

/** What a value is called in the error that says it cannot be copied. */
export function rootFor(how: How): string {
  return how === How.Returned ? "result" : "reason";
}

/** Errors can always be copied, whereas a getter that stops a copy may throw anything. */
export function asError(thrown: unknown): Error {
  return thrown instanceof Error ? thrown : new Error("A getter threw while a value was being copied");
}

/** Tells `watcher` when `pid` ends; at once, with "noproc", if it already has. */
export function watch(pid: Pid, watcher: Watcher): void {
  watcher.target = pid;
  const home = homeOf(pid);
  if (isReachable(home)) {
    post(home, Op.Watch, pid, expectAnswer(watcher, pid));
    return;
  }
  const process = findProcess(pid);
  if (process === undefined) watcher.settle(How.Exited, "noproc");
  else attend(process, watcher);
}

/** Watches a process of this thread. */
export function attend(process: Process, watcher: Watcher): void {
  if (process.phase === Phase.Dead) watcher.settle(How.Exited, "noproc");
  else {
    process.watchers ??= new Set();
    process.watchers.add(watcher);
  }
}

/** After this the watcher hears nothing, even if the answer is already on its way. */
export function unwatch(watcher: Watcher): void {
  const { id, target } = watcher;
  if (id === 0) processes.get(target)?.watchers?.delete(watcher);
  else {
    abandonAnswer(watcher);
    post(homeOf(target), Op.Unwatch, target, id);
  }
}

/** Whether a frame sent to this thread will be answered, by the thread or by its burial. */
export function isReachable(thread: number): boolean {
  return thread !== here.id && thread !== NOWHERE && !isBuried(thread);
}

/** Returns the id under which `target`'s thread is to answer. */
export function expectAnswer(watcher: Watcher, target: Pid): number {
  watcher.target = target;
  awaiting.add(watcher);
  return watcher.id;
}

export function isAwaitingAnswers(): boolean {
  for (const watcher of awaiting.values()) if (!watcher.incidental) return true;
  return false;
}

export function abandonAnswer(watcher: Watcher): void {
  awaiting.delete(watcher);
}

export function onSettle(id: number, how: How, value: unknown): void {
  const watcher = awaiting.get(id);
  if (watcher === undefined) return;
  abandonAnswer(watcher);
  watcher.settle(how, value);
}

export function onProgress(id: number, how: How, value: unknown): void {
  awaiting.get(id)?.progress(how, value);
}

export function onWatch(from: number, pid: Pid, id: number): void {
  const watcher = new RemoteWatcher(from, id);
  watcher.isVisitor = true;
  visitors.set(from, (visitors.get(from) ?? new Map()).set(id, watcher));
  watch(pid, watcher);
}

export function onUnwatch(from: number, id: number): void {
  const watcher = visitors.get(from)?.get(id);
  visitors.get(from)?.delete(id);
  if (watcher !== undefined) unwatch(watcher);
}

/** Answers, for a lost thread, everyone who was waiting on it. */
export function settleWatchersOf(thread: number, reasonFor: (pid: Pid) => unknown): void {
  for (const watcher of visitors.get(thread)?.values() ?? []) unwatch(watcher);
  visitors.delete(thread);
  for (const { id, target } of awaiting.values()) {
    if (homeOf(target) === thread) onSettle(id, How.Exited, reasonFor(target));
  }
}

/** Answers everyone who is still waiting on any other thread. */
export function settleAllWatchers(reason: unknown): void {
  visitors.clear();
  for (const { id } of awaiting.values()) onSettle(id, How.Exited, reason);
}
