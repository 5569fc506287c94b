/**
 * Processes that other nodes start here. A pid can be used before its start has arrived, as between threads,
 * but here the start may never come: it can be lost with a connection.
 */
import { countStart, here } from "../memory/thread-table.ts";
import type { Birth, Unusual } from "../process/birth.ts";
import { creatorOf, homeOf, serialOf } from "../process/pid.ts";
import type { Process } from "../process/process.ts";
import { withdraw } from "../process/start.ts";
import { checkRoom } from "../process/table.ts";
import type { Pid } from "../process/types.ts";
import { expectAnswer } from "../process/watch.ts";
import type { Watcher } from "../process/watcher.ts";
import { Alarm } from "../scheduler/alarms.ts";
import { Op } from "../transport/frame.ts";
import { post } from "../transport/peers.ts";
import type { Order } from "./departures.ts";

const PATIENCE_MS = 10_000;

/** For each creator, the last serial that has arrived on this thread or been given up on. */
const lastSerials = new Map<number, number>();

export function isYetToArrive(creator: number, serial: number): boolean {
  return serial > (lastSerials.get(creator) ?? 0);
}

export function recordArrival(creator: number, serial: number): void {
  if (isYetToArrive(creator, serial)) lastSerials.set(creator, serial);
}

/** Ends an expected process with "noproc" if its start does not come. One that comes later still is refused. */
export function limitWaitFor(process: Process): Process {
  new Alarm(() => {
    if (process.code !== undefined) return;
    recordArrival(process.creator, process.serial);
    countStart(here.id, false);
    withdraw(process);
  }, false).set(PATIENCE_MS);
  return process;
}

/** For the gateway: carries out an order that it has checked. The pid's thread must be reachable. */
export function startOrdered(
  pid: Pid,
  [code, given, callers]: Order,
  arg: unknown,
  owner: Watcher | undefined,
  watcher: Watcher | undefined,
): void {
  const thread = homeOf(pid);
  const unusual: Unusual = {
    ...given,
    creator: creatorOf(pid),
    watcher: watcher && expectAnswer(watcher, pid),
  };
  try {
    checkRoom();
  } catch (error) {
    unusual.refusal = error;
  }
  const birth: Birth = [serialOf(pid), unusual, callers];
  post(thread, Op.Spawn, code.key, owner ? expectAnswer(owner, pid) : 0, birth, arg);
  countStart(thread, code.kind === "task");
}
