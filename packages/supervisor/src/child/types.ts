import type { Backoff, FoundPid, Pid, SpawnOptions } from "../../../runtime/src/index.ts";

/** How a supervisor treats one child. */
export interface ChildOptions extends Pick<SpawnOptions, "name" | "placement" | "mailbox"> {
  /** Unique within its supervisor. Default: the definition's name. */
  id?: string;
  /** Restart it after any end, an unclean one, or never. Default "permanent"; for a task, "temporary". */
  restart?: "permanent" | "transient" | "temporary";
  /** How long it gets to stop before it is killed. Default 5000; for a supervisor, no limit. */
  shutdown?: number | "brutal_kill";
  /** Its end, if it is not restarted, can stop the supervisor; see `autoShutdown`. */
  significant?: boolean;
  /** Pauses before each restart. The pauses start over once it has stayed up for `max`. */
  backoff?: Backoff;
  /** The child runs only while this holds. A function is asked again every `checkEvery`. */
  enabled?: boolean | (() => boolean | PromiseLike<boolean>);
  /** When its supervisor stops, this child stops after those without `stopLast`, wherever it is in the list. */
  stopLast?: boolean;
  /** Default 1000. */
  checkEvery?: number;
}

/** Says how to start a child; made by `child` and functions such as `Supervisor.child`. For a server, `_P` is its protocol. */
export interface ChildSpec<_P = unknown> extends ChildOptions {
  /** Unique within its supervisor. */
  readonly id: string;
  /** Whether it has children of its own. */
  readonly type: "worker" | "supervisor";
}

/** The pid of a child, which for a server has its protocol. */
export type ChildPid<P> = unknown extends P ? Pid : FoundPid<P>;

/** A supervisor's children, in start order. A function is asked anew each time the supervisor starts. */
export type Children =
  readonly ChildSpec[] | (() => readonly ChildSpec[] | PromiseLike<readonly ChildSpec[]>);

/** Supervisors, pools and health monitors run on the thread that starts them, so they take no placement. */
export type NestedOptions = Omit<ChildOptions, "placement">;

/** One child, as it is now. */
export interface ChildInfo {
  /** From its spec. */
  id: string;
  /** Undefined unless it is running. */
  pid: Pid | undefined;
  /** "restarting": it is waiting out a backoff, or for another try. */
  status: "running" | "restarting" | "stopped";
  /** From its spec. */
  type: "worker" | "supervisor";
}

/** A supervisor's children, counted. All but `active` include stopped ones. */
export interface ChildCounts {
  /** Every child. */
  specs: number;
  /** Those that are running. */
  active: number;
  /** Those of type "supervisor". */
  supervisors: number;
  /** Those of type "worker". */
  workers: number;
}
