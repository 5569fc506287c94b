/** The processes of this thread, and the count that all threads share. */
import { failure } from "../errors/hornbeam-error.ts";
import { enumerate, FOREIGN_CREATORS, isUnborn, recordBirth } from "../memory/census.ts";
import { countEnd, countStart, here, processesOn, slotsInUse } from "../memory/thread-table.ts";
import { isYetToArrive, limitWaitFor, recordArrival } from "../remote/arrivals.ts";
import { settings } from "../system/settings.ts";
import { isBuried } from "../transport/peers.ts";
import { Directory } from "./directory.ts";
import { How, Signal } from "./ending.ts";
import { doom } from "./exit.ts";
import { creatorOf, homeOf, isForeign, isPid, newSerial, serialOf } from "./pid.ts";
import { Phase, Process } from "./process.ts";

export const processes: Directory = new Directory();

/** Spawns that this thread may make before it adds up every thread's count again. */
let allowance = 0;

export function resetTable(): void {
  processes.clear();
  allowance = 0;
}

/** Numbers a process that this thread has made for itself, and lists it unless it has ended. */
export function enlist(process: Process, serial: number = newSerial()): void {
  process.creator = here.id;
  process.serial = serial;
  if (process.phase === Phase.Dead) return;
  list(process);
  countStart(here.id, process.kind === "task");
}

export function delist(process: Process): void {
  if (process.serial === 0 || !processes.delete(process)) return;
  enumerate(process.serial, -1);
  countEnd(process.kind === "task");
}

function list(process: Process): void {
  processes.add(process);
  enumerate(process.serial, 1);
}

export function totalProcesses(): number {
  return processesFrom(0);
}

export function dedicatedProcesses(): number {
  return processesFrom(here.schedulers + 1);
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
 * is recognised by its serial, and gets a process that collects messages and signals until it is born.
 */
export function findProcess(pid: string): Process | undefined {
  const known = processes.get(pid);
  if (known !== undefined || here.id < 0 || homeOf(pid) !== here.id || !isPid(pid) || isForeign(pid))
    return known;
  const [creator, serial] = [creatorOf(pid), serialOf(pid)];
  if (creator >= FOREIGN_CREATORS)
    return isYetToArrive(creator, serial) ? limitWaitFor(expect(creator, serial)) : undefined;
  return isUnborn(here.id, creator, serial) && !isBuried(creator) ? expect(creator, serial) : undefined;
}

/** The process that `creator` is starting here. */
export function processBeingBorn(creator: number, serial: number): Process {
  const process = processes.find(creator, serial) ?? expect(creator, serial);
  if (creator < FOREIGN_CREATORS) recordBirth(creator, serial);
  else if (isYetToArrive(creator, serial)) recordArrival(creator, serial);
  // Someone has already been told that it does not exist.
  else doom(process, How.Exited, "noproc", Signal.Quiet | Signal.AtRest);
  return process;
}

function expect(creator: number, serial: number): Process {
  const process = new Process(undefined, "process", undefined);
  process.phase = Phase.Expected;
  process.creator = creator;
  process.serial = serial;
  list(process);
  return process;
}
