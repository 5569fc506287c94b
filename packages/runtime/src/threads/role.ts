import type { MessagePort } from "node:worker_threads";
import type { Pid } from "../base/types.ts";
import type { ProcessInfo, Stats } from "../inspect/process-info.ts";
import type { Query, ThreadReply } from "../inspect/query.ts";
import type { ThreadHooks } from "../process/hooks.ts";

/** What the host does for any thread. A guest reaches it through comlink. */
export interface HostControl {
  stats(): Promise<Stats>;
  /**
   * "unanswered" if the pid's thread is blocked. It does not reject, since comlink would strip the error of its code.
   */
  processInfo(pid: Pid): Promise<ProcessInfo | undefined | "unanswered">;
  queryThreads(query: Query): Promise<ThreadReply<unknown>[]>;
  /** Settles once every thread can read it, synchronously. Undefined withdraws it. */
  share(pid: Pid, value: unknown): Promise<void>;
  shutdown(): Promise<void>;
}

/** All that differs between the host, a scheduler and a dedicated thread. */
export interface Role extends ThreadHooks {
  readonly control: HostControl;
  /** The port for sending to a thread, which is started if need be. */
  connect(thread: number): MessagePort;
}

export let role: Role;

export function setRole(next: Role): void {
  role = next;
}
