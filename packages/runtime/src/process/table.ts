/** The processes of this thread, and the count that all threads share. */
import type { DefinitionKind } from "../definition/definition.ts";
import { failure } from "../errors/hornbeam-error.ts";
import { add, enumerate, Field, here, read, slotsInUse } from "../memory/thread-table.ts";
import { settings } from "../system/settings.ts";
import { isBuried } from "../transport/peers.ts";
import { creatorOf, homeOf, isPid, newPid, serialOf } from "./pid.ts";
import { Phase, Process } from "./process.ts";
import type { Pid } from "./types.ts";

export const processes: Map<string, Process> = new Map();

/** For each other thread, the serial of the last process that it started here. */
const lastBorn = new Map<number, number>();

/** Spawns that this thread may make before it adds up every thread's count again. */
let allowance = 0;

export function resetTable(): void {
  processes.clear();
  lastBorn.clear();
  allowance = 0;
}

/** Gives a process of this thread its pid. */
export function enlist(process: Process): Pid {
  const pid = newPid(here.id);
  process.knownPid = pid;
  if (process.phase !== Phase.Dead) {
    processes.set(pid, process);
    count(here.slot, pid, process.kind, 1);
  }
  return pid;
}

export function delist(process: Process): void {
  if (process.knownPid !== undefined && processes.delete(process.knownPid))
    count(here.slot, process.knownPid, process.kind, -1);
}

/** The spawner counts a process, so that its next placement already sees it; the home thread uncounts it. */
export function count(thread: number, pid: Pid, kind: DefinitionKind, change: 1 | -1): void {
  enumerate(thread, serialOf(pid), change);
  add(thread, Field.Processes, change);
  if (kind === "task") add(thread, Field.Tasks, change);
}

export function totalProcesses(): number {
  let total = 0;
  for (let slot = slotsInUse() - 1; slot >= 0; slot--) total += read(slot, Field.Processes);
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
  if (known !== undefined || here.id < 0 || homeOf(pid) !== here.id || !isPid(pid)) return known;
  const creator = creatorOf(pid);
  if (creator === here.id || isBuried(creator) || serialOf(pid) <= (lastBorn.get(creator) ?? 0))
    return undefined;
  return expect(pid);
}

/** The process that `creator` is starting here under `pid`. */
export function processBeingBorn(creator: number, pid: Pid): Process {
  lastBorn.set(creator, Math.max(serialOf(pid), lastBorn.get(creator) ?? 0));
  return processes.get(pid) ?? expect(pid);
}

export function forgetCreator(creator: number): void {
  lastBorn.delete(creator);
}

function expect(pid: Pid): Process {
  const process = new Process(undefined, "process", undefined);
  process.phase = Phase.Expected;
  process.knownPid = pid;
  processes.set(pid, process);
  return process;
}
