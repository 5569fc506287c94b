import { Ending, isClean, type Update } from "../base/ending.ts";
import type { Pid } from "../base/types.ts";
import { copyOrError } from "../codec/copy.ts";
import { markReceived } from "../codec/received.ts";
import { rejectWithCallerFrames } from "../errors/caller-stack.ts";
import { describe, failure } from "../errors/hornbeam-error.ts";
import { checkArgument, duration } from "../errors/options.ts";
import { errorOf, type Failure, failureOf, type Outcome } from "../errors/outcome.ts";
import { grace as graceRule } from "../loader/define.ts";
import { stopProcess } from "../process/handshake.ts";
import { unlink } from "../process/links.ts";
import { notePauseOf } from "../process/process.ts";
import { sendIfKnown } from "../process/send.ts";
import { terminate } from "../process/signals.ts";
import { processes } from "../process/table.ts";
import { Watcher } from "../process/watcher.ts";

import { reportEnd } from "../report/crash-report.ts";
import type { TaskSpan } from "../report/tracing.ts";
import { capture, captured } from "../scheduler/capture.ts";
import { processContext } from "../scheduler/context.ts";
import { afterTurn } from "../scheduler/run-queue.ts";
import { onAbort } from "../timers/abort.ts";
import { Timeout } from "../timers/timeout.ts";
import type { Task, TaskDone, TaskOptions } from "./types.ts";

export const DEFAULT_TIMEOUT = 5000;

type Listener<T> = (outcome: Outcome<T>) => void;
type Grace = number | "brutal_kill";

/** The result watcher of a task's process: it takes the outcome, keeps it, and gives it to whoever asks. */
export class TaskHandle<T> extends Watcher implements Task<T> {
  outcome: Outcome<T> | undefined;
  span: TaskSpan | undefined;

  /** How long it may run once it has begun, and how long it then gets to stop. */
  limit: { timeout: number; grace: Grace; holdsNodeOpen?: boolean } | undefined;
  readonly #label: string;
  readonly #link: Pid | undefined;
  #notify: string | undefined;
  #listeners: Listener<T>[] | undefined;
  /** Someone has the outcome, or asked for the end, so a failure needs no report. */
  #accountedFor = false;
  /** Why the task is being ended. It stands in for whatever failure that causes; a result still wins. */
  #stopCause: Failure | undefined;
  #resolve: ((value: unknown) => void) | undefined;
  #reject: ((error: unknown) => void) | undefined;
  #awaiter: object | undefined;
  #timer: Timeout | undefined;
  #stopListening: (() => void) | undefined;

  constructor(label: string, options: TaskOptions | undefined) {
    super();
    this.#label = label || "anonymous";
    this.#link = options?.link?.pid;
    this.#notify = options?.notify;
  }

  get pid(): Pid<unknown> {
    return this.target as Pid<unknown>;
  }

  override get awaits(): string | undefined {
    const isAwaited =
      this.outcome === undefined && (this.#resolve !== undefined || Boolean(this.#listeners?.length));
    return isAwaited ? `the task ${this.target}` : undefined;
  }

  await(timeout: number = DEFAULT_TIMEOUT): Promise<T> {
    checkArgument("task.await", "timeout", timeout, duration);
    if (timeout === Infinity && this.#resolve === undefined && this.outcome === undefined)
      return this.result();
    const caller = processContext.getStore();
    notePauseOf(caller);
    return new Promise((resolve, reject) => {
      this.#within(timeout, (outcome) => {
        if (outcome?.ok) resolve(outcome.value);
        else if (outcome !== undefined) this.#fail(outcome, caller, resolve, reject);
        else processContext.run(caller, rejectWithCallerFrames, resolve, this.timeoutError(timeout));
      });
    });
  }

