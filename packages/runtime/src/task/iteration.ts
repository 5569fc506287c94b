/** The consumer's side of `Task.iterate`. process/producer.ts has the other side, and the rules that they share. */

import { Ending, MARKER, type Update } from "../base/ending.ts";
import { Queue } from "../base/queue.ts";
import { copyToKeep } from "../codec/copy.ts";
import { closeReceived } from "../codec/received.ts";
import { Definition } from "../definition/definition.ts";
import { limit } from "../errors/options.ts";
import type { Outcome } from "../errors/outcome.ts";
import { grace as graceRule } from "../loader/define.ts";
import { warnOfMisplacedOptions } from "../process/misplaced-options.ts";
import type { Code } from "../process/process.ts";
import { type Closed, Demand } from "../process/producer.ts";
import { sendInternal } from "../process/send.ts";
import { prepareToStart } from "../system/lifecycle.ts";
import { onAbort } from "../timers/abort.ts";
import { Timeout } from "../timers/timeout.ts";
import { TaskHandle } from "./handle.ts";
import { Arrival, iterableOf, NOT_READY, type Run } from "./run-iterator.ts";
import { checkTask, inheritedOptions, startTask, TASK_OPTIONS } from "./start-task.ts";
import type { IterateOptions } from "./types.ts";

export const DEFAULT_WINDOW = 1024;
export const DEFAULT_WINDOW_BYTES: number = 64 * 1024 * 1024;
/** Shorter than a supervisor's, since an ordinary `break` waits this long for a generator that is stuck in a step. */
const DEFAULT_SHUTDOWN_MS = 1000;

const { notify: _, ...SHARED_OPTIONS } = TASK_OPTIONS;
const ITERATE_OPTIONS = { ...SHARED_OPTIONS, window: limit(1), windowBytes: limit(1), shutdown: graceRule };

/** Stands for a marker among the values. */
const RECEIPT_DUE = Symbol("receipt due");

export function iterate<O>(code: Code, input: unknown, given: IterateOptions | undefined): AsyncIterable<O> {
  const placement = checkTask("Task.iterate", code, given, ITERATE_OPTIONS);
  if (given === undefined) warnOfMisplacedOptions("Task.iterate", code, input, ITERATE_OPTIONS, true);
  const { signal, window = DEFAULT_WINDOW, windowBytes = DEFAULT_WINDOW_BYTES, ...options } = given ?? {};
  const isDefinition = code instanceof Definition;
  const grace = options.shutdown ?? (isDefinition ? code.options.shutdown : undefined) ?? DEFAULT_SHUTDOWN_MS;
  // Both are taken now, though the task starts later.
  const inherited = inheritedOptions(code);
  const own = isDefinition ? copyToKeep(input, "input") : input;
  return iterableOf(() => {
    prepareToStart("Task.iterate");
    const task = new IteratingTask(code.name, options);
    const run = new Iteration<O>(task, grace, isDefinition);
    const iterates = { values: window, bytes: windowBytes };
    startTask(task, code, own, placement, options, { ...inherited, iterates, endsWithCaller: true });
    if (signal !== undefined) run.abortOn(signal);
    return run;
  }, signal);
}

class IteratingTask extends TaskHandle<Closed> {
  onUpdate: (update: Update, value: unknown) => void = () => {};

  override progress(update: Update, value: unknown): void {
    this.onUpdate(update, value);
  }
}

class Iteration<T> implements Run<T> {
  readonly #task: IteratingTask;
  readonly #grace: number | "brutal_kill";
  /** A plain function's values come by reference, and are not ours to close. */
  readonly #getsCopies: boolean;
  /** Its first entry is never a marker. */
  readonly #values = new Queue<T | typeof RECEIPT_DUE>();
  readonly #arrival = new Arrival();
  readonly #ended: Promise<Outcome<Closed>>;
  /** What the consumer is to get after the values, if the iteration was cut short from this side. */
  #thrown: { error: unknown } | undefined;
  #isClosing = false;
  #deadline: Timeout | undefined;
  #stopListening: (() => void) | undefined;

  constructor(task: IteratingTask, grace: number | "brutal_kill", getsCopies: boolean) {
    this.#task = task;
    this.#getsCopies = getsCopies;
    this.#grace = grace;
    task.onUpdate = (update, value) => this.#receive(update, value);
    this.#ended = new Promise((resolve) =>
      task.listen((outcome) => {
        this.#deadline?.cancel();
        this.#stopListening?.();
        this.#arrival.announce();
        resolve(outcome);
      }),
    );
  }

  abortOn(signal: AbortSignal): void {
    if (this.#task.outcome !== undefined) return;
    this.#stopListening = onAbort(signal, () => {
      this.#discard();
      this.#thrown = { error: signal.reason };
      this.#close();
    });
  }

  poll(): T | typeof NOT_READY {
    const values = this.#values;
    if (values.size === 0) return NOT_READY;
    const value = values.shift() as T;
    if (values.peek() === RECEIPT_DUE) {
      values.shift();
      this.#tell(Demand.Receipt);
    }
    return value;
  }

  wait(): Promise<boolean> {
    const { outcome } = this.#task;
    if (outcome === undefined) return this.#arrival.wait();
    if (this.#thrown !== undefined) return Promise.reject(this.#thrown.error);
    return outcome.ok || this.#isClosing
      ? Promise.resolve(false)
      : Promise.reject(this.#task.errorFor(outcome));
  }

  async cancel(): Promise<void> {
    const wasClosing = this.#isClosing;
    this.#discard();
    this.#close();
    const outcome = await this.#ended;
    if (!wasClosing && outcome.ok && Array.isArray(outcome.value)) throw outcome.value[0];
  }

  #receive(update: Update, value: unknown): void {
    if (this.#isClosing) this.#drop(value);
    else if (update === Ending.Returned) {
      this.#values.push(value as T);
      if (this.#arrival.isAwaited) this.#arrival.announce();
    } else if (update !== MARKER) {
      // The value could not be copied.
      this.#thrown = { error: value };
      this.#close();
    } else if (this.#values.size > 0) this.#values.push(RECEIPT_DUE);
    else this.#tell(Demand.Receipt);
  }

  #discard(): void {
    while (this.#values.size > 0) this.#drop(this.#values.shift());
  }

  #drop(value: unknown): void {
    if (this.#getsCopies) closeReceived(value);
  }

  #close(): void {
    if (this.#isClosing) return;
    this.#isClosing = true;
    const task = this.#task;
    if (task.outcome !== undefined) return;
    // Whatever ends it from here on must not harm a linked owner.
    task.ignore();
    if (this.#grace === "brutal_kill") task.cancel("exit", "shutdown");
    else {
      this.#deadline = new Timeout(() => task.cancel("exit", "shutdown")).set(this.#grace);
      this.#tell(Demand.Close);
    }
  }

  #tell(demand: number): void {
    if (this.#task.outcome === undefined) sendInternal(this.#task.pid, demand);
  }
}
