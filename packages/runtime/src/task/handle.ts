import { grace as graceRule } from "../definition/define.ts";
import { describe, failure } from "../errors/hornbeam-error.ts";
import { checkArgument, duration } from "../errors/options.ts";
import { reportEnd } from "../observe/crash-report.ts";
import type { TaskSpan } from "../observe/tracing.ts";
import { How, isClean } from "../process/ending.ts";
import { portable } from "../process/exit.ts";
import { stopProcess } from "../process/handshake.ts";
import { unlink } from "../process/links.ts";
import { send } from "../process/send.ts";
import { terminate } from "../process/signals.ts";
import { processes } from "../process/table.ts";
import type { Pid } from "../process/types.ts";
import { Watcher } from "../process/watcher.ts";
import { pidOf } from "../registry/names.ts";
import { onAbort } from "../scheduler/abort.ts";
import { Alarm } from "../scheduler/alarms.ts";
import { capture, captured } from "../scheduler/capture.ts";
import { ownership } from "../scheduler/context.ts";
import { afterTurn } from "../scheduler/run-queue.ts";
import { errorOf, type Failure, failureOf, type Outcome } from "./outcome.ts";
import type { Task, TaskDone, TaskOptions } from "./types.ts";

export const DEFAULT_TIMEOUT = 5000;

type Listener<T> = (outcome: Outcome<T>) => void;
type Grace = number | "brutal_kill";

/** The owner of a task's process: it takes the outcome, keeps it, and gives it to whoever asks. */
export class TaskHandle<T> extends Watcher implements Task<T> {
  outcome: Outcome<T> | undefined;
  span: TaskSpan | undefined;
  /** Called before anyone has the outcome. Unlike a listener, it does not account for a failure. */
  onSettled: ((outcome: Outcome<T>) => unknown) | undefined;
  /** How long it may run once it has begun, and how long it then gets to stop. */
  limit: { timeout: number; grace: Grace; holdsNodeOpen?: boolean } | undefined;
  readonly #label: string;
  readonly #link: Pid | undefined;
  #notify: string | undefined;
  #listeners: Listener<T>[] | undefined;
  /** Someone has the outcome, or asked for the end, so a failure needs no report. */
  #accountedFor = false;
  /** Why the task is being ended. It stands in for whatever failure that causes; a result still wins. */
  #verdict: Failure | undefined;
  #resolve: ((value: unknown) => void) | undefined;
  #reject: ((error: unknown) => void) | undefined;
  #awaiter: object | undefined;
  #alarm: Alarm | undefined;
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

  await(timeout: number = DEFAULT_TIMEOUT): Promise<T> {
    checkArgument("task.await", "timeout", timeout, duration);
    if (timeout === Infinity && this.#resolve === undefined && this.outcome === undefined)
      return this.result();
    const caller = ownership.getStore();
    return new Promise((resolve, reject) => {
      this.#within(timeout, (outcome) => {
        if (outcome?.ok) return resolve(outcome.value);
        // If nobody handles it, the rejection is the caller's stray error.
        ownership.run(caller, reject, outcome ? this.errorFor(outcome) : this.timeoutError(timeout));
      });
    });
  }

  /** The first `await(Infinity)`, which most tasks get and nothing else. It needs no closure or listener. */
  result(): Promise<T> {
    if (this.outcome !== undefined) return this.await(Infinity);
    const promise = new Promise<T>(capture);
    this.#resolve = captured.resolve;
    this.#reject = captured.reject;
    this.#awaiter = ownership.getStore();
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
  cancel(verdict: Failure): void {
    if (this.outcome !== undefined) return;
    this.#verdict ??= verdict;
    this.#unlink();
    terminate(this.pid, portable(verdict.reason));
  }

  abortOn(signal: AbortSignal): void {
    const abort = () => {
      this.#accountedFor = true;
      if (this.id === 0 && !processes.has(this.pid)) this.settle(How.Exited, signal.reason);
      else this.cancel(failureOf(How.Exited, signal.reason));
    };
    if (signal.aborted) abort();
    else this.#stopListening = onAbort(signal, abort);
  }

  /** The task's code has begun. */
  override progress(): void {
    const { timeout, grace, holdsNodeOpen } = this.limit as NonNullable<typeof this.limit>;
    this.#alarm = new Alarm(() => {
      const verdict = failureOf(How.TimedOut, undefined);
      if (grace === "brutal_kill") return this.cancel(verdict);
      this.#verdict ??= verdict;
      this.#stop(grace);
    }, holdsNodeOpen).set(timeout);
  }

  settle(how: How, value: unknown): void {
    const outcome =
      how === How.Returned
        ? { ok: true as const, value: value as T }
        : (this.#verdict ?? failureOf(how, value));
    this.outcome = outcome;
    this.#alarm?.cancel();
    this.#stopListening?.();
    this.span?.end(outcome);
    this.onSettled?.(outcome);
    if (this.#notify !== undefined) this.#sendNotice(this.#notify, outcome);
    if (outcome.ok) this.#resolve?.(outcome.value);
    else if (this.#reject !== undefined) ownership.run(this.#awaiter, this.#reject, this.errorFor(outcome));
    const listeners = this.#listeners;
    this.#listeners = undefined;
    if (listeners !== undefined) for (const listener of listeners) this.listen(listener);
    // As with a rejected promise, there is a turn in which to ask.
    if (!outcome.ok && !this.#accountedFor) afterTurn({ run: () => this.#reportIfUnheard(outcome) });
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
      alarm.cancel();
      then(outcome);
    };
    const alarm = new Alarm(() => {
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
    const to = pidOf(address) as Pid<TaskDone> | undefined;
    if (to === undefined) return;
    this.#accountedFor = true;
    try {
      send(to, { type: "TASK", pid: this.pid, outcome });
    } catch (error) {
      // A plain function's result need not be copyable, but a message must be.
      send(to, { type: "TASK", pid: this.pid, outcome: failureOf(How.Threw, portable(error)) });
    }
  }

  #reportIfUnheard({ kind, reason }: Failure): void {
    if (this.#accountedFor || (kind === "exit" && isClean(reason))) return;
    reportEnd({ pid: this.pid, label: this.#label, reason });
  }
}
