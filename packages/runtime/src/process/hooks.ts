/** What processes need from the folders above this one. `attach` installs it when a thread joins the runtime. */

import type { Pid } from "../base/types.ts";
import type { Packed } from "../codec/copy.ts";
import type { Permit } from "./options.ts";
import type { Process } from "./process.ts";

/** The exit reason for one process on a lost thread, in place of the reason that the others get. */
export interface ExitReason {
  pid: Pid;
  /** Packed, since it travels by port. */
  reason: Packed;
}

/** The part of a thread's role that differs between the host and its guests, as far as processes care. */
export interface ThreadHooks {
  /** Picks up the host's notices now, without waiting for the pump. */
  readNotices(): void;
  /** Has the host end a blocked thread, as the only way to stop a process there. */
  terminateThread(thread: number, exitReasons: ExitReason[]): void;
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
  begin(permit: Permit): PoolSlot | undefined;
  /** Frees the permit of a task that never began. */
  cancel(permit: Permit): void;
}

export let threadHooks: ThreadHooks;
export let poolHooks: PoolHooks;

export function setHooks(thread: ThreadHooks, pool: PoolHooks): void {
  threadHooks = thread;
  poolHooks = pool;
}
