import type { Address, Outcome, Work } from "../../../runtime/src/index.ts";
import {
  ask,
  type Code,
  copy,
  Definition,
  placementOf,
  refuseMoveOnly,
  refusePlainElsewhere,
  rules,
} from "../../../runtime/src/internal.ts";
import { builtInSpec, CHILD_OPTIONS } from "../child/spec.ts";
import type { ChildOptions, ChildSpec } from "../child/types.ts";
import { type Directive, type PeriodicStats, type PollerConfig, pollerServer } from "./poller.ts";

/** For `periodic`. `placement` is for the runs; the other child options are for the poller. */
export interface PeriodicOptions extends ChildOptions {
  /** Milliseconds from the end of one run to the start of the next. The first is at once. 0 runs nothing. */
  every: number;
  /** Ends a run that takes longer. Default: none. */
  timeout?: number;
  /** Counts `every` from start to start, even if the last run is still going. */
  overlap?: boolean;
  /** With `overlap`, a run is skipped if this many are still going when it is due. Default: no limit. */
  maxConcurrency?: number;
  /** Hears how each run ended. Without it, failures are logged. */
  onOutcome?: (outcome: Outcome<unknown>) => void;
}

const INTERVAL = rules.rule(
  "a finite number of milliseconds, 0 or more",
  (value) => rules.duration.test(value) && value !== Infinity,
);

const OPTIONS = {
  ...CHILD_OPTIONS,
  every: rules.required(INTERVAL),
  timeout: rules.duration,
  overlap: rules.boolean,
  maxConcurrency: rules.limit(1),
  onOutcome: rules.callback,
};

/** A child that runs `work` again and again, and outlives runs that fail. It is transient, so it can stop itself. */
export function periodic<I>(work: Work<I, unknown>, input: I, options: PeriodicOptions): ChildSpec {
  rules.checkCode("periodic", "work", work, "task");
  rules.checkOptions("periodic", options ?? {}, OPTIONS);
  const code = work as Code;
  const { every, timeout, overlap = false, maxConcurrency = Infinity, onOutcome } = options;
  const { id = options.name ?? (code.name || "periodic"), restart = "transient" } = options;
  const placement = placementOf(code, options.placement);
  refusePlainElsewhere("periodic", code, placement);
  if (code instanceof Definition) refuseMoveOnly("periodic", "input", input);
  const arg: PollerConfig = {
    code,
    input: code instanceof Definition ? copy(input, "input") : input,
    placement,
    id,
    every,
    timeout,
    overlap,
    maxConcurrency: overlap ? maxConcurrency : 1,
    onOutcome,
  };
  return builtInSpec(
    "worker",
    { code: pollerServer, arg, runs: { code, placement } },
    { ...options, id, restart },
  );
}

interface PeriodicFunctions {
  /** Returned from a run: its poller stops. */
  stop<T = undefined>(value?: T): Directive<T>;
  /** Returned from a run: its poller's interval changes. */
  every<T = undefined>(ms: number, value?: T): Directive<T>;
  /** Changes a poller's interval from outside, counting from now. 0 pauses it. */
  setEvery(poller: Address, ms: number): Promise<void>;
  /** Asks a poller for its counts. */
  stats(poller: Address): Promise<PeriodicStats>;
}

/** Steers and inspects the children that `periodic` makes. */
export const Periodic: PeriodicFunctions = {
  stop: (value) => ({ type: "hornbeam.periodic", next: "stop", value: value as never }),

  every(ms, value) {
    rules.checkArgument("Periodic.every", "ms", ms, INTERVAL);
    return { type: "hornbeam.periodic", next: ms, value: value as never };
  },

  async setEvery(poller, ms) {
    rules.checkArgument("Periodic.setEvery", "poller", poller, rules.address);
    rules.checkArgument("Periodic.setEvery", "ms", ms, INTERVAL);
    await ask(poller, "setEvery", ms, Infinity, undefined, false);
  },

  async stats(poller) {
    rules.checkArgument("Periodic.stats", "poller", poller, rules.address);
    return ask(poller, "stats", undefined, Infinity, undefined, false) as Promise<PeriodicStats>;
  },
};
