import { random } from "../base/simulator.ts";
import { boolean, duration, isRecord, type Rule, required, rule, shape } from "../errors/options.ts";

/** Growing pauses between attempts. */
export interface Backoff {
  /** The first pause. */
  min: number;
  /** The longest pause. */
  max: number;
  /** How much longer each is than the last. Default 2. */
  factor?: number;
  /** Shortens each by up to a half at random, though not below `min`, so that retries spread out. */
  jitter?: boolean;
}

export const backoff: Rule = {
  ...shape({
    min: required(duration),
    max: required(duration),
    factor: rule("a number of at least 1", (value) => typeof value === "number" && value >= 1),
    jitter: boolean,
  }),
  expected: "an object with min and max, and min no greater than max",
  test: (value) => isRecord(value) && !((value.min as number) > (value.max as number)),
};

/** The pause after the nth failure in a row, counted from 1. */
export function pauseAfter(failures: number, { min, max, factor = 2, jitter = false }: Backoff): number {
  // A first pause of 0 would never grow.
  const pause = Math.min(max, failures === 1 ? min : (min || 1) * factor ** (failures - 1));
  return jitter ? Math.max(min, pause * (1 - random() / 2)) : pause;
}
