/** What a process that asks for cluster names needs on its own thread. */

import { afterCleanups } from "../../../runtime/src/cluster-api.ts";
import type { Pid } from "../../../runtime/src/index.ts";
import {
  isAlive,
  lostThreadOf,
  onProcessEnd,
  processRecords,
  terminate,
} from "../../../runtime/src/internal.ts";

/**
 * Those that are alive. Each strikes itself off before anyone hears of its end, so a successor that registers at once
 * finds the name free, although the gateway may not yet have heard.
 */
const claimants = processRecords("claimant");

/** For each name that a process holds, a watch on the keeper: if that is lost, no one else would end the holder. */
const guards = new Map<Pid, Map<string, () => void>>();

export function markClaimant(pid: Pid): void {
  if (guards.has(pid)) return;
  guards.set(pid, new Map());
  claimants.set(pid, "1");
  // Last, since the process's own cleanups may count on its names.
  afterCleanups(pid, () => {
    forgetClaimant(pid);
    renounceAll(pid);
    guards.delete(pid);
  });
}

export function forgetClaimant(pid: Pid): void {
  claimants.set(pid, undefined);
}

export function isLiveClaimant(pid: Pid): boolean {
  return claimants.get(pid) !== undefined && lostThreadOf(pid) === undefined;
}

export function noteName(pid: Pid, name: string, keeper: Pid): void {
  const own = guards.get(pid);
  if (!isAlive(pid) || own?.has(name)) return;
  own?.set(
    name,
    onProcessEnd(keeper, (reason) => reason === "shutdown" || terminate(pid, "noconnection")),
  );
}

export function renounce(pid: Pid, name: string): void {
  const own = guards.get(pid);
  own?.get(name)?.();
  own?.delete(name);
}

export function renounceAll(pid: Pid): void {
  for (const name of guards.get(pid)?.keys() ?? []) renounce(pid, name);
}
