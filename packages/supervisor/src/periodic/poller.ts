/** The process behind `periodic`. Each run is a task linked to it, so no run outlives it and none can harm it. */
import type { Outcome, Placement, ServerSelf } from "../../../runtime/src/index.ts";
import {
  type Code,
  castToSelf,
  clock,
  copyOrError,
  type Definition,
  defineBuiltInServer,
  describe,
  log,
  rules,
  startTask,
  TaskHandle,
  Timeout,
} from "../../../runtime/src/internal.ts";

export interface PollerConfig {
  code: Code;
  input: unknown;
  placement: Placement;
  id: string;
  every: number;
  timeout: number | undefined;
  overlap: boolean;
  maxConcurrency: number;
  onOutcome: ((outcome: Outcome<unknown>) => unknown) | undefined;
}

/** A poller's figures since it started. */
export interface PeriodicStats {
  /** Its interval now. */
  every: number;
  /** Runs going on. */
  running: number;
  /** Runs that have ended. */
  runs: number;
  /** Those that crashed or timed out. */
  failures: number;
  /** Runs that were skipped because `maxConcurrency` were still going. */
  skipped: number;
}

/** What a run returns to steer its poller; made by `Periodic.stop` and `Periodic.every`. */
export interface Directive<T = unknown> {
  /** Distinguishes a directive from an ordinary result. */
  readonly type: "hornbeam.periodic";
  /** The new interval, or "stop". */
  readonly next: number | "stop";
  /** What `onOutcome` gets as the run's result. */
  readonly value: T;
}

function isDirective(value: unknown): value is Directive {
  return rules.isRecord(value) && value.type === "hornbeam.periodic";
}

class Poller {
  readonly #config: PollerConfig;
  readonly #self: ServerSelf;
  readonly #runs = new Set<TaskHandle<unknown>>();
  readonly #timer: Timeout;
  readonly #counts = { runs: 0, failures: 0, skipped: 0 };
  #every: number;

  constructor(config: PollerConfig, self: ServerSelf) {
    this.#config = config;
    this.#self = self;
    this.#every = config.every;
    this.#timer = new Timeout(() => castToSelf(self.pid, "tick", undefined));
    self.trapExit = true;
    self.onExit(() => {
      this.#timer.cancel();
      for (const run of this.#runs) run.cancel("exit", "killed");
    });
    if (config.every > 0) this.#timer.set(0);
  }

  get stats(): PeriodicStats {
    return { every: this.#every, running: this.#runs.size, ...this.#counts };
  }

  tick(): void {
    const { overlap, maxConcurrency } = this.#config;
    // The interval was changed while this tick was in the mailbox.
    if (this.#every === 0 || this.#timer.isSet) return;
    // Count from when the tick was due, so that the schedule does not drift. Ticks that a busy thread missed are not
    // made up.
    if (overlap) this.#timer.set(this.#every - ((clock() - this.#timer.deadline) % this.#every));
    if (this.#runs.size < maxConcurrency) this.#startRun();
    else this.#counts.skipped++;
  }

  ended(run: TaskHandle<unknown>): void {
    const raw = run.outcome as Outcome<unknown>;
    const directive = raw.ok && isDirective(raw.value) ? raw.value : undefined;
    this.#runs.delete(run);
    this.#counts.runs++;
    if (!raw.ok) this.#counts.failures++;
    this.#report(directive ? { ok: true, value: directive.value } : raw);
    if (directive?.next === "stop") this.#self.stop();
    else if (directive !== undefined && directive.next !== this.#every) this.setEvery(directive.next);
    else if (!this.#config.overlap) this.setEvery(this.#every);
  }

  setEvery(every: number): void {
    this.#every = every;
    if (every > 0 && (this.#config.overlap || this.#runs.size === 0)) this.#timer.set(every);
    else this.#timer.cancel();
  }

  /** Waits without limit: the supervisor kills the poller once its `shutdown` has passed, which also ends the runs. */
  async terminate(): Promise<void> {
    this.#timer.cancel();
    await Promise.all(Array.from(this.#runs, (run) => run.shutdown(Infinity)));
  }

  #startRun(): void {
    const { code, input, placement, timeout } = this.#config;
    const options = { link: this.#self };
    const run = new TaskHandle<unknown>(code.name, options);
    if (timeout !== undefined) run.limit = { timeout, grace: "brutal_kill" };
    this.#runs.add(run);
    run.listen(() => castToSelf(this.#self.pid, "ended", run));
    try {
      startTask(run, code, input, placement, options);
    } catch (error) {
      run.failToStart(error);
    }
  }

  #report(outcome: Outcome<unknown>): void {
    const { id, onOutcome } = this.#config;
    const logFailure = (what: string, reason: unknown) =>
      log(
        "error",
        { pid: this.#self.pid, id, reason: copyOrError(reason) },
        `${what} of ${describe(id)} failed: ${describe(reason)}`,
      );
    if (onOutcome !== undefined) {
      new Promise((resolve) => resolve(onOutcome(outcome))).catch((error) =>
        logFailure("The onOutcome", error),
      );
    } else if (!outcome.ok) logFailure("A run", outcome.reason);
  }
}

export const pollerServer: Definition = defineBuiltInServer(import.meta.url, "periodic", {
  init: (config: PollerConfig, self) => new Poller(config, self),
  calls: {
    stats: (poller: Poller) => poller.stats,
    setEvery: (poller: Poller, every: number) => poller.setEvery(every),
  },
  casts: {
    tick: (poller: Poller) => poller.tick(),
    ended: (poller: Poller, run: TaskHandle<unknown>) => poller.ended(run),
  },
  // Ignores the EXITs of runs, since their outcomes arrive through their task handles.
  info() {},
  terminate: (poller) => poller.terminate(),
});
