import type { MessagePort } from "node:worker_threads";
import type { Packed } from "../codec/copy.ts";
import type { Question, Testimony } from "../observe/consult.ts";
import type { ProcessInfo, Stats } from "../observe/inspect.ts";
import type { Process } from "../process/process.ts";
import type { Pid } from "../process/types.ts";

/** The reason that one process on a lost thread is to be given in place of the thread's. */
export interface Verdict {
  pid: Pid;
  /** Packed, since it travels by port. */
  reason: Packed;
}

/** What the host does for any thread. A guest reaches it through comlink. */
export interface HostControl {
  stats(): Promise<Stats>;
  /** "unanswered" if its thread is held. Comlink would strip an error of its code. */
  processInfo(pid: Pid): Promise<ProcessInfo | undefined | "unanswered">;
  consult(question: Question): Promise<Testimony<unknown>[]>;
  /** Settles once every thread can read it, synchronously. Undefined withdraws it. */
  share(pid: Pid, value: unknown): Promise<void>;
  shutdown(): Promise<void>;
}

/** All that differs between the host, a scheduler and a dedicated thread. */
export interface Role {
  readonly control: HostControl;
  /** The port for sending to a thread, which is started if need be. */
  connect(thread: number): MessagePort;
  /** Picks up what the host has sent, without waiting for the pump. */
  checkLobby(): void;
  /** Ends a thread that will not let a process die. */
  evict(thread: number, verdicts: Verdict[]): void;
  /** Another thread has started a process here. */
  processArrived(process: Process): void;
  /** Called before anyone hears of the end. */
  processEnded(process: Process): void;
}

export let role: Role;
let guest = false;

export function assumeRole(next: Role, isGuest: boolean): void {
  role = next;
  guest = isGuest;
}

/** Whether the runtime started this thread. The host need not be Node's main thread. */
export function isGuestThread(): boolean {
  return guest;
}
