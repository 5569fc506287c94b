import { failure } from "../errors/hornbeam-error.ts";
import { checkArgument, duration } from "../errors/options.ts";
import { reportEnd } from "../observe/crash-report.ts";
import { How, isClean } from "../process/ending.ts";
import { portable } from "../process/exit.ts";
import { unlink } from "../process/links.ts";
import { send } from "../process/send.ts";
import { terminate } from "../process/signals.ts";
import { processes } from "../process/table.ts";
import type { Pid } from "../process/types.ts";
import { Watcher } from "../process/watcher.ts";
import { pidOf } from "../registry/names.ts";
import { onAbort } from "../scheduler/abort.ts";
import { Alarm } from "../scheduler/alarms.ts";
import { ownership } from "../scheduler/context.ts";
import { afterTurn } from "../scheduler/run-queue.ts";
import { errorOf, type Failure, failureOf, type Outcome } from "./outcome.ts";
import type { Task, TaskDone, TaskOptions } from "./types.ts";

export const DEFAULT_TIMEOUT = 5000;

type Listener<T> = (outcome: Outcome<T>) => void;

/** The owner of a task's process: it takes the outcome, keeps it, and gives it to whoever asks. */
export class TaskHandle<T> extends Watcher implements Task<T> {
  readonly #label: string;
  readonly #link: Pid | undefined;
  readonly #notify: string | undefined;
  #outcome: Outcome<T> | undefined;
  #listeners: Listener<T>[] | undefined;
  /** Someone has the outcome, or asked for the end, so a failure needs no report. */
  #accountedFor = false;
  #stopListening: (() => void) | undefined;

  constructor(label: string, options: TaskOptions | undefined) {
    super();
    this.#label = label;
    this.#link = options?.link?.pid;
    this.#notify = options?.notify;
  }

  get pid(): Pid<unknown> {
    return this.target as Pid<unknown>;
  }

  await(timeout: number = DEFAULT_TIMEOUT): Promise<T> {
    checkArgument("task.await", "timeout", timeout, duration);
    const caller = ownership.getStore();
    return new Promise((resolve, reject) => {
      this.#within(timeout, (outcome) => {
        if (outcome?.ok) return resolve(outcome.value);
        const error = outcome ? errorOf(outcome, this.#title, this.pid) : this.#timeoutError(timeout);
        // If nobody handles it, the rejection is the caller's stray error.
        ownership.run(caller, reject, error);
      });
    });
  }

  // biome-ignore lint/suspicious/noThenProperty: a task is meant to be awaited
  then<A = T, B = never>(
    onValue?: ((value: T) => A | PromiseLike<A>) | null,
    onError?: ((error: unknown) => B | PromiseLike<B>) | null,
  ): Promise<A | B> {
    return this.await(Infinity).then(onValue, onError);
  }

  /** Ends the task when `signal` aborts, without harming a linked owner. */
  abortOn(signal: AbortSignal): void {
    this.#stopListening = onAbort(signal, () => {
      this.#accountedFor = true;
      this.#unlink();
      terminate(this.pid, portable(signal.reason));
    });
  }

  settle(how: How, value: unknown): void {
    const outcome = how === How.Returned ? { ok: true as const, value: value as T } : failureOf(how, value);
    this.#outcome = outcome;
    this.#stopListening?.();
    if (this.#notify !== undefined) this.#sendNotice(this.#notify, outcome);
    const listeners = this.#listeners;
    this.#listeners = undefined;
    for (const listener of listeners ?? []) listener(outcome);
    // As with a rejected promise, there is a turn in which to ask.
    if (!outcome.ok && !this.#accountedFor) afterTurn({ run: () => this.#reportIfUnheard(outcome) });
  }

  get #title(): string {
    return `Task ${JSON.stringify(this.#label)}`;
  }

  #timeoutError(timeout: number): Error {
    return failure("timeout", `${this.#title} was still running after ${timeout} ms`, { pid: this.pid });
  }

  /** Calls `then` once: with the outcome, or with undefined when `timeout` passes first. */
  #within(timeout: number, then: (outcome: Outcome<T> | undefined) => void): void {
    let alarm: Alarm | undefined;
    const listener: Listener<T> = (outcome) => {
      this.#accountedFor = true;
      alarm?.cancel();
      then(outcome);
    };
    if (this.#outcome !== undefined) {
      listener(this.#outcome);
      return;
    }
    this.#listeners ??= [];
    this.#listeners.push(listener);
    if (timeout === Infinity) return;
    alarm = new Alarm(() => {
      this.#listeners = this.#listeners?.filter((other) => other !== listener);
      then(undefined);
    }).set(timeout);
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
