import { HornbeamError } from "../index.ts";
import { describe, rules } from "../internal.ts";
import { Driver } from "./driver.ts";
import { watchingIo } from "./real-io.ts";
import type { ExploreOptions, Scenario, SimulateOptions } from "./types.ts";

const SIMULATE_OPTIONS = { seed: rules.integer(0, 2 ** 32 - 1), maxSteps: rules.limit(1) };
const EXPLORE_OPTIONS = { ...SIMULATE_OPTIONS, runs: rules.integer(1) };

/** How `explore` fails. Its `cause` is what the scenario threw, and its code is "scenario_failed". */
export class ExploreError extends HornbeamError {
  /** Give it to `simulate`, and the scenario fails the same way. */
  readonly seed: number;
  /** The last messages, exits and timers before the failure, a line each. The message has them too. */
  readonly trace: string[];

  constructor(seed: number, cause: unknown, trace: string[]) {
    const what = cause instanceof Error ? cause.message : describe(cause);
    const lines = trace.map((line) => `  ${line}\n`).join("");
    super(`Seed ${seed} fails: ${what}\n\n${lines}\nTo repeat it: simulate(scenario, { seed: ${seed} })`, {
      code: "scenario_failed",
      cause,
    });
    this.seed = seed;
    this.trace = trace;
  }
}

/**
 * Runs `scenario` in a fresh runtime on this thread, under a virtual clock that jumps ahead when every process waits.
 * Gives its result. Rejects with what it threw, or with code "deadlock" if it waits for what can never come.
 */
export async function simulate<M = unknown, T = void>(
  scenario: Scenario<M, T>,
  options?: SimulateOptions,
): Promise<T> {
  rules.checkArgument("simulate", "scenario", scenario, rules.callback);
  rules.checkOptions("simulate", options, SIMULATE_OPTIONS);
  const end = await watchingIo(() => new Driver("simulate", options ?? {}).run(scenario));
  if ("error" in end) throw end.error;
  return end.value;
}

/** Simulates `scenario` under one seed after another, and rejects with an `ExploreError` at the first that fails. */
export async function explore<M = unknown>(
  scenario: Scenario<M, unknown>,
  options?: ExploreOptions,
): Promise<void> {
  rules.checkArgument("explore", "scenario", scenario, rules.callback);
  rules.checkOptions("explore", options, EXPLORE_OPTIONS);
  const { runs = 100, seed: first = 1, maxSteps } = options ?? {};
  await watchingIo(async () => {
    for (let run = 0; run < runs; run++) {
      const seed = (first + run) >>> 0;
      const driver = new Driver("explore", { seed, maxSteps });
      const end = await driver.run(scenario);
      if ("error" in end) throw new ExploreError(seed, end.error, driver.trace());
    }
  });
}
