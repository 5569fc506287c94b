/**
 * A pid reads `<node.home.creator.serial>`. The home thread is where the process lives, so sending needs
 * no lookup. The creating thread numbers it, so `spawn` can return at once, wherever the process starts.
 */
import { here, isLive } from "../memory/thread-table.ts";
import type { Pid, Ref } from "./types.ts";

/** The home of a pid from before a `shutdown`. */
export const NOWHERE = -1;

const PID = /^<[\w-]+\.\d+\.\d+\.\d+>$/;
const DOT = 0x2e;
const ZERO = 0x30;

/** A prefix that no pid has. */
const STOPPED = "\0";

let nodePrefix = STOPPED;
let localPrefix = "";
let serial = 0;

export function startPids(node: string): void {
  nodePrefix = `<${node}.`;
  localPrefix = `${nodePrefix}${here.id}.${here.id}.`;
}

export function stopPids(): void {
  nodePrefix = STOPPED;
}

export function newPid(home: number): Pid {
  const prefix = home === here.id ? localPrefix : `${nodePrefix}${home}.${here.id}.`;
  return `${prefix}${++serial}>` as Pid;
}

export function newRef(): Ref {
  return `#${localPrefix}${++serial}>` as Ref;
}

export function isPid(value: unknown): value is Pid {
  return typeof value === "string" && value.charCodeAt(0) === 0x3c && PID.test(value);
}

/** The thread that a pid lives on, or `NOWHERE` if this is not a pid of the running node. */
export function homeOf(pid: string): number {
  if (!pid.startsWith(nodePrefix)) return NOWHERE;
  let thread = 0;
  for (let i = nodePrefix.length; i < pid.length; i++) {
    const code = pid.charCodeAt(i);
    if (code === DOT) return thread;
    if (code < ZERO || code > ZERO + 9) break;
    thread = thread * 10 + code - ZERO;
  }
  return NOWHERE;
}

/** The thread that a pid lived on, if that thread has been lost. */
export function lostThreadOf(pid: Pid): number | undefined {
  const home = homeOf(pid);
  return home === NOWHERE || isLive(home) ? undefined : home;
}

export function creatorOf(pid: Pid): number {
  const end = pid.lastIndexOf(".");
  return Number(pid.slice(pid.lastIndexOf(".", end - 1) + 1, end));
}

export function serialOf(pid: Pid): number {
  return Number(pid.slice(pid.lastIndexOf(".") + 1, -1));
}
