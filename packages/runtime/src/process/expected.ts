/**
 * Processes that other nodes start here. A pid can be used before its spawn frame has arrived, as between threads,
 * but here the frame may never come: it can be lost with a connection.
 */
import { countStart, here } from "../memory/thread-table.ts";
import { Timeout } from "../timers/timeout.ts";
import type { Process } from "./process.ts";
import { withdraw } from "./spawn-frame.ts";

const TIMEOUT_MS = 10_000;

/** For each creator, the last serial that has arrived on this thread or been given up on. */
const lastSerials = new Map<number, number>();

export function isYetToArrive(creator: number, serial: number): boolean {
  return serial > (lastSerials.get(creator) ?? 0);
}

export function recordArrival(creator: number, serial: number): void {
  if (isYetToArrive(creator, serial)) lastSerials.set(creator, serial);
}

/**
 * Ends an expected process with "noproc" if its spawn frame does not come in time. A frame that comes after that is
 * refused.
 */
export function limitWaitFor(process: Process): Process {
  new Timeout(() => {
    if (process.code !== undefined) return;
    recordArrival(process.creator, process.serial);
    countStart(here.id, false);
    withdraw(process);
  }, false).set(TIMEOUT_MS);
  return process;
}
