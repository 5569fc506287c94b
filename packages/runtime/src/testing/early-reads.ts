/**
 * Finds races between a check and an act that have no `await` between them, as in `if (!whereis(name)) register(name)`.
 *
 * A simulation cannot stop a process between two statements, as the operating system can. But suppose that a process
 * could already have been running when another wrote to a name or a table, and has done nothing yet that others can
 * see. Then giving it the old value is the same as its having read first, and paused.
 */
import { copy, type Process, simulation } from "../internal.ts";
import type { Search } from "./search.ts";
import type { Trace } from "./trace.ts";

export class EarlyReads {
  readonly #search: Search;
  readonly #trace: Trace;
  /** For each key, the last step that wrote it, and what it held before that step. */
  readonly #writes = new Map<string, { step: number; old: unknown }>();
  readonly #lastSteps = new WeakMap<Process, number>();
  #step = 0;
  /** The process that this step resumes, for as long as it has touched nothing that is shared. */
  #reader: Process | undefined;
  /** The step after which it could have run. */
  #readyAfter = 0;

  constructor(search: Search, trace: Trace) {
    this.#search = search;
    this.#trace = trace;
  }

  /** `causedIn` is the step that made this one possible. */
  beginStep(step: number, process: Process | undefined, causedIn: number): void {
    this.#step = step;
    this.#reader = process;
    if (process === undefined) return;
    this.#readyAfter = Math.max(causedIn, this.#lastSteps.get(process) ?? 0);
    this.#lastSteps.set(process, step);
  }

  endStep(): void {
    this.#reader = undefined;
  }

  read<T>(key: string, current: T): T {
    const [reader, write] = [this.#reader, this.#writes.get(key)];
    this.noteAccess();
    if (reader === undefined || reader !== simulation.currentProcess()) return current;
    if (write === undefined || write.step <= this.#readyAfter || !this.#search.tossCoin()) return current;
    this.#trace.addEarlyRead(reader, key);
    return copy(write.old, "value") as T;
  }

  noteWrite(key: string, old: unknown): void {
    this.noteAccess();
    if (this.#writes.get(key)?.step !== this.#step) this.#writes.set(key, { step: this.#step, old });
  }

  noteAccess(): void {
    this.#reader = undefined;
    // It may have been resumed by a promise of the user's, in another's step.
    const current = simulation.currentProcess();
    if (current !== undefined) this.#lastSteps.set(current, this.#step);
  }
}
