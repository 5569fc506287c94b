import type { Ending, Update } from "../base/ending.ts";
import { simulator } from "../base/simulator.ts";
import type { Pid } from "../base/types.ts";

/** Something that is told once how a process, or a request to one, ended. */
export abstract class Watcher {
  target: Pid = "" as Pid;
  /** Non-zero while the answer is to come from another thread. */
  id = 0;

  /** It only keeps a cache up to date, so a dedicated thread need not stay for it. */
  isCacheOnly = false;

  constructor() {
    simulator?.noteOwner(this);
  }

  /** For a simulation's report: what the process that made it is waiting for, if it is. */
  get awaits(): string | undefined {
    return undefined;
  }

  /** For a simulation's trace: what the value is called that it gets from a process that returns one. */
  get answerName(): string {
    return "result";
  }

  /** True if it is on the watched process's thread at every placement, so a simulation must not delay its answer. */
  get isAlwaysBeside(): boolean {
    return false;
  }

  /** True if it passes values on in a way that copies them, so that it needs no copy of its own. */
  get forwards(): boolean {
    return false;
  }

  /** The process of this thread whose end also ends the watched one, as a stream's worker ends its task. */
  get parent(): Pid | undefined {
    return undefined;
  }

  /** Must not throw. */
  abstract settle(ending: Ending, value: unknown): void;

  /** Takes an update that does not settle the watcher. Must not throw. */
  progress(_update: Update, _value: unknown): void {}

  /** For a result watcher on the process's own thread: the process has begun, or ceased, to trap exits. */
  trappingChanged(_traps: boolean): void {}
}

/** A watcher made of a function. With `what`, the process that makes it is waiting for that of the target, such as "the end". */
export class Callback extends Watcher {
  readonly #settle: Watcher["settle"];
  #what: string | undefined;

  constructor(settle: Watcher["settle"], what?: string) {
    super();
    this.#settle = settle;
    this.#what = what;
  }

  override get awaits(): string | undefined {
    return this.#what && `${this.#what} of ${this.target}`;
  }

  settle(ending: Ending, value: unknown): void {
    this.#what = undefined;
    this.#settle(ending, value);
  }
}