  /**
   * The fast path for the first `await(Infinity)`, which is all that most tasks get. It needs no closure or listener.
   */
  result(): Promise<T> {
    if (this.outcome !== undefined) return this.await(Infinity);
    const promise = new Promise<T>(capture);
    this.#resolve = captured.resolve;
    this.#reject = captured.reject;
    this.#awaiter = processContext.getStore();
    notePauseOf(this.#awaiter);
    this.#accountedFor = true;
    return promise;
  }

  // biome-ignore lint/suspicious/noThenProperty: a task is meant to be awaited
  then<A = T, B = never>(
    onValue?: ((value: T) => A | PromiseLike<A>) | null,
    onError?: ((error: unknown) => B | PromiseLike<B>) | null,
  ): Promise<A | B> {
    return this.await(Infinity).then(onValue, onError);
  }

  yield(timeout: number = DEFAULT_TIMEOUT): Promise<Outcome<T> | undefined> {
    checkArgument("task.yield", "timeout", timeout, duration);
    return new Promise((resolve) => this.#within(timeout, resolve));
  }

  async shutdown(grace: Grace = DEFAULT_TIMEOUT): Promise<Outcome<T> | undefined> {
    checkArgument("task.shutdown", "grace", grace, graceRule);
    const wasRunning = this.outcome === undefined;
    if (wasRunning) {
      this.#notify = undefined;
      this.#stop(grace);
    }
    const outcome = (await this.yield(Infinity)) as Outcome<T>;
    const asked = grace === "brutal_kill" ? "killed" : "shutdown";
    return wasRunning && !outcome.ok && outcome.kind === "exit" && outcome.reason === asked
      ? undefined
      : outcome;
  }

  ignore(): Outcome<T> | undefined {
    this.#notify = undefined;
    this.#unlink();
    if (this.outcome !== undefined) this.#accountedFor = true;
    return this.outcome;
  }

  /** Calls `listener` with the outcome, at once if there is one. */
  listen(listener: Listener<T>): void {
    if (this.outcome === undefined) {
      this.#listeners ??= [];
      this.#listeners.push(listener);
    } else {
      this.#accountedFor = true;
      listener(this.outcome);
    }
  }

  unlisten(listener: Listener<T>): void {
    this.#listeners = this.#listeners?.filter((other) => other !== listener);
  }

  /** Ends the task by force, without harming a linked owner. */
  cancel(kind: Failure["kind"], reason: unknown): void {
    if (this.outcome !== undefined) return;
    this.#stopCause ??= { ok: false, kind, reason };
    this.#unlink();
    terminate(this.pid, copyOrError(reason));
  }

  /** Settles a task whose start threw. */
  failToStart(error: unknown): void {
    this.settle(Ending.Threw, error);
  }

  /** Called before anyone has the outcome. Unlike a listener, it does not account for a failure. */
  protected onSettled(_outcome: Outcome<T>): void {}

  abortOn(signal: AbortSignal): void {
    const abort = () => {
      this.#accountedFor = true;
      if (this.id === 0 && !processes.has(this.pid)) this.settle(Ending.Exited, signal.reason);
      else this.cancel("exit", signal.reason);
    };
    if (signal.aborted) abort();
    else this.#stopListening = onAbort(signal, abort);
  }

  /** The task's code has begun. */
  override progress(_update?: Update, _value?: unknown): void {
    const { timeout, grace, holdsNodeOpen } = this.limit as NonNullable<typeof this.limit>;
    this.#timer = new Timeout(() => {
      if (grace === "brutal_kill") return this.cancel("timeout", "timeout");
      this.#stopCause ??= failureOf(Ending.TimedOut, undefined);
      this.#stop(grace);
    }, holdsNodeOpen).set(timeout);
  }

  settle(ending: Ending, value: unknown): void {
    const outcome =
      ending === Ending.Returned
        ? { ok: true as const, value: value as T }
        : (this.#stopCause ?? failureOf(ending, value));
    this.outcome = outcome;
    this.#timer?.cancel();
    this.#stopListening?.();
    this.span?.end(outcome);
    this.onSettled(outcome);
    if (this.#notify !== undefined) this.#sendNotice(this.#notify, outcome);
    if (outcome.ok) this.#resolve?.(outcome.value);
    else if (this.#resolve && this.#reject) this.#fail(outcome, this.#awaiter, this.#resolve, this.#reject);
    const listeners = this.#listeners;
    this.#listeners = undefined;
    if (listeners !== undefined) for (const listener of listeners) this.listen(listener);
    // As with a rejected promise, the caller has one turn of the event loop to ask for the outcome before the failure
    // is reported.
    if (!outcome.ok && !this.#accountedFor) afterTurn({ run: () => this.#reportIfUnheard(outcome) });
  }

  /** In the caller's context, so that if nobody handles the rejection, it is the caller's stray error. */
  #fail(
    outcome: Failure,
    caller: object | undefined,
    resolve: (value: Promise<never>) => void,
    reject: (error: unknown) => void,
  ): void {
    if (outcome.kind === "error") processContext.run(caller, reject, outcome.reason);
    else processContext.run(caller, rejectWithCallerFrames, resolve, this.errorFor(outcome));
  }

  errorFor(outcome: Failure): unknown {
    return errorOf(outcome, `Task ${describe(this.#label)}`, this.pid);
  }

  timeoutError(timeout: number): Error {
    return failure("timeout", `Task ${describe(this.#label)} was still running after ${timeout} ms`, {
      pid: this.pid,
    });
  }

  /** Calls `then` once: with the outcome, or with undefined when `timeout` passes first. */
  #within(timeout: number, then: (outcome: Outcome<T> | undefined) => void): void {
    if (timeout === Infinity || this.outcome !== undefined) {
      this.listen(then);
      return;
    }
    const listener: Listener<T> = (outcome) => {
      timer.cancel();
      then(outcome);
    };
    const timer = new Timeout(() => {
      this.unlisten(listener);
      then(undefined);
    }).set(timeout);
    this.listen(listener);
  }

  #stop(grace: Grace): void {
    this.#unlink();
    stopProcess(this.pid, this.#link ?? this.pid, grace);
  }

  #unlink(): void {
    const owner = this.#link && processes.get(this.#link);
    if (owner) unlink(owner, this.pid);
  }

  #sendNotice(address: string, outcome: Outcome<T>): void {
    const notify = (own: Outcome<T>) =>
      sendIfKnown(address, { type: "TASK", pid: this.pid, outcome: own } satisfies TaskDone);
    try {
      // A port or the like can go to only one receiver, and someone who is waiting for the outcome comes first.
      if (outcome.ok && this.#resolve === undefined && !this.#listeners?.length) markReceived(outcome.value);
      if (notify(outcome)) this.#accountedFor = true;
    } catch (error) {
      // A plain function's result need not be copyable, but a message must be.
      if (notify(failureOf(Ending.Threw, copyOrError(error)))) this.#accountedFor = true;
    }
  }

  #reportIfUnheard({ kind, reason }: Failure): void {
    if (this.#accountedFor || (kind === "exit" && isClean(reason))) return;
    reportEnd({ pid: this.pid, label: this.#label, reason });
  }
}
