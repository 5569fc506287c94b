/** What the server tells the page. */
import type { Status } from "../../health/src/index.ts";
import type { Pid } from "../../runtime/src/index.ts";
import type { TableUse } from "../../runtime/src/internal.ts";
import type { Place, ProcessList, ProcessSummary, TreeNode } from "./types.ts";

export type { TableUse };

/** A figure is null if the thread was `blocked`, or if there is no earlier sample to measure from. */
export interface ThreadSample {
  scheduler: Place;
  /** Tells one task thread from another. */
  taskThread?: number;
  utilization: number | null;
  heapUsed: number | null;
  processes: number;
  messages: number | null;
  blocked: boolean;
}

export interface Sample {
  time: number;
  threads: ThreadSample[];
}

export interface Crash {
  number: number;
  time: number;
  pid: Pid;
  label: string;
  supervisor: string | undefined;
  reason: string;
  stack: string | undefined;
}

export interface Stall {
  number: number;
  time: number;
  scheduler: Place;
  duration: number;
  pid: Pid | undefined;
  label: string | undefined;
}

export interface PoolUse {
  pid: Pid;
  name: string;
  limit: number;
  usage: number;
  queued: number;
  /** In the last second. */
  completed: number;
  rejected: number;
}

export interface HealthReport {
  pid: Pid;
  name: string;
  status: Status;
  checks: { name: string; status: Status; message: string | undefined }[];
}

export interface NodeReport {
  name: string;
  /** "down" is for one that has gone since the observer started. */
  state: "this node" | "connected" | "down";
  schedulers?: number;
  /** On those schedulers. */
  processes?: number;
}

export interface Overview {
  program: string;
  processes: number;
  /** How many of them are on dedicated threads. */
  dedicated: number;
  /** Those after the time that the page gave. */
  samples: Sample[];
  tree: TreeNode[];
  /** Newest first. */
  crashes: Crash[];
  stalls: Stall[];
  pools: PoolUse[];
  /** Those that any thread has used, the largest first. */
  tables: TableUse[];
  health: HealthReport[];
  /** Empty outside a cluster. */
  nodes: NodeReport[];
}

export interface DatedList extends ProcessList {
  time: number;
}

/** The start of a list that may be very long. */
export interface TruncatedList<T> {
  first: T[];
  total: number;
}

export interface ProcessDetail extends Omit<ProcessSummary, "activity"> {
  kind: string;
  trapExit: boolean;
  groups: TruncatedList<string>;
  links: TruncatedList<Pid>;
  /** The processes that it monitors. */
  monitors: TruncatedList<Pid>;
  /** Monitors on it, and callers that wait for it. */
  watchers: number;
}

/** "busy" is a blocked task thread, which is no fault. "queued" is a task that no thread has begun. */
export type Inspection = ProcessDetail | "ended" | "blocked" | "busy" | "queued" | "elsewhere";
