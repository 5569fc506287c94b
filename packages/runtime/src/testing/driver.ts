/**
 * Runs one simulation, a step at a time. A step is one delivery or one timer, and all the code that this lets run.
 *
 * 1. Each step has an immediate of its own, so that Node has run every microtask, and reported every unhandled
 *    rejection, before the next is chosen. They are asked for in runs, which Node takes without polling in between.
 * 2. Nothing that is chosen depends on the real clock, unless the scenario does real I/O.
 * 3. The virtual clock moves only when no process can run and no real I/O is awaited.
 */
import { setImmediate, setTimeout } from "node:timers";
import { failure, rules, SamplingTimeout, type Simulator, simulation, type Timeout } from "../internal.ts";
import { Order } from "./order.ts";
import { Owners } from "./owners.ts";
import { seededRandom } from "./random.ts";
import { RealIo, unwatched } from "./real-io.ts";
import type { Scenario, SimulateOptions, Simulation } from "./types.ts";
import { deadlockError, isAnyWaitUnknown } from "./waits.ts";

const { endSlice, fireDue, hasPendingTimeouts, inRootContext, pendingTimeouts, skipUntil } = simulation;

const STEPS_PER_RUN = 32;
const QUICK_POLLS = 8;
const CHECKS_PER_SLICE = 16;
const DEFAULT_MAX_STEPS = 1_000_000;
/** Processes that never wait would hold the clock for ever. After this many steps, each hundred take a millisecond. */
const MOST_STEPS_AT_ONCE = 10_000;
/** Timers that would not keep a program running, such as a health check's, fire this often before it counts as a deadlock. */
const MOST_BACKGROUND_TIMERS = 20_000;

export type End<T> = { value: T } | { error: unknown };

/** A call of `advance` or `settle`. */
interface Pause {
  until: number;
  resume(): void;
}

export class Driver implements Simulator {
  now = 0;
  readonly random: () => number;
  readonly order: Order | undefined;
  readonly #caller: string;
  readonly #seed: number | undefined;
  readonly #owners = new Owners();
  readonly #io = new RealIo();
  /** The soonest first. */
  readonly #pauses: Pause[] = [];
  readonly #cleanUps: (() => void)[] = [];
  #stepsLeft: number;
  #stepsAtOnce = 0;
  #backgroundTimers = 0;
  #sliceChecks = 0;
  #hadJobs = false;
  #isAwaitingIo = false;
  /** How often it has found I/O under way since the last step. */
  #polls = 0;
  #end: ((end: End<never>) => void) | undefined;

