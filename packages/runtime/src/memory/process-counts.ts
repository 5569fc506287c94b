/**
 * Which processes a thread has, as far as others can tell without asking it. Each thread writes only its
 * own part, so this costs a spawn no contended memory.
 */
import { firstDedicatedSlot, here, isFenced, MAX_DEDICATED, SLOTS, slotOf } from "./thread-table.ts";

/** Live processes, counted by the low bits of their serials. */
const COUNTERS = 16 * 1024;
/** For each creator's slot: its thread id, and the serial of the last process that it started there. */
const LAST_SPAWNS = SLOTS * 2;

/**
 * A thread of another node has a creator number from here up in the pids that it makes for this node. Such creators
 * have no entry in `lastSpawns`.
 */
export const FOREIGN_CREATORS: number = 2 ** 44;

let counters: Uint16Array = new Uint16Array(0);
let lastSpawns: Float64Array = new Float64Array(0);

export function createProcessCounts(schedulers: number): SharedArrayBuffer {
  return new SharedArrayBuffer(
    (firstDedicatedSlot(schedulers) + MAX_DEDICATED) * (COUNTERS * 2 + LAST_SPAWNS * 8),
  );
}

export function useProcessCounts(buffer: SharedArrayBuffer): void {
  const slots = here.firstDedicated + MAX_DEDICATED;
  lastSpawns = new Float64Array(buffer, 0, slots * LAST_SPAWNS);
  counters = new Uint16Array(buffer, lastSpawns.byteLength, slots * COUNTERS);
}

export function countSerial(serial: number, change: 1 | -1): void {
  if (!isFenced(here.id)) counters[here.slot * COUNTERS + (serial & (COUNTERS - 1))] += change;
}

/** Notes that a spawn frame has arrived. Call it after `countSerial`, or `mayBeAlive` would be false for a moment. */
export function recordSpawnFrame(creator: number, serial: number): void {
  const entry = here.slot * LAST_SPAWNS + slotOf(creator) * 2;
  if (isFenced(here.id) || (lastSpawns[entry] === creator && lastSpawns[entry + 1] > serial)) return;
  lastSpawns[entry + 1] = serial;
  lastSpawns[entry] = creator;
}

/** Whether the frame that starts this process has yet to be read by its thread. */
export function awaitsSpawnFrame(home: number, creator: number, serial: number): boolean {
  const entry = slotOf(home) * LAST_SPAWNS + slotOf(creator) * 2;
  if (creator === home || creator >= FOREIGN_CREATORS || lastSpawns[entry] > creator) return false;
  return lastSpawns[entry] < creator || serial > lastSpawns[entry + 1];
}

/** False only if the process has certainly ended. */
export function mayBeAlive(home: number, creator: number, serial: number): boolean {
  return (
    awaitsSpawnFrame(home, creator, serial) ||
    counters[slotOf(home) * COUNTERS + (serial & (COUNTERS - 1))] !== 0
  );
}

/** Leaves a lost thread's part clean for its successor. */
export function clearProcessCounts(thread: number): void {
  const slot = slotOf(thread);
  counters.fill(0, slot * COUNTERS, (slot + 1) * COUNTERS);
  lastSpawns.fill(0, slot * LAST_SPAWNS, (slot + 1) * LAST_SPAWNS);
}
