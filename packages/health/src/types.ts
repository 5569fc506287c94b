import type { Self, TaskDefinition } from "../../runtime/src/index.ts";
import type { Status, Urgency, Verdict } from "./status.ts";

/**
 * A check passes by returning; what it returns is its data. It fails by throwing, timing out, returning false, an error or
 * a `Response` that is not ok, or returning a worse verdict: any object whose `status` is a Status.
 */
export type CheckFn = (self: Self) => unknown;

/** Wraps a run. `next` runs the check and never rejects. Return a verdict to replace the result. */
export type Interceptor = (next: () => Promise<Verdict>, check: { name: string }) => unknown;

/** A check, with its schedule and thresholds. */
export interface CheckOptions {
  /** Without it, the check is fed through `Health.set`, or only groups its children. */
  run?: CheckFn | TaskDefinition<void, unknown>;
  /** From the end of the last run (10000), or "request": on demand, cached for `ttl`. */
  every?: number | "request";
  /** How long a result lasts: 1000 on request; for a pushed check, for ever. */
  ttl?: number;
  /** Before the first scheduled run. Default 0. */
  initialDelay?: number;
  /** For each run. Default: the monitor's `timeout`. */
  timeout?: number;
  /** Until the first result. Default "outage". */
  initial?: Status;
  /** Default "required". */
  urgency?: Urgency;
  /** Failures show as "minor" until there have been `count` (1) in a row, over at least `ms` (0). */
  failAfter?: { count?: number; ms?: number };
  /** Passes in a row that end a failure. Default 1. */
  recoverAfter?: number;
  /** A pass that takes longer than this shows as "minor". */
  slowAfter?: number;
  /** What it checks. */
  description?: string;
  /** Where to read what to do when it fails. */
  documentationUrl?: string;
  /** Checks of its own, named `parent/child`. It is as bad as the worst of them. */
  children?: Record<string, Check>;
  /** Runs inside the monitor's `around`. */
  around?: Interceptor;
  /** Its status changed, by its own result or a child's. */
  onChange?: (change: CheckChange) => unknown;
}

/** A function alone runs on the default schedule. */
export type Check = CheckFn | CheckOptions;

/** A check's latest result. Times are milliseconds since 1970. */
export interface CheckState extends Verdict {
  /** As configured. */
  readonly urgency: Urgency;
  /** Why, when the check did not say so itself: "pending", "timeout", "crash", "stale" or "draining". */
  readonly reason?: string;
  /** Failures in a row. */
  readonly failures: number;
  /** Results so far. */
  readonly runs: number;
  /** Milliseconds that the last run took. */
  readonly duration?: number;
  /** When the last result came. */
  readonly lastRun?: number;
  /** When it last passed. */
  readonly lastSuccess?: number;
  /** When its current failure began. */
  readonly firstFailure?: number;
  /** As configured. */
  readonly description?: string;
  /** As configured. */
  readonly documentationUrl?: string;
}

/** Health at one moment. It is frozen, and survives `JSON.stringify`. */
export interface Snapshot {
  /** The version of this format, for `restore`. A saved snapshot without it is of version 1. */
  readonly formatVersion?: number;
  /** The worst of the checks, each capped by its urgency. */
  readonly status: Status;
  /** By name, children included. */
  readonly checks: Readonly<Record<string, CheckState>>;
}

/** A named view of the checks. Naming a check includes its children. */
export interface ProbeOptions {
  /** Default: all checks; for `live`, none. */
  include?: readonly string[];
  /** Applied after `include`. */
  exclude?: readonly string[];
  /** The probe fails from this status. Default "outage". */
  failAt?: Status;
}

/** One check's change of status. */
export interface CheckChange {
  /** The check. */
  name: string;
  /** Its state now. */
  now: CheckState;
  /** Its state before. */
  before: CheckState;
  /** On a return to "ok": how many runs failed, and over how many milliseconds. */
  recovered?: { failures: number; ms: number };
}

/** What a service was built from. Other fields may be added; those that are undefined are left out. */
export interface BuildDetails {
  /** The revision of the source. */
  commit?: string;
  /** When it was built. */
  time?: string;
  [field: string]: string | number | boolean | undefined;
}

/** A monitor's checks, probes and hooks. A hook that throws or hangs is logged, and harms nothing. */
export interface HealthOptions {
  /** By name. "lifecycle", "manual" and "threads" are the library's own. */
  checks?: Record<string, Check>;
  /** `live`, `ready` and `startup` always exist; these adjust them or add others. */
  probes?: Record<string, ProbeOptions>;
  /** Shown with `details`. */
  metadata?: Record<string, unknown>;
  /** The service's version. */
  version?: string;
  /** Shown in /infoz, to everyone who can reach it. */
  build?: BuildDetails;
  /** For each run of a check that has no `timeout` of its own. Default 5000. */
  timeout?: number;
  /** A saved snapshot, whose results stand in for `initial`. One of a later format version is refused. */
  restore?: Snapshot;
  /** The overall status changed. It is first called at the start, with no `before`. */
  onChange?: (now: Snapshot, before: Snapshot | undefined) => unknown;
  /** One check's status changed. */
  onCheckChange?: (change: CheckChange) => unknown;
  /** A run is starting. */
  onRunStart?: (name: string) => unknown;
  /** A run has ended. */
  onRunEnd?: (name: string, state: CheckState) => unknown;
  /** Wraps every run. */
  around?: Interceptor;
}