  constructor(caller: string, { seed, maxSteps = DEFAULT_MAX_STEPS }: SimulateOptions) {
    this.#caller = caller;
    this.#seed = seed;
    this.#stepsLeft = maxSteps;
    this.random = seededRandom(seed ?? 0, "runtime");
    this.order = seed === undefined ? undefined : new Order(seed, this.#owners, this);
  }

  /** Rejects only if it cannot start. */
  async run<M, T>(scenario: Scenario<M, T>): Promise<End<T>> {
    // A runtime that has just been shut down may have a turn of the event loop to come.
    await new Promise((resolve) => setImmediate(resolve));
    const name = this.#seed === undefined ? undefined : `seed-${this.#seed}`;
    simulation.startSimulation(this.#caller, this, name, this.#caller === "explore");
    this.#io.begin();
    try {
      return await new Promise<End<T>>((resolve) => {
        this.#end = resolve;
        simulation.runScenario(
          (self) => scenario(self as never, this.#controls()),
          (end) => this.#finish(end as End<never>),
        );
        inRootContext(this.#takeSteps);
      });
    } finally {
      await simulation.endSimulation();
      for (const cleanUp of this.#cleanUps) cleanUp();
    }
  }

  trace(): string[] {
    return this.order?.trace.lines() ?? [];
  }

  isSliceOver(): boolean {
    return ++this.#sliceChecks > CHECKS_PER_SLICE;
  }

  atEnd(cleanUp: () => void): void {
    this.#cleanUps.push(cleanUp);
  }

  noteOwner(owned: object): void {
    this.order?.noteAccess();
    this.#owners.note(owned);
  }

  #controls(): Simulation {
    return {
      seed: this.#seed ?? 0,
      now: () => this.now,
      advance: (ms) => {
        rules.checkArgument("simulation.advance", "ms", ms, FINITE_DURATION);
        return this.#pause(ms);
      },
      settle: () => this.#pause(0),
    };
  }

  #pause(ms: number): Promise<void> {
    if (this.#end === undefined) return Promise.reject(failure("noproc", "This simulation has ended"));
    const wait = { awaits: "the simulation" as string | undefined };
    this.noteOwner(wait);
    return new Promise((resolve) => {
      const resume = () => {
        wait.awaits = undefined;
        resolve();
      };
      this.#pauses.push({ until: this.now + ms, resume });
      this.#pauses.sort((a, b) => a.until - b.until);
    });
  }

  #finish(end: End<never>): void {
    this.order?.trace.close();
    this.#end?.(end);
    this.#end = undefined;
  }

  readonly #takeSteps = (): void => {
    if (this.#end === undefined) return;
    this.#isAwaitingIo = false;
    unwatched(() => {
      for (let step = 0; step < STEPS_PER_RUN; step++) setImmediate(this.#stepIfRunning);
      setImmediate(this.#carryOn);
    });
  };

  readonly #carryOn = (): void => {
    // An immediate or a cached file is done within a few turns of the event loop, far sooner than a timer.
    if (this.#end !== undefined && this.#isAwaitingIo && ++this.#polls > QUICK_POLLS)
      unwatched(() => setTimeout(this.#takeSteps, 1));
    else this.#takeSteps();
  };

  readonly #stepIfRunning = (): void => {
    if (this.#end === undefined || this.#isAwaitingIo) return;
    try {
      this.#step();
    } catch (error) {
      this.#finish({ error });
    }
  };

  #step(): void {
    this.#sliceChecks = 0;
    this.order?.endStep();
    // Jobs that waited for the event loop go first, but not twice running, or a process that yields in a loop would
    // keep out everything else.
    const hadJobsBefore = this.#hadJobs;
    this.#hadJobs = endSlice();
    const hasActed = (this.#hadJobs && !hadJobsBefore) || this.#act() || this.#hadJobs;
    if (hasActed) this.#count();
    else this.#passTime();
  }

  #act(): boolean {
    if (this.order !== undefined) return this.order.step(this.now);
    if (!(this.#nextTimeout <= this.now)) return false;
    fireDue();
    return true;
  }

  #count(): void {
    this.#polls = 0;
    if (--this.#stepsLeft < 0) {
      const problem = `the scenario has not ended after its maxSteps, at ${this.now} ms. Raise that, if it ever will`;
      throw deadlockError("system_limit", `${this.#caller}: ${problem}`, this.#owners);
    }
    if (++this.#stepsAtOnce <= MOST_STEPS_AT_ONCE || this.#stepsAtOnce % 100 !== 0) return;
    this.#setClock(this.now + 1);
    if (this.#pauses[0]?.until <= this.now) this.#pauses.shift()?.resume();
  }

  /** No process can run. */
  #passTime(): void {
    const pauses = this.#pauses;
    const isTimeAwaited = pauses.length > 0 || hasPendingTimeouts();
    this.#isAwaitingIo = this.#io.isAwaited(!isTimeAwaited, () => isAnyWaitUnknown(this.#owners));
    if (this.#isAwaitingIo) return;
    this.#stepsAtOnce = 0;
    const timeouts = pendingTimeouts();
    const isSampling = timeouts[0] instanceof SamplingTimeout;
    this.#backgroundTimers = isTimeAwaited ? 0 : this.#backgroundTimers + Number(!isSampling);
    const canWakeAnyone = isTimeAwaited || timeouts.some((timeout) => !(timeout instanceof SamplingTimeout));
    const next = Math.min(this.#nextTimeout, pauses[0]?.until ?? Infinity);
    if (!canWakeAnyone || this.#backgroundTimers > MOST_BACKGROUND_TIMERS) {
      this.#isAwaitingIo = isAnyWaitUnknown(this.#owners) && this.#io.mayBeUnseen();
      if (this.#isAwaitingIo) return;
      throw deadlockError("deadlock", "The scenario waits for what can never come", this.#owners);
    }
    if (next <= this.now) pauses.shift()?.resume();
    else {
      this.#setClock(next);
      if (this.#act() && !isSampling) this.#count();
    }
  }

  get #nextTimeout(): number {
    return (pendingTimeouts()[0] as Timeout | undefined)?.deadline ?? Infinity;
  }

  #setClock(now: number): void {
    this.now = now;
    skipUntil(now);
  }
}

const FINITE_DURATION = rules.rule(
  "a finite number of milliseconds, 0 or more",
  (value) => rules.duration.test(value) && value !== Infinity,
);
