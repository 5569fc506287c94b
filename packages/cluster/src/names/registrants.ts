/** Bookkeeping for a process that registers cluster names, kept on that process's own thread. */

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
 * The live processes that have asked for a cluster name. Each is removed before anyone hears of its exit, so a
 * successor that registers at once finds the name free, even if the gateway has not yet heard.
 */
const registrants = processRecords("registrant");

/**
 * For each name that a process holds, the function that cancels a watch on the gateway server. If that server
 * dies, the lease is no longer renewed, and only this watch is left to end the holder.
 */
const gatewayWatches = new Map<Pid, Map<string, () => void>>();

export function addRegistrant(pid: Pid): void {
  if (gatewayWatches.has(pid)) return;
  gatewayWatches.set(pid, new Map());
  registrants.set(pid, "1");
  // Runs after the process's own cleanups, which may rely on still holding its names.
  afterCleanups(pid, () => {
    removeRegistrant(pid);
    unwatchGatewayForAll(pid);
    gatewayWatches.delete(pid);
  });
}

export function removeRegistrant(pid: Pid): void {
  registrants.set(pid, undefined);
}

export function isLiveRegistrant(pid: Pid): boolean {
  return registrants.get(pid) !== undefined && lostThreadOf(pid) === undefined;
}

export function watchGateway(pid: Pid, name: string, gateway: Pid): void {
  const own = gatewayWatches.get(pid);
  if (!isAlive(pid) || own?.has(name)) return;
  own?.set(
    name,
    onProcessEnd(gateway, (reason) => reason === "shutdown" || terminate(pid, "noconnection")),
  );
}

export function unwatchGateway(pid: Pid, name: string): void {
  const own = gatewayWatches.get(pid);
  own?.get(name)?.();
  own?.delete(name);
}

export function unwatchGatewayForAll(pid: Pid): void {
  for (const name of gatewayWatches.get(pid)?.keys() ?? []) unwatchGateway(pid, name);
}
