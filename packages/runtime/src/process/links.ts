/**
 * A link is a pid in each of two processes' sets, and an exit signal counts only if its sender is in
 * the receiver's set.
 *
 * Across threads an unlink can cross a link coming the other way, which would leave half a link. As on
 * the BEAM, the unlinking side therefore ignores that process's links until the unlink is confirmed.
 */

import { Signal } from "../base/ending.ts";
import { SmallSet } from "../base/small-set.ts";
import type { Pid } from "../base/types.ts";
import { homeOf, isForeign } from "../memory/pid.ts";
import { isLimited, uninterrupted } from "../scheduler/compute-limit.ts";
import { Op } from "../transport/frame.ts";
import { post } from "../transport/peers.ts";
import { Phase, type Process } from "./process.ts";
import { recordDependence, setIgnoringExit } from "./published-flags.ts";
import { signalExit } from "./signals.ts";
import { findProcess, processes } from "./table.ts";
import { isReachable } from "./watch.ts";

export function addLink(process: Process, pid: Pid): void {
  process.links ??= new SmallSet();
  process.links.add(pid);
  recordDependence(process, pid);
}

export function link(process: Process, pid: Pid): void {
  if (isLimited) {
    uninterrupted(link, process, pid);
    return;
  }
  if (process.phase === Phase.Dead || pid === process.pid) return;
  // Do not link to another node's pid twice. If the first link was just lost with a connection, its exit signal would
  // remove the new link on this node but not on the other.
  if (process.links?.has(pid) && isForeign(pid)) return;
  if (process.knownExtras?.unlinking?.has(pid)) setIgnoringExit(process, pid, false);
  addLink(process, pid);
  const home = homeOf(pid);
  if (isReachable(home)) post(home, Op.Link, pid, 0, process.pid);
  else onLink(pid, process.pid);
}

export function onLink(target: Pid, from: Pid): void {
  const process = findProcess(target);
  if (process === undefined || process.phase === Phase.Dead)
    signalExit(from, target, "noproc", Signal.ViaLink);
  else if (!process.knownExtras?.unlinking?.has(from)) addLink(process, from);
}

/** False if there was no such link. */
export function dropLink(process: Process | undefined, pid: Pid): boolean {
  if (!process?.links?.delete(pid)) return false;
  recordDependence(process, pid, false);
  return true;
}

export function unlink(process: Process, pid: Pid): void {
  if (isLimited) {
    uninterrupted(unlink, process, pid);
    return;
  }
  if (!dropLink(process, pid)) return;
  const home = homeOf(pid);
  if (!isReachable(home)) {
    dropLink(processes.get(pid), process.pid);
    return;
  }
  const { extras } = process;
  extras.unlinking ??= new Map();
  extras.unlinking.set(pid, (extras.unlinking.get(pid) ?? 0) + 1);
  setIgnoringExit(process, pid, true);
  post(home, Op.Unlink, pid, 0, process.pid);
}

export function onUnlink(target: Pid, from: Pid): void {
  dropLink(findProcess(target), from);
  post(homeOf(from), Op.Unlinked, from, 0, target);
}

export function onUnlinked(target: Pid, from: Pid): void {
  const process = processes.get(target);
  const outstanding = process?.knownExtras?.unlinking?.get(from) ?? 0;
  if (outstanding > 1) process?.extras.unlinking?.set(from, outstanding - 1);
  else if (process !== undefined) forgetUnlinks(process, from);
}

export function forgetUnlinks(process: Process, pid: Pid): void {
  if (process.knownExtras?.unlinking?.delete(pid)) setIgnoringExit(process, pid, false);
}
