/**
 * Keeps a chain of processes on one thread. A process whose argument names the one that was started just before it is
 * the next stage of a pipeline or a ring. Only one such stage tends to run at a time, so a second thread would add
 * nothing but the cost of crossing to it.
 */

import type { Pid } from "../base/types.ts";
import { Definition } from "../definition/definition.ts";
import { Usage } from "../definition/profile.ts";
import { Field, here, isLive, isSharedThread, Retirement, read, slotOf } from "../memory/thread-table.ts";
import { isSchedulerBlocked } from "./schedulers.ts";
import type { Policy } from "./threads.ts";

const MOST_FIELDS = 8;

const last = { pid: "\0", thread: -1 };

export function noteSibling(code: unknown, pid: Pid, thread: number): void {
  if (!(code instanceof Definition)) return;
  last.pid = pid;
  last.thread = thread;
}

/** The thread of the last process, if this one continues its chain. Otherwise the thread that was `chosen`. */
export function keepChainTogether(code: unknown, arg: unknown, policy: Policy, chosen: number): number {
  const { thread } = last;
  if (thread === chosen || policy === "lightest" || !(code instanceof Definition)) return chosen;
  if (code.profile.usage === Usage.Computes || !names(arg, last.pid)) return chosen;
  return takesMore(thread, policy) ? thread : chosen;
}

function takesMore(thread: number, policy: Policy): boolean {
  // Off the schedulers, only a task's own helpers share its thread.
  if (!isSharedThread(thread))
    return policy === "helper" && thread === here.id && read(thread, Field.Retiring) === Retirement.None;
  return isLive(thread) && !isSchedulerBlocked(slotOf(thread));
}

/** Looks at the argument and its first few fields, and runs no getter. */
function names(arg: unknown, pid: string): boolean {
  if (typeof arg !== "object" || arg === null || ArrayBuffer.isView(arg)) return arg === pid;
  if (Array.isArray(arg) && arg.length > MOST_FIELDS) return false;
  return Object.keys(arg)
    .slice(0, MOST_FIELDS)
    .some((key) => Object.getOwnPropertyDescriptor(arg, key)?.value === pid);
}
