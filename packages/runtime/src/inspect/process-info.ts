import type { Pid } from "../base/types.ts";
import { here, placeOf } from "../memory/thread-table.ts";
import { processes } from "../process/table.ts";

/** One scheduler's figures. All are 0 until it is first needed. */
export interface SchedulerStats {
  /** Its number, as in `placement`. */
  id: number;
  /** Processes alive on it. */
  processes: number;
  /** The share of time that it was busy since `stats` was last called, from 0 to 1. */
  utilization: number;
  /** Bytes of JavaScript heap in use. */
  heapUsed: number;
}

/** The runtime's figures. */
export interface Stats {
  /** Processes alive on all threads. */
  processes: number;
  /** One entry for each scheduler. */
  schedulers: SchedulerStats[];
}

/** What can be seen of a process from outside. */
export interface ProcessInfo {
  /** Its address. */
  pid: Pid;
  /** The name of its definition or function. The library's own say what they are for: `stream (resize)`. */
  label: string;
  /** The names that it holds. */
  names: string[];
  /** The thread that it runs on. */
  scheduler: number | "main" | "dedicated";
  /** How many messages are waiting. */
  mailbox: number;
  /** The processes linked to it. */
  links: Pid[];
}

export function describeProcess(pid: Pid): ProcessInfo | undefined {
  const process = processes.get(pid);
  if (!process?.isAlive) return undefined;
  return {
    pid,
    label: process.label,
    names: [...(process.knownExtras?.names ?? [])],
    scheduler: placeOf(here.id),
    mailbox: process.knownMailbox?.size ?? 0,
    links: [...(process.links ?? [])],
  };
}
