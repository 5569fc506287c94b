/** Begins a process's code, first importing its module if this thread has not. */

import { Ending, Signal } from "../base/ending.ts";
import type { Pid } from "../base/types.ts";
import { type Body, Definition } from "../definition/definition.ts";
import { loadDefinition } from "../loader/loader.ts";
import { homeOf } from "../memory/pid.ts";
import { Field, publishTag } from "../memory/thread-table.ts";
import { events } from "../report/events.ts";
import { withinTrace } from "../report/tracing.ts";
import { processContext, runInNewContext, type Scope } from "../scheduler/context.ts";
import { notePause } from "../scheduler/cpu-time.ts";
import { scheduleStart, scheduleStartsFirst } from "../scheduler/run-queue.ts";
import { Op } from "../transport/frame.ts";
import { wake } from "../transport/keep-alive.ts";
import { post } from "../transport/peers.ts";
import { enterContexts } from "./defined-contexts.ts";
import { exitNow, exitUnnoticed, scheduleExit } from "./exit.ts";
import { poolHooks, threadHooks } from "./hooks.ts";
import { resumeOffer } from "./offer-receiver.ts";
import type { Permit, ProcessOptions } from "./options.ts";
import type { Process } from "./process.ts";
import { Producer } from "./producer.ts";
import { ProcessSelf } from "./self.ts";
import { findProcess } from "./table.ts";
import { isReachable, RemoteWatcher } from "./watch.ts";

/**
 * The processes that wait for each definition's module. A stream's tasks never wait, as their worker has already loaded
 * it.
 */
const loading = new Map<Definition, Process[]>();

/** What the runtime's own code returns from a process's body to say that it will end the process itself. */
export const RUNS_ON: unique symbol = Symbol("runs on");

export function launch(process: Process): void {
  const { code, options } = process;
  if (process.isSuspended) return;
  if (
    code instanceof Definition &&
    (!code.ready || (loading.size > 0 && process.serial !== 0 && loading.has(code)))
  ) {
    awaitLoad(process, code);
    return;
  }
  if (options !== undefined && !applyBeginOptions(process, options)) return;
  process.noteResumed();
  if (events.processSpawn.observed) events.processSpawn.emit({ pid: process.pid, label: process.label });
  threadHooks.processBegan(process);
  // A stream's task has no tag. Its worker publishes its own instead.
  const hasTag = process.serial !== 0;
  if (hasTag) publishTag(Field.InFirstStep, process.tag);
  if (options === undefined) runInNewContext(process, begin);
  else runInNewContext(process, beginInContexts, takeScope(options));
  if (hasTag) publishTag(Field.InFirstStep, 0);
  if (process.isAlive) threadHooks.processOutlivedFirstStep(process);
}

/**
 * `launch` for a stream's task that has no trace or contexts, and whose code is loaded. It is a path of its own so that
 * V8 compiles only this much for a stream, and does not start over when some other kind of process comes by.
 */
export function launchStreamTask(task: Process): void {
  task.noteResumed();
  threadHooks.processBegan(task);
  runInNewContext(task, beginStreamTask);
  if (task.isAlive) threadHooks.processOutlivedFirstStep(task);
}

function beginStreamTask(task: Process): void {
  const body = (task.code as Definition).body as Body;
  try {
    const result = body(task.toRunning() as never, new ProcessSelf(task) as never);
    if (isThenable(result)) awaitResult(task, result);
    else if (!exitUnnoticed(task, result)) exitNow(task, Ending.Returned, result);
  } catch (error) {
    exitNow(task, Ending.Threw, error);
  }
}

/** Lets a process whose start was suspended begin, on whichever thread it is. */
export function resumeStart(pid: Pid): void {
  if (resumeOffer(pid)) return;
  const home = homeOf(pid);
  if (isReachable(home)) post(home, Op.Begin, pid, 0);
  else onBegin(pid);
}

export function onBegin(pid: Pid): void {
  const process = findProcess(pid);
  if (process === undefined) return;
  process.extras.isResumed = true;
  if (process.code !== undefined) scheduleStart(process);
}

/** False if the process must not begin after all. */
function applyBeginOptions(process: Process, { pool, permit, reportsBegin }: ProcessOptions): boolean {
  if (pool !== undefined) {
    process.poolSlot = poolHooks.begin(pool, permit as Permit);
    if (process.poolSlot === undefined) {
      scheduleExit(process, Ending.Exited, "shutdown", Signal.Quiet | Signal.NotRunning);
      return false;
    }
  }
  if (reportsBegin) {
    const watcher = process.resultWatcher;
    watcher?.progress(Ending.Returned, undefined);
    if (watcher instanceof RemoteWatcher) wake(watcher.thread);
  }
  return true;
}

/**
 * Makes a process wait for its module. Those that waited then go to the head of the start queue, so that processes of
 * one definition begin in the order they came.
 */
function awaitLoad(process: Process, code: Definition): void {
  if (loading.get(code)?.push(process)) return;
  const waiting = [process];
  loading.set(code, waiting);
  loadDefinition(code).then(
    () => {
      loading.delete(code);
      scheduleStartsFirst(waiting);
    },
    (error) => {
      loading.delete(code);
      for (const each of waiting) if (each.isAlive) exitNow(each, Ending.Threw, error);
    },
  );
}

export function awaitingLoad(url: string): Pid[] {
  return [...loading].flatMap(([code, waiting]) => (code.url === url ? waiting.map(({ pid }) => pid) : []));
}

/** A scope holds the process that it was captured in, so keeping it would keep a whole chain of callers in memory. */
function takeScope(options: ProcessOptions): Scope | undefined {
  const { scope } = options;
  if (scope !== undefined) options.scope = undefined;
  return scope;
}

function beginInContexts(process: Process): void {
  const options = process.options as ProcessOptions;
  const { contexts, trace } = options;
  if (contexts !== undefined) {
    options.contexts = undefined;
    enterContexts(contexts);
  }
  if (trace === undefined) begin(process);
  else withinTrace(trace, () => begin(process));
}

function begin(process: Process): void {
  const { code } = process;
  // An event listener may have ended it.
  if (!process.isAlive) return;
  const arg = process.toRunning();
  // Before its first step, which may be a long computation. A server waits until `init` has returned.
  if (process.options?.acknowledgesStart && process.kind !== "server") acknowledge(process);
  const body = (code instanceof Definition ? code.body : code) as Body;
  const self = new ProcessSelf(process);
  let result: unknown;
  try {
    result = process.kind === "task" ? body(arg as never, self as never) : body(self as never, arg as never);
    if (result === RUNS_ON) return;
    const window = process.options?.iterates;
    if (window !== undefined) result = new Producer(process, window).run(result);
    if (isThenable(result)) {
      awaitResult(process, result);
      return;
    }
  } catch (error) {
    exitNow(process, Ending.Threw, error);
    return;
  }
  exitNow(process, Ending.Returned, result);
}

/** Tells the result watcher that the process has started. From here on, the process reports its own crash. */
export function acknowledge(process: Process): void {
  process.takeResultWatcher()?.settle(Ending.Returned, undefined);
}

function awaitResult(process: Process, result: PromiseLike<unknown>): void {
  // These handlers find the process in the async context, which spares each process two closures.
  Promise.resolve(result).then(exitWithResult, exitWithError);
  notePause(process);
}

function exitWithResult(value: unknown): void {
  exitNow(processContext.getStore() as Process, Ending.Returned, value);
}

function exitWithError(error: unknown): void {
  exitNow(processContext.getStore() as Process, Ending.Threw, error);
}

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | null | undefined)?.then === "function";
}
