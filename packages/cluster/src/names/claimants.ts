/**
 * Which processes that have asked for a cluster name are still alive. Each strikes itself off before anyone hears
 * of its end, so a successor that registers at once finds the name free, although the gateway may not yet have heard.
 */
import type { Pid } from "../../../runtime/src/index.ts";
import { lostThreadOf, type Process, SharedTable } from "../../../runtime/src/internal.ts";

const claimants = new SharedTable("claimant");

export function markClaimant({ pid, extras }: Process): void {
  if (claimants.get(pid) !== undefined) return;
  claimants.set(pid, "1");
  // Cleanups run last first, and the process's own may count on its names.
  extras.cleanups = [() => forgetClaimant(pid), ...(extras.cleanups ?? [])];
}

export function forgetClaimant(pid: Pid): void {
  claimants.set(pid, undefined);
}

export function isLiveClaimant(pid: Pid): boolean {
  return claimants.get(pid) !== undefined && lostThreadOf(pid) === undefined;
}
