/** What processes need from the folders above this one. `attach` installs it when a thread joins the runtime. */

import type { Pid } from "../base/types.ts";
import type { Packed } from "../codec/copy.ts";
import type { FrameHandler } from "../transport/frame.ts";
import type { Permit } from "./options.ts";
import type { Process } from "./process.ts";
import type { Request } from "./request.ts";

/** The exit reason for one process on a lost thread, in place of the reason that the others get. */
export interface ExitReason {
  pid: Pid;
  /** Packed, since it travels by port. */
  reason: Packed;
}

/** A fatal signal that a blocked thread has not answered. */
export interface OverdueExit extends ExitReason {
  /** It cannot be trapped, so the end is certain. */
  isForced: boolean;
}

/** The part of a thread's role that differs between the host and its guests, as far as processes care. */
export interface ThreadHooks {
  /** Picks up the host's notices now, without waiting for the pump. */
  readNotices(): void;
  /** Has the host end a thread. */
  terminateThread(thread: number, exitReasons: ExitReason[]): void;
  /** Tells the host of processes that should have ended by now, but whose thread is blocked. */
  reportOverdue(thread: number, overdue: OverdueExit[]): void;
  /** False while this thread must leave to others the tasks that the thread `from` gives it. */
  acceptsTasks(from: number): boolean;
  /** A process's code is about to begin. */
  processBegan(process: Process): void;
  /** A process's code has paused for the first time. */
  processOutlivedFirstStep(process: Process): void;
  /** Another thread has started a process here. */
  processArrived(process: Process): void;
  /** Called before anyone hears of the end. */
  processEnded(process: Process): void;
}

/** The place in a pool that a running task takes up. */
export interface PoolSlot {
  /** A process that ends when the pool begins to stop. */
  readonly sentinel: Pid;
  release(): void;
}

export interface PoolHooks {
  /** Turns a permit into a slot as its task begins. Undefined if the pool has stopped, or has freed the permit. */
  begin(pool: Pid, permit: Permit): PoolSlot | undefined;
  /** Frees the permit of a task that never began. */
  cancel(pool: Pid, permit: Permit): void;
}

export interface KeyedHooks {
  /** Passes a request, whose argument is not yet a copy, to a key's server. False if no supervisor keeps such servers. */
  submit(
    address: string,
    name: Request["name"],
    arg: unknown,
    caller: Request["caller"],
    trace: Request["trace"],
    contexts: Request["contexts"],
  ): boolean;
  /** The key's server, if it is running on this thread. */
  serverAt(address: string): Process | undefined;
}

export let keyedHooks: KeyedHooks | undefined;
export let threadHooks: ThreadHooks;
export let poolHooks: PoolHooks;

/** Acts on a frame as if it had just been read from a ring. */
export let handleFrame: FrameHandler;

export function setHooks(
  thread: ThreadHooks,
  pool: PoolHooks,
  keyed: KeyedHooks,
  dispatch: FrameHandler,
): void {
  keyedHooks = keyed;
  threadHooks = thread;
  poolHooks = pool;
  handleFrame = dispatch;
}
