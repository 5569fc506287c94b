/** The less usual conditions of a start, and what they do as the process begins and ends. */
import type { Trace } from "../observe/tracing.ts";
import { clock } from "../scheduler/clock.ts";
import { scheduleBirth } from "../scheduler/run-queue.ts";
import { Quota, type Ticket } from "../task/quota.ts";
import { Op } from "../transport/frame.ts";
import { wake } from "../transport/liveness.ts";
import { post } from "../transport/peers.ts";
import { How, Signal } from "./ending.ts";
import { doom } from "./exit.ts";
import { homeOf } from "./pid.ts";
import type { Process } from "./process.ts";
import { findProcess } from "./table.ts";
import type { Pid } from "./types.ts";
import { isReachable, RemoteWatcher } from "./watch.ts";

/** Each process gets its own, and may change it. */
export interface Terms {
  /** For a task: the process that asked for it, then that one's callers, with spaces between. */
  callers?: string;
  trace?: Trace;
  /** For one of the library's own, whose code's name would not tell it from others of its kind. */
  label?: string;
  /** Its code does not begin until `letBegin`. */
  held?: boolean;
  /** Its owner is told when its code begins, to start a timeout from then. */
  announces?: boolean;
  /** It only works for its owner, so it ends if the owner's thread or node is lost. */
  endsWithOwner?: boolean;
  /** Its slot in a pool. */
  ticket?: Ticket;
  /** Set as it begins, since the pool may be gone by its end. */
  slot?: { quota: Quota; beganAt: number };
}

/** Lets a held process begin, on whichever thread it is. */
export function letBegin(pid: Pid): void {
  const home = homeOf(pid);
  if (isReachable(home)) {
    post(home, Op.Begin, pid, 0);
    return;
  }
  const process = findProcess(pid);
  if (process === undefined) return;
  // The frame that holds it may be yet to come; it then finds this.
  process.terms = { ...process.terms, held: false };
  if (process.code !== undefined) scheduleBirth(process);
}

/** False if the process must not begin after all. */
export function honourAtStart(process: Process, terms: Terms): boolean {
  const { ticket } = terms;
  if (ticket !== undefined) {
    const quota = Quota.of(ticket.pool);
    if (!quota?.takeOver(ticket)) {
      doom(process, How.Exited, "shutdown", Signal.Quiet | Signal.AtRest);
      return false;
    }
    terms.slot = { quota, beganAt: clock() };
  }
  if (terms.announces) {
    const { owner } = process;
    owner?.progress(How.Returned, undefined);
    if (owner instanceof RemoteWatcher) wake(owner.thread);
  }
  return true;
}

/** Before anyone hears of the end, so that whoever does finds the slot free. */
export function honourAtEnd({ ticket, slot }: Terms): void {
  if (ticket === undefined) return;
  slot?.quota.recordRun(clock() - slot.beganAt);
  (slot?.quota ?? Quota.of(ticket.pool))?.release(ticket);
}
