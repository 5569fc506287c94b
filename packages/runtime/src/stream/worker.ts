/**
 * A stream's worker: a process that takes inputs from its internal mailbox and runs one task at a time.
 * Each task is a process of its own, so it has a `self`, and a stray error ends it alone.
 *
 * Messages are numbered in sequence. Task n starts only after moving the shared cursor from n to n + 1, and the
 * dispatcher takes unstarted inputs back by moving the cursor past them. So each input runs in exactly one place, even
 * when it is taken from a thread that is blocked and cannot be asked.
 *
 * Others know only the worker's pid, so it stands for its task: it passes messages on to the task, and traps exits while
 * the task does.
 */

import { clock } from "../base/clock.ts";
import { Ending, MARKER, Signal } from "../base/ending.ts";
import type { Exit, Pid } from "../base/types.ts";
import { copy } from "../codec/copy.ts";
import { sizeOfCopy } from "../codec/size.ts";
import { Definition, definitionFor } from "../definition/definition.ts";
import { loadDefinition } from "../loader/loader.ts";
import { Field, here, isDedicated, publish, publishTag } from "../memory/thread-table.ts";
import { type ContextValues, captureContexts } from "../process/defined-contexts.ts";
import { finishExit, handOver, scheduleExit } from "../process/exit.ts";
import { threadHooks } from "../process/hooks.ts";
import { launch, launchStreamTask } from "../process/launch.ts";
import type { ProcessOptions } from "../process/options.ts";
import { type Code, Phase, Process } from "../process/process.ts";
import { recordDependence, setTrapping } from "../process/published-flags.ts";
import { ProcessSelf } from "../process/self.ts";
import { addToTable } from "../process/table.ts";
import { RemoteWatcher } from "../process/watch.ts";
import { Watcher } from "../process/watcher.ts";
import { events } from "../report/events.ts";
import type { Trace } from "../report/tracing.ts";
import { currentScope, type Scope } from "../scheduler/context.ts";
import { sliceIsOver } from "../scheduler/run-queue.ts";
import { wake } from "../transport/keep-alive.ts";

/** The words that a worker and its stream share. */
export const Cell = {
  Cursor: 0,
  /** When the running task started, in whole milliseconds and never 0; 0 between tasks. */
  StartedAt: 1,
  /** How long its tasks have lately taken, in nanoseconds. */
  Pace: 2,
  /** The worker wakes the stream for more when this many inputs are left. */
  LowWater: 3,
  /** Counts the times that the stream has given it inputs, which shows that the window had room for their outcomes. */
  Flushes: 4,
} as const;
export const CELL_BYTES = 20;

const SLOWEST_PACE = 2 ** 31 - 1;
const LONG_WAIT_MS = 2;

export interface WorkerSetup {
  work: Code;
  cells: Int32Array;
  timeout: number;
  /** It pauses once its outcomes since it was last given inputs come to more than this. */
  mostBytes: number;
  /** Whether its messages are `Box`es rather than bare inputs. */
  boxed: boolean;
}

/** For an input that has a span of its own, or may be a promise, which a receive would unwrap. */
export type Box = [input: unknown, trace: Trace | undefined];

