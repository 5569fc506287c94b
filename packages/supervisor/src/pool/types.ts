import type { Pid, Placement } from "../../../runtime/src/index.ts";

/** A pool's capacity. */
export interface PoolOptions {
  /** The most tasks that run at once, over all threads. */
  limit: number;
  /** Where its tasks run. Default: each definition's own. */
  placement?: Placement;
  /** Callers of `run` that may wait for a slot. Default 0. */
  queue?: number;
}

/** Numbers of tasks: totals, or rates per second. */
export interface PoolCounts {
  /** Given a slot. */
  accepted: number;
  /** Refused for overload. */
  rejected: number;
  /** Ran and ended in any way, except by the loss of their thread. */
  completed: number;
}

/** A pool's figures. The totals count from its start. */
export interface PoolStats extends PoolCounts {
  /** As it is now. */
  limit: number;
  /** Tasks that hold a slot. */
  usage: number;
  /** Callers waiting for a slot. */
  queued: number;
  /** For each second: over the last second, on average over the last minute, and at that minute's peak. */
  rates: { second: PoolCounts; minute: PoolCounts; peak: PoolCounts };
  /** Milliseconds that tasks ran for, to within 3%. */
  runTime: { p50: number; p90: number; p99: number };
}

/** What a pool gives every thread. */
export interface SharedPool {
  quota: SharedArrayBuffer;
  sentinel: Pid;
  rates: SharedArrayBuffer;
  placement: Placement | undefined;
  name: string | undefined;
}
