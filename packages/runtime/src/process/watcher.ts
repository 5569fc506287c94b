import type { Ending, Update } from "../base/ending.ts";
import type { Pid } from "../base/types.ts";

/** Something that is told once how a process, or a request to one, ended. */
export abstract class Watcher {
  target: Pid = "" as Pid;
  /** Non-zero while the answer is to come from another thread. */
  id = 0;

  /** It only keeps a cache up to date, so a dedicated thread need not stay for it. */
  isCacheOnly = false;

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

/** A watcher made of a function. */
export class Callback extends Watcher {
  readonly settle: (ending: Ending, value: unknown) => void;

  constructor(settle: (ending: Ending, value: unknown) => void) {
    super();
    this.settle = settle;
  }
}
