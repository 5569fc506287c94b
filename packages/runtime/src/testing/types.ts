import type { Self } from "../index.ts";

/** What a scenario can ask of its simulation. */
export interface Simulation {
  /** The seed that chose this order, or 0 if there is none. */
  readonly seed: number;
  /** Virtual milliseconds since the start. */
  now(): number;
  /** Runs all that is due in the next `ms`. */
  advance(ms: number): Promise<void>;
  /** Runs until every process waits, without moving the clock. */
  settle(): Promise<void>;
}

/** The body of a simulation, which runs as a process. */
export type Scenario<M, T> = (self: Self<M>, simulation: Simulation) => T | PromiseLike<T>;

/** For `simulate`. */
export interface SimulateOptions {
  /** Chooses the order of messages and signals. Without one, they arrive as they would on one thread. */
  seed?: number;
  /** A scenario that has not ended after this many deliveries and timers fails with "system_limit". Default 1,000,000. */
  maxSteps?: number;
}

/** For `explore`. */
export interface ExploreOptions extends SimulateOptions {
  /** How many seeds to try. Default 100. */
  runs?: number;
  /** The first seed; the others count up from it. Default 1. */
  seed?: number;
}
