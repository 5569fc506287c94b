import type { Pid } from "../base/types.ts";
import { claimOf } from "../memory/pid.ts";
import { here, placeOf, UNCLAIMED } from "../memory/thread-table.ts";
import { describeInbox } from "../process/offer-inbox.ts";
import { findOffer } from "../process/offer-sender.ts";
import { findProcess, processes } from "../process/table.ts";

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
  /** One entry for each task thread that is running. Its `id` tells it from the others, and is no `placement`. */
  taskThreads: SchedulerStats[];
}

/** What can be seen of a process from outside. */
export interface ProcessInfo {
  /** Its address. */
  pid: Pid;
  /** The name of its definition or function. The library's own say what they are for: `stream (resize)`. */
  label: string;
  /** The names that it holds. */
  names: string[];
  /** The thread that it runs on: a scheduler's number, or another kind. */
  scheduler: number | "main" | "task" | "dedicated";
  /** How many messages are waiting. */
  mailbox: number;
  /** The processes linked to it. */
  links: Pid[];
  /** Milliseconds spent running its code. It is an estimate, and is sampled when steps are very short. */
  cpuTime: number;
}

export function describeProcess(pid: Pid): ProcessInfo | undefined {
  const process = claimOf(pid) === undefined ? processes.get(pid) : findProcess(pid);
  if (process === undefined) return describeOffer(pid);
  if (!process.isAlive) return undefined;
  return {
    pid,
    label: process.label,
    names: [...(process.knownExtras?.names ?? [])],
    scheduler: placeOf(here.id),
    mailbox: process.knownMailbox?.size ?? 0,
    links: [...(process.links ?? [])],
    cpuTime: process.cpuTime,
  };
}

/** An offer of this thread's that no thread has claimed. */
function describeOffer(pid: Pid): ProcessInfo | undefined {
  const offer = findOffer(pid);
  if (!offer?.claim.isUnclaimed) return undefined;
  const { label = offer.code.name, name, link } = offer.options ?? {};
  const { messages, links } = describeInbox(pid, new Set(link && [link]));
  const scheduler = placeOf(offer.claim.holder ?? UNCLAIMED);
  return {
    pid,
    label,
    names: name === undefined ? [] : [name],
    scheduler,
    mailbox: messages,
    links,
    cpuTime: 0,
  };
}
