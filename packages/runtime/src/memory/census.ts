/**
 * Which processes a thread has, as far as others can tell without asking it. Each thread writes only its
 * own part, so this costs a spawn no contended memory.
 */
import { here, isFenced, MAX_DEDICATED, SLOTS, slotOf } from "./thread-table.ts";

/** Live processes, counted by the low bits of their serials. */
const COUNTERS = 16 * 1024;
/** For each creator's slot: its thread id, and the serial of the last process that it started there. */
const BIRTHS = SLOTS * 2;

/** Threads of other nodes go by numbers from here up, in the pids that they make for this one. They have no entry. */
export const FOREIGN_CREATORS: number = 2 ** 44;

let counters: Uint16Array = new Uint16Array(0);
let births: Float64Array = new Float64Array(0);

export function createCensus(schedulers: number): SharedArrayBuffer {
  return new SharedArrayBuffer((1 + schedulers + MAX_DEDICATED) * (COUNTERS * 2 + BIRTHS * 8));
}

export function useCensus(buffer: SharedArrayBuffer): void {
  const slots = 1 + here.schedulers + MAX_DEDICATED;
  births = new Float64Array(buffer, 0, slots * BIRTHS);
  counters = new Uint16Array(buffer, births.byteLength, slots * COUNTERS);
}

export function enumerate(serial: number, change: 1 | -1): void {
  if (!isFenced(here.id)) counters[here.slot * COUNTERS + (serial & (COUNTERS - 1))] += change;
}

/** Notes that a process from another thread has arrived, after it has been enumerated. */
export function recordBirth(creator: number, serial: number): void {
  const entry = here.slot * BIRTHS + slotOf(creator) * 2;
  if (isFenced(here.id) || (births[entry] === creator && births[entry + 1] > serial)) return;
  births[entry + 1] = serial;
  births[entry] = creator;
}

/** Whether the frame that starts this process has yet to be read by its thread. */
export function isUnborn(home: number, creator: number, serial: number): boolean {
  const entry = slotOf(home) * BIRTHS + slotOf(creator) * 2;
  if (creator === home || creator >= FOREIGN_CREATORS || births[entry] > creator) return false;
  return births[entry] < creator || serial > births[entry + 1];
}

/** False only if the process has certainly ended. */
export function mayBeAlive(home: number, creator: number, serial: number): boolean {
  return (
    isUnborn(home, creator, serial) || counters[slotOf(home) * COUNTERS + (serial & (COUNTERS - 1))] !== 0
  );
}

/** Leaves a lost thread's part clean for its successor. */
export function clearCensus(thread: number): void {
  const slot = slotOf(thread);
  counters.fill(0, slot * COUNTERS, (slot + 1) * COUNTERS);
  births.fill(0, slot * BIRTHS, (slot + 1) * BIRTHS);
}
