import type { Address, Pid } from "../../runtime/src/index.ts";

/** A thread: a scheduler's number, or another kind. */
export type Place = number | "main" | "task" | "dedicated";

/** One line of a process list. */
export interface ProcessSummary {
  /** Its address. */
  pid: Pid;
  /** The name of its definition or function. The library's own say what they are for: `stream (resize)`. */
  label: string;
  /** The names that it holds. */
  names: string[];
  /** The thread that it runs on. */
  scheduler: Place;
  /** How many messages are waiting. */
  mailbox: number;
  /** Messages received a second, since the last list that anyone made. */
  activity: number;
  /** Milliseconds spent running its code, as `processInfo` gives it. */
  cpuTime: number;
}

/** Which processes to list. */
export interface ListOptions {
  /** What comes first: the deepest mailbox (the default), the most messages a second, or the most CPU time. */
  sort?: "mailbox" | "activity" | "cpuTime";
  /** Part of a label or name, in any case; or a whole pid. */
  search?: string;
  /** Default 100. */
  limit?: number;
}

/** The top processes of every thread. */
export interface ProcessList {
  /** At most `limit`, in the order asked for. */
  processes: ProcessSummary[];
  /** How many there would be with no limit. */
  matched: number;
  /** Threads that were blocked and could not answer. Their processes are missing. */
  unanswered: Place[];
}

/** A supervisor, or one of its children. */
export interface TreeNode {
  /** A child's id. For a root: its name, or else its kind. */
  id: string;
  /** Undefined unless it is running. */
  pid: Pid | undefined;
  /** Whether it has children of its own. */
  type: "worker" | "supervisor";
  /** "restarting": it is waiting out a backoff, or for another try. */
  status: "running" | "restarting" | "stopped";
  /** The thread that it runs on, if it is running on this node. */
  scheduler: Place | undefined;
  /** True for a task that is waiting for a free task thread. Its `status` is "running", and it has no `scheduler`. */
  queued?: boolean;
  /** The node that it runs on, if that is another. */
  node?: string;
  /** How often its own end has made its supervisor restart it. */
  restarts: number;
  /** A running supervisor's strategy, or "dynamic". Missing while its thread is blocked. */
  strategy?: string;
  /** In start order. */
  children: TreeNode[];
  /** Children left out because of `limit`. */
  omitted: number;
}

/** How much of the tree to give. */
export interface TreeOptions {
  /** One supervisor. Default: every supervisor that has none above it. */
  root?: Address;
  /** The most roots, and the most children of one supervisor. A tree holds at most 40 times this. Default 50. */
  limit?: number;
}
