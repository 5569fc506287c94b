/** What a process that asks for cluster names needs on its own thread. */
import type { Pid } from "../../../runtime/src/index.ts";
import {
  Callback,
  lostThreadOf,
  type Process,
  processRecords,
  remote,
  terminate,
  watch,
} from "../../../runtime/src/internal.ts";

/**
 * Those that are alive. Each strikes itself off before anyone hears of its end, so a successor that registers at once
 * finds the name free, although the gateway may not yet have heard.
 */
const claimants = processRecords("claimant");

/** For each name that a process holds, a watch on the keeper: if that is lost, no one else would end the holder. */
const guards = new WeakMap<Process, Map<string, remote.Watcher>>();

export function markClaimant(process: Process): void {
  if (guards.has(process)) return;
  const { pid, extras } = process;
  guards.set(process, new Map());
  claimants.set(pid, "1");
  const strikeOff = () => {
    forgetClaimant(pid);
    renounceAll(process);
  };
  // Cleanups run last first, and the process's own may count on its names.
  extras.cleanups = [strikeOff, ...(extras.cleanups ?? [])];
}

export function forgetClaimant(pid: Pid): void {
  claimants.set(pid, undefined);
}

export function isLiveClaimant(pid: Pid): boolean {
  return claimants.get(pid) !== undefined && lostThreadOf(pid) === undefined;
}

export function noteName(process: Process, name: string, keeper: Pid): void {
  const own = guards.get(process);
  if (!process.isAlive || own?.has(name)) return;
  const guard = new Callback(
    (_how, reason) => reason === "shutdown" || terminate(process.pid, "noconnection"),
  );
  own?.set(name, guard);
  watch(keeper, guard);
}

export function renounce(process: Process | undefined, name: string): void {
  const own = process && guards.get(process);
  const guard = own?.get(name);
  own?.delete(name);
  if (guard !== undefined) remote.unwatch(guard);
}

export function renounceAll(process: Process): void {
  for (const name of guards.get(process)?.keys() ?? []) renounce(process, name);
}