export async function streamWorker(setup: WorkerSetup, self: ProcessSelf): Promise<void> {
  const worker = ProcessSelf.processOf(self);
  if (worker.resultWatcher === undefined) return;
  const runner = new Runner(worker, worker.resultWatcher, setup);
  const { work, cells, boxed } = setup;
  const mailbox = worker.internalMailbox;
  if (worker.resultWatcher instanceof RemoteWatcher)
    recordDependence(worker, String(worker.resultWatcher.thread));
  self.onExit((reason) => runner.abandon(reason));
  if (work instanceof Definition && !work.ready) {
    publish(Field.Definition, work.profile.id);
    // A worker that was closed while it waited has no one to tell of a failure.
    await loadDefinition(work).catch((error) => worker.isAlive && Promise.reject(error));
  }

  runner.now = clock();
  for (let sequence = 0; worker.isAlive; sequence = (sequence + 1) | 0) {
    // The dispatcher gives the inputs of a worker that returns to other workers.
    if (!threadHooks.acceptsTasks(worker.creator)) return;
    let message: unknown;
    if (mailbox.size > 0) message = mailbox.shift();
    else {
      runner.wakeStream();
      message = await mailbox.next();
      runner.now = clock();
      if (!threadHooks.acceptsTasks(worker.creator)) return;
    }
    // With one input passed over, the cursor matches no later one until the dispatcher has taken them all back.
    if (!worker.isAlive || runner.pausesForBytes()) continue;
    if (Atomics.compareExchange(cells, Cell.Cursor, sequence, (sequence + 1) | 0) !== sequence) continue;

    const task = boxed
      ? runner.start((message as Box)[0], (message as Box)[1])
      : runner.start(message, undefined);
    if (task.phase !== Phase.Dead) await runner.finished(task);
    // Code that was interrupted may still be running. On a dedicated thread the worker ends, so that the thread ends
    // and stops that code.
    if (task.wasInterrupted && isDedicated(here.id)) return;
    if (mailbox.size === cells[Cell.LowWater]) runner.wakeStream();
    if (sliceIsOver(runner.now)) {
      if (mailbox.size === 0) runner.wakeStream();
      await mailbox.yield();
      runner.now = clock();
    }
  }
}

/** The worker for a task definition. It is a definition itself, so that it can be started on any thread. */
export const STREAM_WORKER: Definition = Object.assign(
  definitionFor("hornbeam:stream", "streamWorker", "task", { builtIn: true }),
  {
    body: streamWorker,
    ready: true,
  },
);

/** The result watcher of each of a worker's tasks in turn. It passes their outcomes on to the stream. */
class Runner extends Watcher {
  /** The last clock reading: one task's end serves as the next one's start. */
  now = 0;
  readonly #worker: Process;
  readonly #stream: Watcher;
  readonly #setup: WorkerSetup;
  #task: Process | undefined;
  #resume: (() => void) | undefined;
  readonly #inherited: ProcessOptions | undefined;
  /** What the worker began in, and each of its tasks is to begin in: for plain code a scope, and otherwise values. */
  readonly #scope: Scope | undefined;
  readonly #contexts: ContextValues | undefined;
  /** How long the running task took to first wait. After that, time may be spent by other processes. */
  #firstStep: number | undefined;
  #pace = 0;
  #unannounced = false;
  #flushes = 0;
  #bytesSinceFlush = 0;
  /** The signal that would have ended the worker, had its task not been trapping exits. */
  #trapped: Exit | undefined;

  constructor(worker: Process, stream: Watcher, setup: WorkerSetup) {
    super();
    this.#worker = worker;
    this.#stream = stream;
    this.#setup = setup;
    const { callers, trace } = worker.options ?? {};
    this.#inherited = callers || trace ? { callers, trace } : undefined;
    if (setup.work instanceof Definition) this.#contexts = captureContexts();
    else this.#scope = currentScope();
    worker.extras.onTrappedExit = (exit) => {
      if (exit.reason !== "normal") this.#trapped ??= exit;
    };
    this.#passOnMessages();
  }

  async #passOnMessages(): Promise<void> {
    try {
      for (;;) {
        const message = await this.#worker.mailbox.next();
        if (this.#task?.isAlive) this.#task.mailbox.put(message);
      }
    } catch {
      // The worker has ended.
    }
  }

