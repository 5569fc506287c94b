import type { Failure } from "../errors/outcome.ts";
import type { TaskOptions } from "../task/types.ts";
import type { Backoff } from "../timers/backoff.ts";

/** How to run a stream. With `link`, a failure ends the owner unless it traps exits. */
export interface StreamOptions extends Omit<TaskOptions, "notify"> {
  /** Tasks running at once. Default: the number of CPUs; on a cluster, two for each scheduler. */
  maxConcurrency?: number;
  /** Inputs pulled but not yet delivered, at most. Default: the larger of 1024 and `maxConcurrency`. */
  window?: number;
  /** Like `window`, in bytes of inputs and outcomes held. Each slot of concurrency may always hold one. Default 64 MiB. */
  windowBytes?: number;
  /** Whether outcomes come in the order of their inputs. Default true. */
  ordered?: boolean;
  /** For each attempt, from when it starts to run. Default: none. */
  timeout?: number;
  /** "throw" ends the stream at the first crash or timeout. Default "emit". */
  onFailure?: "emit" | "throw";
  /** Runs an input that fails again, until it has had `attempts` runs in all. */
  retry?: { attempts: number; backoff?: Backoff };
  /** Called as each input finishes. `done` includes `failed`; `total` is known for arrays, sets and maps. */
  onProgress?: (progress: { done: number; failed: number; total?: number }) => void;
}

/** How one input's task ended. `index` is the input's position in the source. */
export type StreamOutcome<I, O> =
  { ok: true; value: O; index: number } | (Failure & { input: I; index: number });

/** Lazy: nothing runs until it is iterated, and each iteration runs everything again. */
export interface TaskStream<I, O> extends AsyncIterable<StreamOutcome<I, O>> {
  /** The bare values; the first failure throws. */
  values(): AsyncIterable<O>;
  /** Every outcome. */
  toArray(): Promise<StreamOutcome<I, O>[]>;
}
