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

export interface PollerPlan {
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
  /** Beats that found `maxConcurrency` runs going on. */
  skipped: number;
}

/** What a run returns to steer its poller; made by `Periodic.stop` and `Periodic.every`. */
export interface Directive<T = unknown> {
  /** Tells it from a result. */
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
  readonly #plan: PollerPlan;
  readonly #self: ServerSelf;
  readonly #runs = new Set<TaskHandle<unknown>>();
  readonly #timer: Timeout;
  readonly #counts = { runs: 0, failures: 0, skipped: 0 };
  #every: number;

  constructor(plan: PollerPlan, self: ServerSelf) {
    this.#plan = plan;
    this.#self = self;
    this.#every = plan.every;
    this.#timer = new Timeout(() => castToSelf(self.pid, "beat", undefined));
    self.trapExit = true;
    self.onExit(() => {
      this.#timer.cancel();
      for (const run of this.#runs) run.cancel("exit", "killed");
    });
    if (plan.every > 0) this.#timer.set(0);
  }

  get stats(): PeriodicStats {
    return { every: this.#every, running: this.#runs.size, ...this.#counts };
  }

  beat(): void {
    const { overlap, maxConcurrency } = this.#plan;
    // The interval was changed while this beat was in the mailbox.
    if (this.#every === 0 || this.#timer.isSet) return;
    // From when it was due, so that the beat does not drift. Beats that a busy thread missed are not made up.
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
    else if (!this.#plan.overlap) this.setEvery(this.#every);
  }

  setEvery(every: number): void {
    this.#every = every;
    if (every > 0 && (this.#plan.overlap || this.#runs.size === 0)) this.#timer.set(every);
    else this.#timer.cancel();
  }

  /** The poller's own `shutdown` bounds this, and its end then takes the runs along. */
  async terminate(): Promise<void> {
    this.#timer.cancel();
    await Promise.all(Array.from(this.#runs, (run) => run.shutdown(Infinity)));
  }

  #startRun(): void {
    const { code, input, placement, timeout } = this.#plan;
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
    const { id, onOutcome } = this.#plan;
    const complain = (what: string, reason: unknown) =>
      log(
        "error",
        { pid: this.#self.pid, id, reason: copyOrError(reason) },
        `${what} of ${describe(id)} failed: ${describe(reason)}`,
      );
    if (onOutcome !== undefined) {
      new Promise((resolve) => resolve(onOutcome(outcome))).catch((error) =>
        complain("The onOutcome", error),
      );
    } else if (!outcome.ok) complain("A run", outcome.reason);
  }
}

export const pollerServer: Definition = defineBuiltInServer(import.meta.url, "periodic", {
  init: (plan: PollerPlan, self) => new Poller(plan, self),
  calls: {
    stats: (poller: Poller) => poller.stats,
    setEvery: (poller: Poller, every: number) => poller.setEvery(every),
  },
  casts: {
    beat: (poller: Poller) => poller.beat(),
    ended: (poller: Poller, run: TaskHandle<unknown>) => poller.ended(run),
  },
  // The EXITs of its runs, whose outcomes come by their handles.
  info() {},
  terminate: (poller) => poller.terminate(),
});
