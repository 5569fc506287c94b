/**
 * What the host and its guests tell each other about threads.
 *
 * Notices go over each guest's notice port, a bare port that is read synchronously when `Field.PortsFlag` is set.
 * They cannot go by comlink, since a thread in the middle of `send` needs its ports at once.
 */

import type { MessagePort } from "node:worker_threads";
import type { Settings } from "../base/settings.ts";
import type { Pid } from "../base/types.ts";
import type { Packed } from "../codec/copy.ts";
import type { ProcessInfo } from "../inspect/process-info.ts";
import type { Query } from "../inspect/query.ts";
import type { TableMemory } from "../memory/table.ts";
import type { ExitReason, OverdueExit } from "../process/hooks.ts";

/** What all the threads of one run of the runtime share. */
export interface Node {
  name: string;
  schedulers: number;
  settings: Settings;
  threadTable: SharedArrayBuffer;
  processCounts: SharedArrayBuffer;
  tableMemory: TableMemory;
  claims: SharedArrayBuffer;
  /** Where the tables of `defineTable` lie. */
  tableSpace: SharedArrayBuffer | undefined;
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
  /** The `AddonWord`s of this thread. They are not in its slot, which is cleared before the thread has stopped. */
  addonWords: Int32Array;
  output: OutputSetup;
}

/** Standard output or standard error. */
export type Descriptor = 1 | 2;

export interface OutputSetup {
  /** The `OutputWord`s. */
  words: Int32Array;
  /** The descriptors whose output goes by way of the host. */
  relayed: Descriptor[];
}

/** One write to a guest's `process.stdout` or `process.stderr`. */
export interface Output {
  /** Its place among the writes of all guests. */
  sequence: number;
  descriptor: Descriptor;
  chunk: string | Uint8Array;
}

export interface Loss {
  thread: number;
  /** "noproc" if the thread ended with no process on it, and "noconnection" if it was the gateway. */
  reason: "scheduler_down" | "noproc" | "noconnection";
  exitReasons: ExitReason[];
  /** If the thread never came up: the error that stands in for `reason`. */
  bootError?: Packed;
  /** The id of the definition that it was importing for an offer, if it was. */
  importing?: number;
}

export type NoticeToGuest =
  /** A port on which `thread` may send; if `twoWay`, also the one for sending to it. */
  | { kind: "peer"; thread: number; port: MessagePort; twoWay: boolean }
  | { kind: "shared"; pid: Pid; value: unknown }
  | { kind: "loss"; loss: Loss }
  /** The program is exiting, and the host is blocked until this thread has run its `exit` listeners. */
  | { kind: "exit"; code: number }
  /** These processes have been killed, but their thread is blocked by another and cannot say so. */
  | { kind: "killed"; exitReasons: ExitReason[] };

export type NoticeToHost =
  /** The sender has no port to `thread`, which may not be running yet, and has made one. */
  | { kind: "connect"; thread: number; port: MessagePort }
  | { kind: "overdue"; thread: number; overdue: OverdueExit[] }
  | { kind: "output"; output: Output }
  /** The thread has no work left, and is to be ended. */
  | { kind: "retired"; isRecycled: boolean }
  | { kind: "terminate"; thread: number; exitReasons: ExitReason[] }
  /** A dedicated thread is about to end itself. */
  | { kind: "leaving"; exitReasons: ExitReason[] };

/** What a guest does for the host, through comlink. */
export interface GuestControl {
  load(url: string): Promise<void>;
  heapUsed(): Promise<number>;
  processInfo(pid: Pid): Promise<ProcessInfo | undefined>;
  answer(query: Query): Promise<unknown>;
  /** What keeps the thread's event loop running, unless that may be the work of a process. */
  leftoverHandles(): LeftoverHandles | undefined;
  /** Ends every process, and runs the thread's `exit` listeners. */
  stop(): Promise<void>;
  /** Ends the thread once the calls that its addons have under way are done. */
  exitAfterAddons(): void;
}

export interface LeftoverHandles {
  /** As `process.getActiveResourcesInfo` names them. */
  types: string[];
  /** The modules whose import opened something or, if `wereOpenedOnImport` is false, all that the thread has imported. */
  modules: string[];
  wereOpenedOnImport: boolean;
}
