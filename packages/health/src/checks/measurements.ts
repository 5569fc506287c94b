/** Checks on figures that the program reports. Each lives on the thread that made it, which must be the monitor's. */
import { clock, rules } from "../../../runtime/src/internal.ts";
import { type Status, statusRule, type Verdict, verdict, worst } from "../status.ts";
import type { CheckFn } from "../types.ts";

/** A figure breaches a threshold by being above `above` or below `below`. */
export interface Threshold {
  /** The highest figure that is fine. */
  above?: number;
  /** The lowest figure that is fine. */
  below?: number;
  /** The status while it is breached. Default "outage". */
  severity?: Status;
  /** It takes this many breaches among the last `of` figures. Default 1. */
  count?: number;
  /** Default `count`, which means in a row. */
  of?: number;
}

/** Judges its most recent samples. */
export interface Gauge {
  /** Adds a sample. */
  record(value: number): void;
  /** Give this to a monitor. */
  readonly check: CheckFn;
}

/** Judges its sums over buckets of time. */
export interface Counter {
  /** Adds to the current bucket. */
  add(amount?: number): void;
  /** Give this to a monitor. */
  readonly check: CheckFn;
}

const number = rules.rule("a number", (value) => typeof value === "number");
const THRESHOLD = rules.shape({
  above: number,
  below: number,
  severity: statusRule,
  count: rules.integer(1),
  of: rules.integer(1, 100_000),
});

/** Returns how many figures must be kept. */
function checkThresholds(caller: string, thresholds: readonly Threshold[]): number {
  if (!Array.isArray(thresholds) || thresholds.length === 0)
    throw rules.invalid(caller, "thresholds", "an array of at least one", thresholds);
  for (const [index, threshold] of thresholds.entries()) {
    rules.checkArgument(caller, `thresholds[${index}]`, threshold, THRESHOLD);
    const { above, below, count = 1, of = count } = threshold;
    if ((above === undefined && below === undefined) || of < count) {
      throw rules.invalid(
        caller,
        `thresholds[${index}]`,
        "given `above` or `below`, and an `of` no less than `count`",
        threshold,
      );
    }
  }
  return Math.max(...thresholds.map(({ count = 1, of = count }) => of));
}

function judge(
  thresholds: readonly Threshold[],
  figuresFor: (threshold: Threshold) => number[],
  latest: number | undefined,
): Verdict {
  const breached = thresholds.filter((threshold) => {
    const { above = Infinity, below = -Infinity, count = 1, of = count } = threshold;
    return (
      figuresFor(threshold)
        .slice(-of)
        .filter((value) => !(value <= above && value >= below)).length >= count
    );
  });
  const status = breached.map(({ severity = "outage" }) => severity).reduce(worst, "ok");
  return verdict(
    status,
    breached.length > 0 ? `A threshold is breached; the latest figure is ${latest}` : undefined,
    latest,
  );
}

/** A check on samples, such as a queue's length: the last n in a row, or any n of the last m. */
export function gauge(thresholds: readonly Threshold[]): Gauge {
  const kept = checkThresholds("checks.gauge", thresholds);
  let samples: number[] = [];
  return {
    record(value) {
      rules.checkArgument("gauge.record", "value", value, number);
      if (samples.push(value) > kept * 2) samples = samples.slice(-kept);
    },
    check: () => judge(thresholds, () => samples, samples.at(-1)),
  };
}

/** A check on events, such as errors: the figures are their sums over buckets of `bucket` (60,000) milliseconds. */
export function counter(thresholds: readonly Threshold[], options: { bucket?: number } = {}): Counter {
  const kept = checkThresholds("checks.counter", thresholds);
  rules.checkOptions("checks.counter", options, { bucket: rules.interval });
  const { bucket = 60_000 } = options;
  const start = clock();
  const sums = [0];
  let current = 0;
  const advance = () => {
    const now = Math.floor((clock() - start) / bucket);
    for (let missed = Math.min(now - current, kept + 1); missed > 0; missed--)
      if (sums.push(0) > kept + 1) sums.shift();
    current = now;
  };
  return {
    add(amount = 1) {
      rules.checkArgument("counter.add", "amount", amount, number);
      advance();
      sums[sums.length - 1] += amount;
    },
    check() {
      advance();
      // The bucket that is still filling can already be too high, but is too low only once it is over.
      return judge(thresholds, ({ below }) => (below === undefined ? sums : sums.slice(0, -1)), sums.at(-1));
    },
  };
}
