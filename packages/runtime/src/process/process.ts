/**
 * One process, on its own thread. Users see it only through `Self`.
 *
 * The files of this folder import each other in a loop, since the subject is one: a process runs `launch` and
 * `finishExit`, an exit signals links, and a signal causes an exit. So none of them may use another's exports at its
 * top level, apart from the classes that import nothing from the folder.
 */

import { Ending, Signal } from "../base/ending.ts";
import type { SmallSet } from "../base/small-set.ts";
import type { Exit, Pid, Ref } from "../base/types.ts";
import { Definition, type DefinitionKind } from "../definition/definition.ts";
import { pidFor, tagOf } from "../memory/pid.ts";
import { Field, here, publishTag } from "../memory/thread-table.ts";
import { processContext } from "../scheduler/context.ts";
import { type Chargeable, notePause, noteRunning } from "../scheduler/cpu-time.ts";
import type { Job } from "../scheduler/run-queue.ts";
import { resumed } from "../scheduler/run-queue.ts";
import { finishExit } from "./exit.ts";
import type { PoolSlot } from "./hooks.ts";
import { launch } from "./launch.ts";
import { Mailbox } from "./mailbox.ts";
import type { Monitor } from "./monitor.ts";
import type { ProcessOptions } from "./options.ts";
import { addToTable } from "./table.ts";
import type { Watcher } from "./watcher.ts";

/**
 * A process's life. It only moves forwards, and only through the `to…` methods of `Process`.
 *
 * - Expected: it has a pid but no code yet. Another thread can use a pid before its spawn frame has arrived.
 * - Starting: it has a mailbox and can be linked, but its code has not begun.
 * - Running.
 * - Exiting: its end is decided and it takes no more messages, but no one has been told.
 * - Dead.
 */
export const Phase = { Expected: 0, Starting: 1, Running: 2, Exiting: 3, Dead: 4 } as const;

/** A definition, or a plain function. */
export type Code = Definition | ((first: never, second: never) => unknown);

/** Plain code stays on the thread that starts it. Its argument, result and error pass by reference. */
export function isPlainCode(code: Code | undefined): boolean {
  return !(code instanceof Definition) || code.options.builtIn === true;
}

/** What most processes never need, kept apart so that they stay small. Each field names the file that writes it. */
export class Extras {
  /** self.ts. */
  controller: AbortController | undefined;
  /** self.ts adds to them, and exit.ts runs and clears them. */
  cleanups: ((reason: unknown) => void)[] | undefined;
  /** self.ts. Hears each `Exit` as it is put in the mailbox. */
  onTrappedExit: ((exit: Exit) => void) | undefined;
  /** `Process.internalMailbox`. */
  internalMailbox: Mailbox | undefined;
  /** names.ts. */
  names: Set<string> | undefined;
  /** groups.ts. For each group that it has joined, the pages that list it. */
  groups: Map<string, Set<number>> | undefined;
  /** monitor.ts. The monitors that this process holds on others. */
  monitors: Map<Ref, Monitor> | undefined;
  /** links.ts. For each pid, the unlinks that its thread has not yet confirmed. */
  unlinking: Map<Pid, number> | undefined;
  /** handshake.ts. Linked processes whose start it is waiting for. Their failure reaches it as an error, not a signal. */
  starting: SmallSet<Pid> | undefined;
  /** published-flags.ts. */
  publishedFlags: Set<string> | undefined;
  /** exit.ts. What its waits were rejected with. */
  unwindError: Error | undefined;
  /** launch.ts. `resumeStart` has been called, which can be before the spawn frame arrives. */
  isResumed = false;
  /** server/loop.ts. */
  computeLimit: number | undefined;
  /** server/loop.ts. The replies of `replyLater` that are yet to come. */
  repliesOwed = 0;
}

/** Only its own thread touches a process. The comment above each group of fields says what may write them. */
export class Process implements Job, Chargeable {
  // Written only by the `to…` methods and `takeResultWatcher`.
  #phase: number = Phase.Expected;
  #code: Code | undefined;
  #options: ProcessOptions | undefined;
  /** The argument while Starting; nothing while Running; from Exiting on, the result or reason. */
  #value: unknown;
  #ending: Ending = Ending.Returned;
  #signal = 0;
  #resultWatcher: Watcher | undefined;

  // Written by table.ts and process-map.ts, as they list the process.
  kind: DefinitionKind;
  /** 0 until it is listed, which a short task in a stream may never be. */
  serial = 0;
  creator = 0;
  /** For a process that was an offer: the home in its pid, which names its claim. Otherwise 0. */
  offerHome = 0;
  nextInBucket: Process | undefined;

  // Written by the getters below, which make each on first need. start.ts sets a pid that it has already built.
  knownPid: Pid | undefined;
  knownMailbox: Mailbox | undefined;
  knownExtras: Extras | undefined;

  /** `setTrapping`, which also publishes it. */
  trapExit = false;
  /** links.ts, until exit.ts clears it. */
  links: SmallSet<Pid> | undefined;
  /** watch.ts, until exit.ts clears it. */
  watchers: SmallSet<Watcher> | undefined;
  /** launch.ts, as a pool's task begins. */
  poolSlot: PoolSlot | undefined;
  /** server/loop.ts. The async context of the handler that a server is running, or waiting for. */
  handlerContext: object | undefined;

  /** `charge`. In whole microseconds, since V8 would give a fraction an object of its own. */
  #cpuMicroseconds = 0;

  constructor(kind: DefinitionKind) {
    this.kind = kind;
  }

