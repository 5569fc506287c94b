/** The processes of this thread, and the count that all threads share. */

import { Ending, Signal } from "../base/ending.ts";
import { settings } from "../base/settings.ts";
import type { DefinitionKind } from "../definition/definition.ts";
import { failure } from "../errors/hornbeam-error.ts";
import type { Claim } from "../memory/claims.ts";
import { claimOf, creatorOf, homeOf, isForeign, isPid, newSerial, serialOf } from "../memory/pid.ts";
import {
  awaitsSpawnFrame,
  countSerial,
  FOREIGN_CREATORS,
  recordSpawnFrame,
} from "../memory/process-counts.ts";
import { countEnd, countStart, here, processesOn, slotsInUse } from "../memory/thread-table.ts";
import { isPeerClosed } from "../transport/peers.ts";
import { scheduleExit } from "./exit.ts";
import { isYetToArrive, limitWaitFor, recordArrival } from "./expected.ts";
import { adoptBoundOffer } from "./offer-receiver.ts";
import { Phase, Process } from "./process.ts";
import { ProcessMap } from "./process-map.ts";

export const processes: ProcessMap = new ProcessMap();

/** Spawns that this thread may make before it adds up every thread's count again. */
let allowance = 0;

export function resetTable(): void {
  processes.clear();
  allowance = 0;
}

/** Numbers a process that this thread has made for itself, and lists it unless it has ended. */
export function addToTable(process: Process, serial: number = newSerial()): void {
  process.creator = here.id;
  process.serial = serial;
  if (process.phase === Phase.Dead) return;
  list(process);
  countStart(here.id, process.kind === "task");
}

export function removeFromTable(process: Process): void {
  if (process.serial === 0 || !processes.delete(process)) return;
  countSerial(process.serial, -1);
  countEnd(process.kind === "task");
}

function list(process: Process): void {
  processes.add(process);
  countSerial(process.serial, 1);
}

export function totalProcesses(): number {
  return processesFrom(0);
}

export function dedicatedProcesses(): number {
  return processesFrom(here.firstDedicated);
}

function processesFrom(first: number): number {
  let total = 0;
  for (let slot = slotsInUse() - 1; slot >= first; slot--) total += processesOn(slot);
  return total;
}

/** Throws if one more process would pass the limit. Near the limit, every spawn is checked. */
export function checkRoom(): void {
  if (allowance-- > 0) return;
  const room = settings.maxProcesses - totalProcesses();
  if (room <= 0) {
    const limit = settings.maxProcesses.toLocaleString("en-US");
    throw failure(
      "system_limit",
      `The limit of ${limit} processes is reached; configure({ maxProcesses }) raises it`,
    );
  }
  allowance = Math.min(64, Math.floor(room / 4096));
}

/**
 * The process behind a pid of this thread, if it is alive or about to be.
 *
 * A third thread can learn a pid and use it before the spawner's frame has been read here. Such a pid
 * is recognised by its serial, and gets an expected process, which collects messages and signals until the frame
 * arrives.
 */
export function findProcess(pid: string): Process | undefined {
  const known = processes.get(pid);
  if (known !== undefined || here.id < 0 || homeOf(pid) !== here.id || !isPid(pid) || isForeign(pid))
    return known;
  const claim = claimOf(pid);
  if (claim !== undefined) return claim.awaitsAdoption ? adoptBoundOffer(claim) : undefined;
  const [creator, serial] = [creatorOf(pid), serialOf(pid)];
  if (creator >= FOREIGN_CREATORS)
    return isYetToArrive(creator, serial) ? limitWaitFor(expect(creator, serial)) : undefined;
  return awaitsSpawnFrame(here.id, creator, serial) && !isPeerClosed(creator)
    ? expect(creator, serial)
    : undefined;
}

/** The process that `creator` is starting here. */
export function processForSpawnFrame(creator: number, serial: number, kind: DefinitionKind): Process {
  const process = processes.find(creator, serial) ?? expect(creator, serial);
  process.kind = kind;
  if (creator < FOREIGN_CREATORS) recordSpawnFrame(creator, serial);
  else if (isYetToArrive(creator, serial)) recordArrival(creator, serial);
  // The frame came too late: `limitWaitFor` has already told someone that the process does not exist.
  else scheduleExit(process, Ending.Exited, "noproc", Signal.Quiet | Signal.NotRunning);
  return process;
}

/** Lists the process of an offer that has been claimed for this thread. The claim has already counted it. */
export function processForClaim(claim: Claim): Process {
  const process = expect(claim.creator, claim.serial);
  process.kind = claim.isTask ? "task" : "process";
  process.offerHome = claim.home;
  return process;
}

function expect(creator: number, serial: number): Process {
  const process = new Process("process");
  process.creator = creator;
  process.serial = serial;
  list(process);
  return process;
}
