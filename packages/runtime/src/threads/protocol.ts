/**
 * What the host and its guests tell each other about threads.
 *
 * Notices go over each guest's notice port, a bare port that is read synchronously when `Field.PortsFlag` is set.
 * They cannot go by comlink, since a thread in the middle of `send` needs its ports at once.
 */
import type { MessagePort } from "node:worker_threads";
import type { Settings } from "../base/settings.ts";
import type { Pid } from "../base/types.ts";
import type { ProcessInfo } from "../inspect/process-info.ts";
import type { Query } from "../inspect/query.ts";
import type { ExitReason } from "../process/hooks.ts";

/** What all the threads of one run of the runtime share. */
export interface Node {
  name: string;
  schedulers: number;
  settings: Settings;
  threadTable: SharedArrayBuffer;
  processCounts: SharedArrayBuffer;
  tableMemory: SharedArrayBuffer;
}

/** What a guest is started with. */
export interface Boot {
  node: Node;
  id: number;
  closedPeers: Float64Array;
  sharedObjects: Map<string, unknown>;
  /** The library's own modules to import first, before `preload`. */
  modules: string[];
  noticePort: MessagePort;
  control: MessagePort;
}

export interface Loss {
  thread: number;
  /** "noproc" if the thread ended with no process on it, and "noconnection" if it was the gateway. */
  reason: "scheduler_down" | "noproc" | "noconnection";
  exitReasons: ExitReason[];
}

export type NoticeToGuest =
  /** A port on which `thread` may send; if `twoWay`, also the one for sending to it. */
  | { kind: "peer"; thread: number; port: MessagePort; twoWay: boolean }
  | { kind: "shared"; pid: Pid; value: unknown }
  | { kind: "loss"; loss: Loss };

export type NoticeToHost =
  /** The sender has no port to `thread`, which may not be running yet, and has made one. */
  | { kind: "connect"; thread: number; port: MessagePort }
  | { kind: "terminate"; thread: number; exitReasons: ExitReason[] }
  /** A dedicated thread is about to end itself. */
  | { kind: "leaving"; exitReasons: ExitReason[] };

/** What a guest does for the host, through comlink. */
export interface GuestControl {
  load(url: string): Promise<void>;
  heapUsed(): Promise<number>;
  processInfo(pid: Pid): Promise<ProcessInfo | undefined>;
  answer(query: Query): Promise<unknown>;
  /** Ends every process. */
  stop(): Promise<void>;
}