  /**
   * Gives the process its code. A process that was told to exit while only expected stays Exiting, and can now be
   * finished.
   */
  toStarting(
    code: Code,
    arg: unknown,
    options: ProcessOptions | undefined,
    resultWatcher: Watcher | undefined,
  ): void {
    this.#code = code;
    this.#options = options;
    this.#resultWatcher = resultWatcher;
    if (this.#phase !== Phase.Expected) return;
    this.#phase = Phase.Starting;
    this.#value = arg;
  }

  /** Returns the argument, which the process no longer keeps alive. */
  toRunning(): unknown {
    const arg = this.#value;
    this.#phase = Phase.Running;
    this.#value = undefined;
    return arg;
  }

  /** Records how the process ends. `signal` holds `Signal` bits. False if its end was already decided. */
  toExiting(ending: Ending, value: unknown, signal: number): boolean {
    if (!this.isAlive) return false;
    // An offer that is ended before it begins is often not on a thread meant for it, which must take no harm from that.
    this.#signal = this.offerHome !== 0 && this.#phase < Phase.Running ? signal | Signal.NotRunning : signal;
    this.#phase = Phase.Exiting;
    this.#ending = ending;
    this.#value = value;
    return true;
  }

  toDead(): void {
    this.#phase = Phase.Dead;
  }

  /** Takes the result watcher away, to settle it or because it is gone. The process then reports its own crash. */
  takeResultWatcher(): Watcher | undefined {
    const watcher = this.#resultWatcher;
    this.#resultWatcher = undefined;
    return watcher;
  }

  charge(ms: number, steps: number): void {
    this.#cpuMicroseconds += Math.round(ms * 1000);
    if (this.#code instanceof Definition) this.#code.profile.recordSteps(ms, steps, this.kind === "task");
  }

  /** Milliseconds spent running its code, as far as they have been charged to it. */
  get cpuTime(): number {
    return this.#cpuMicroseconds / 1000;
  }

  /** Names it in one word of shared memory. */
  get tag(): number {
    return tagOf(this.creator, this.serial);
  }

  /** Records that its code is about to run, for its CPU time and for the blame if it blocks the thread. */
  noteResumed(): void {
    resumed.last = this;
    noteRunning(this);
    if (this.serial !== 0) publishTag(Field.LastResumed, this.tag);
  }

  get phase(): number {
    return this.#phase;
  }

  get isAlive(): boolean {
    return this.#phase < Phase.Exiting;
  }

  /** Undefined until its spawn frame has arrived. */
  get code(): Code | undefined {
    return this.#code;
  }

  get options(): Readonly<ProcessOptions> | undefined {
    return this.#options;
  }

  /** The one watcher that gets the result, and answers for reporting a crash. */
  get resultWatcher(): Watcher | undefined {
    return this.#resultWatcher;
  }

  /** From Exiting on: how it ended, with `result` and `signal`. */
  get ending(): Ending {
    return this.#ending;
  }

  /** What it returned or threw, or else its exit reason. */
  get result(): unknown {
    return this.#value;
  }

  get signal(): number {
    return this.#signal;
  }

  /** The reason that links and monitors see. */
  get reason(): unknown {
    return this.#ending === Ending.Returned ? "normal" : this.#value;
  }

  /** Whether it was ended from outside, so that its code may still be running. */
  get wasInterrupted(): boolean {
    return !this.isAlive && (this.#signal & Signal.NotRunning) === 0;
  }

  get isSuspended(): boolean {
    return this.#options?.suspended === true && this.knownExtras?.isResumed !== true;
  }

  get isBuiltIn(): boolean {
    return this.#code instanceof Definition && this.#code.options.builtIn === true;
  }

  get label(): string {
    return this.#options?.label ?? (this.#code?.name || "anonymous");
  }

  get pid(): Pid {
    if (this.knownPid !== undefined) return this.knownPid;
    if (this.serial === 0) addToTable(this);
    this.knownPid = pidFor(this.offerHome || here.id, this.creator, this.serial);
    return this.knownPid;
  }

  get mailbox(): Mailbox {
    this.knownMailbox ??= new Mailbox(this);
    return this.knownMailbox;
  }

  /** For the runtime's own code in this process, as in a stream's worker. `send` cannot reach it. */
  get internalMailbox(): Mailbox {
    this.extras.internalMailbox ??= new Mailbox(this);
    return this.extras.internalMailbox;
  }

  get extras(): Extras {
    this.knownExtras ??= new Extras();
    return this.knownExtras;
  }

  run(): void {
    if (this.#phase === Phase.Starting) launch(this);
    // A process that was told to exit while only expected waits for its spawn frame, so that its starter hears of the
    // end.
    else if (this.#phase === Phase.Exiting && this.#code !== undefined) finishExit(this);
  }
}

/** The context of one run of an async handler, or of one request. What is started there still belongs to the process. */
export class HandlerContext {
  readonly process: Process;
  /** Takes the stray errors of this context, which then do not end the process. */
  readonly onStrayError: ((error: unknown) => void) | undefined;

  constructor(process: Process, onStrayError?: (error: unknown) => void) {
    this.process = process;
    this.onStrayError = onStrayError;
  }
}

/** The process whose code is running now. */
export function currentProcess(): Process | undefined {
  return processOf(processContext.getStore());
}

/** The process whose code has this async context. */
export function processOf(context: object | undefined): Process | undefined {
  return context instanceof Process
    ? context
    : context instanceof HandlerContext
      ? context.process
      : undefined;
}

export function currentPid(): Pid | undefined {
  return currentProcess()?.pid;
}

/** The code with this async context is about to wait for a call or a task. */
export function notePauseOf(context: object | undefined): void {
  const process = processOf(context);
  if (process !== undefined) notePause(process);
}