  override trappingChanged(traps: boolean): void {
    if (this.#worker.isAlive) setTrapping(this.#worker, traps);
  }

  /** Whether it must pass over the next input, in which case it has told the stream. */
  pausesForBytes(): boolean {
    const flushes = this.#setup.cells[Cell.Flushes];
    const pauses = flushes === this.#flushes && this.#bytesSinceFlush > this.#setup.mostBytes;
    if (pauses || flushes !== this.#flushes) this.#bytesSinceFlush = 0;
    this.#flushes = flushes;
    if (!pauses) return false;
    this.#stream.progress(MARKER, undefined);
    this.#unannounced = true;
    this.wakeStream();
    return true;
  }

  override get forwards(): boolean {
    return true;
  }

  override get parent(): Pid {
    return this.#worker.pid;
  }

  start(input: unknown, trace: Trace | undefined): Process {
    const { work, cells, timeout } = this.#setup;
    if (timeout !== Infinity) {
      this.now = clock();
      Atomics.store(cells, Cell.StartedAt, (this.now + 1) | 0 || 1);
    }
    const task = new Process("task");
    task.toStarting(work, input, this.#optionsFor(trace), this);
    this.#task = task;
    this.#firstStep = undefined;
    publishTag(Field.InFirstStep, this.#worker.tag);
    const isBare =
      work instanceof Definition && task.options?.trace === undefined && this.#contexts === undefined;
    if (isBare && !events.processSpawn.observed) launchStreamTask(task);
    else launch(task);
    publishTag(Field.InFirstStep, 0);
    if (timeout !== Infinity && this.#task === task) this.#firstStep = clock() - this.now;
    return task;
  }

  #optionsFor(trace: Trace | undefined): ProcessOptions | undefined {
    const inherited = this.#inherited;
    const scope = this.#scope;
    const contexts = this.#contexts;
    if (trace === undefined && scope === undefined && contexts === undefined) return inherited;
    return {
      callers: inherited?.callers,
      trace: trace ?? inherited?.trace,
      scope,
      contexts: contexts && copy(contexts, "context"),
    };
  }

  finished(task: Process): Promise<void> {
    // A task that outlives its first step must be where `stats` and `shutdown` can find it.
    if (task.serial === 0) addToTable(task);
    return new Promise((resolve) => {
      this.#resume = resolve;
    });
  }

  settle(ending: Ending, value: unknown): void {
    const { work, cells, timeout } = this.#setup;
    const started = this.now;
    // The task is gone by the time anyone could look at it, so its time shows as its worker's.
    const cpuTime = this.#task?.cpuTime ?? 0;
    if (cpuTime > 0) this.#worker.charge(cpuTime, 1);
    this.now = clock();
    const elapsed = this.now - started;
    this.#task = undefined;
    if (timeout !== Infinity) Atomics.store(cells, Cell.StartedAt, 0);
    this.#pace = this.#pace === 0 ? elapsed : this.#pace + (elapsed - this.#pace) / 8;
    // A task that waits on I/O for a while is best handed to whichever worker is free first, not queued here.
    const waitsLong = this.#resume !== undefined && this.#pace > LONG_WAIT_MS;
    cells[Cell.Pace] = waitsLong ? SLOWEST_PACE : Math.min(this.#pace * 1e6, SLOWEST_PACE) || 1;
    if (this.#worker.isAlive) {
      // A task that blocked the thread past the timeout has timed out, even if the stream could not notice at the time.
      if ((this.#firstStep ?? elapsed) > timeout) this.#stream.progress(Ending.TimedOut, undefined);
      else handOver(this.#stream, ending, value, !(work instanceof Definition), false);
      this.#unannounced = true;
      // A worker on the stream's thread is given one input at a time.
      if (this.#stream.forwards) this.#bytesSinceFlush += sizeOfCopy(value);
      if (ending !== Ending.Returned) this.wakeStream();
      if (this.#worker.trapExit) setTrapping(this.#worker, false);
      if (this.#trapped !== undefined)
        scheduleExit(this.#worker, Ending.Exited, this.#trapped.reason, Signal.Quiet | Signal.NotRunning);
    }
    this.#resume?.();
    this.#resume = undefined;
  }

  /** Outcomes are visible as soon as they are written, but waking a thread for each would cost more than the task. */
  wakeStream(): void {
    if (this.#unannounced && this.#stream instanceof RemoteWatcher) wake(this.#stream.thread);
    this.#unannounced = false;
  }

  /** Ends the running task, so that it is gone by the time the stream hears of the worker's end. */
  abandon(reason: unknown): void {
    const task = this.#task;
    if (task === undefined) return;
    scheduleExit(task, Ending.Exited, reason, Signal.Quiet);
    finishExit(task);
  }
}
