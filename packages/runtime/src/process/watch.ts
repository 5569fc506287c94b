/**
 * Waiting for a process's end, from any thread. Monitors, tasks, calls, streams and timers are all
 * built on this, so that one mechanism guarantees that each of them settles exactly once.
 */

import { Ending, type Update } from "../base/ending.ts";
import { IdTable } from "../base/id-table.ts";
import { seededOrder } from "../base/simulator.ts";
import { SmallSet } from "../base/small-set.ts";
import type { Pid } from "../base/types.ts";
import { asError } from "../codec/copy.ts";
import { homeOf, NOWHERE } from "../memory/pid.ts";
import { here } from "../memory/thread-table.ts";
import { isLimited, uninterrupted } from "../scheduler/compute-limit.ts";
import { Op } from "../transport/frame.ts";
import { isPeerClosed, post, postQuietly } from "../transport/peers.ts";
import { Phase, type Process } from "./process.ts";
import { findProcess, processes } from "./table.ts";
import { Callback, Watcher } from "./watcher.ts";

/** Watchers on this thread that wait for another thread's answer, by id. */
const awaiting = new IdTable<Watcher>();

/** Other threads' watchers of processes here, by thread and id. */
const remoteWatchers = new Map<number, Map<number, RemoteWatcher>>();

/** Stands in for a watcher on another thread. */
export class RemoteWatcher extends Watcher {
  readonly thread: number;
  readonly #remoteId: number;
  /** Listed in `remoteWatchers`, since it can be cancelled. */
  isCancellable = false;

  constructor(thread: number, remoteId: number) {
    super();
    this.thread = thread;
    this.#remoteId = remoteId;
  }

  override get forwards(): boolean {
    return true;
  }

  settle(ending: Ending, value: unknown): void {
    if (this.isCancellable) remoteWatchers.get(this.thread)?.delete(this.#remoteId);
    try {
      post(this.thread, Op.Settle, "", this.#remoteId, ending, value, rootFor(ending));
    } catch (error) {
      post(this.thread, Op.Settle, "", this.#remoteId, Ending.Threw, asError(error));
    }
  }

  /** The frame is published at once, but the caller decides when to wake the thread. */
  override progress(update: Update, value: unknown): void {
    try {
      postQuietly(this.thread, Op.Progress, "", this.#remoteId, update, value, rootFor(update));
    } catch (error) {
      postQuietly(this.thread, Op.Progress, "", this.#remoteId, Ending.Threw, asError(error), "error");
    }
  }
}

/** What a value is called in the error that says it cannot be copied. */
export function rootFor(ending: Update): string {
  return ending === Ending.Returned ? "result" : "reason";
}

/** Tells `watcher` when `pid` ends; at once, with "noproc", if it already has. */
export function watch(pid: Pid, watcher: Watcher): void {
  if (isLimited) {
    uninterrupted(watch, pid, watcher);
    return;
  }
  watcher.target = pid;
  const home = homeOf(pid);
  if (isReachable(home)) {
    post(home, Op.Watch, pid, expectAnswer(watcher, pid));
    return;
  }
  watchHere(pid, watcher);
}

function watchHere(pid: Pid, watcher: Watcher): void {
  const process = findProcess(pid);
  if (process === undefined) watcher.settle(Ending.Exited, "noproc");
  else addWatcher(process, watcher);
}

/**
 * Calls `listener` with the exit reason of `pid`, and returns the way to cancel that. A listener that only keeps a
 * cache up to date says so, since a dedicated thread need not stay for it.
 */
export function onProcessEnd(pid: Pid, listener: (reason: unknown) => void, isCacheOnly = false): () => void {
  const watcher = new Callback((_ending, reason) => listener(reason));
  watcher.isCacheOnly = isCacheOnly;
  watch(pid, watcher);
  return () => unwatch(watcher);
}

/** Watches a process of this thread. */
export function addWatcher(process: Process, watcher: Watcher): void {
  if (process.phase === Phase.Dead) watcher.settle(Ending.Exited, "noproc");
  else keepWatcher(process, watcher);
}

/** Like `addWatcher`, but also for a process that has just died and whose watchers have yet to be told. */
export function keepWatcher(process: Process, watcher: Watcher): void {
  process.watchers ??= new SmallSet();
  process.watchers.add(watcher);
}

/** False if it was not watching: it has given up, or has been told of the end. */
export function removeWatcher(process: Process | undefined, watcher: Watcher): boolean {
  return process?.watchers?.delete(watcher) === true;
}

/** After this the watcher hears nothing, even if the answer is already on its way. */
export function unwatch(watcher: Watcher): void {
  if (isLimited) {
    uninterrupted(unwatch, watcher);
    return;
  }
  const { id, target } = watcher;
  if (id === 0) removeWatcher(processes.get(target), watcher);
  else {
    abandonAnswer(watcher);
    post(homeOf(target), Op.Unwatch, target, id);
  }
}

/** Whether a frame sent to `thread` will be answered: by that thread, or else by `handleThreadDown` when it is lost. */
export function isReachable(thread: number): boolean {
  return (thread !== here.id || seededOrder !== undefined) && thread !== NOWHERE && !isPeerClosed(thread);
}

/** Returns the id under which `target`'s thread is to answer. */
export function expectAnswer(watcher: Watcher, target: Pid): number {
  watcher.target = target;
  awaiting.add(watcher);
  return watcher.id;
}

/** Like `expectAnswer`, but gives 0 if there is no watcher. */
export function answerId(watcher: Watcher | undefined, target: Pid): number {
  return watcher === undefined ? 0 : expectAnswer(watcher, target);
}

export function awaitedWatcher(id: number): Watcher | undefined {
  return awaiting.get(id);
}

/** The watchers that wait for another thread, oldest first. */
export function awaitedWatchers(): Watcher[] {
  return awaiting.values();
}

export function isAwaitingAnswers(): boolean {
  for (const watcher of awaiting.values()) if (!watcher.isCacheOnly) return true;
  return false;
}

export function abandonAnswer(watcher: Watcher): void {
  awaiting.delete(watcher);
}

export function onSettle(id: number, ending: Ending, value: unknown): void {
  const watcher = awaiting.get(id);
  if (watcher === undefined) return;
  abandonAnswer(watcher);
  watcher.settle(ending, value);
}

export function onProgress(id: number, update: Update, value: unknown): void {
  awaiting.get(id)?.progress(update, value);
}

export function onWatch(from: number, pid: Pid, id: number): void {
  const watcher = new RemoteWatcher(from, id);
  watcher.isCancellable = true;
  remoteWatchers.set(from, (remoteWatchers.get(from) ?? new Map()).set(id, watcher));
  watcher.target = pid;
  watchHere(pid, watcher);
}

export function onUnwatch(from: number, id: number): void {
  const watcher = remoteWatchers.get(from)?.get(id);
  remoteWatchers.get(from)?.delete(id);
  if (watcher !== undefined) unwatch(watcher);
}

/** Answers, for a lost thread, everyone who was waiting on it. */
export function settleWatchersOf(thread: number, reasonFor: (pid: Pid) => unknown): void {
  for (const watcher of remoteWatchers.get(thread)?.values() ?? []) unwatch(watcher);
  remoteWatchers.delete(thread);
  for (const { id, target } of awaiting.values()) {
    if (homeOf(target) === thread) onSettle(id, Ending.Exited, reasonFor(target));
  }
}

/** Answers everyone who is still waiting on any other thread. */
export function settleAllWatchers(reason: unknown): void {
  remoteWatchers.clear();
  for (const { id } of awaiting.values()) onSettle(id, Ending.Exited, reason);
}
