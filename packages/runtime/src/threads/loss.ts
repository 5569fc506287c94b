/** What each surviving thread does when another is gone. */

import { Ending, Signal } from "../base/ending.ts";
import type { Pid } from "../base/types.ts";
import { unpack } from "../codec/copy.ts";
import { homeOf, withLostGateway } from "../memory/pid.ts";
import { SharedTable } from "../memory/table.ts";
import { Quota } from "../pool/quota.ts";
import { scheduleExit } from "../process/exit.ts";
import { forgetUnlinks } from "../process/links.ts";
import { sweepNames } from "../process/names.ts";
import type { Process } from "../process/process.ts";
import { sweepPublishedFlags } from "../process/published-flags.ts";
import { receiveExit, signalExit, terminate } from "../process/signals.ts";
import { withdraw } from "../process/spawn-frame.ts";
import { processes } from "../process/table.ts";
import { RemoteWatcher, settleWatchersOf, watch } from "../process/watch.ts";
import { Callback } from "../process/watcher.ts";
import { sweepGroups } from "../registry/groups.ts";
import { sweepRecords } from "../registry/records.ts";
import { relay } from "../remote/gateway.ts";
import { sweepListeners } from "../report/events.ts";
import { closePeer } from "../transport/peers.ts";
import { dispatch } from "./dispatch.ts";
import type { Loss } from "./protocol.ts";

const losses = new SharedTable("loss");

/** Delivers the lost thread's last frames, and only then tells everyone who depended on it. */
export function handleThreadDown(loss: Loss): void {
  handleLoss(loss, tellDependants);
}

/** Frees what a lost thread had in shared memory. The host does this once, for everyone. */
export function sweep(loss: Loss): void {
  handleLoss(loss, freeShared);
}

/** A thread runs on for a moment after it is given up. Once it has stopped, this frees what it took meanwhile. */
export function sweepAgain({ thread, reason }: Loss): void {
  // The gateway runs no users' code, and its successor may already be at work.
  if (reason === "noconnection") return;
  sweepListeners(thread);
  freeSharedRecords(thread);
  sweepPublishedFlags(thread);
}

function handleLoss(loss: Loss, step: (loss: Loss) => void): void {
  if (loss.reason === "noconnection") withLostGateway(loss.thread, () => step(loss));
  else step(loss);
}

function tellDependants(loss: Loss): void {
  const { thread, reason } = loss;
  const hadChannel = closePeer(thread, dispatch);
  if (!hadChannel && reason === "noproc") return;
  const reasonFor = reasonsOf(loss);
  relay?.handleThreadDown(thread, reasonFor);
  for (const process of processes.values()) sever(process, thread, reasonFor);
  settleWatchersOf(thread, reasonFor);
}

function sever(process: Process, thread: number, reasonFor: (pid: Pid) => unknown): void {
  if (process.code === undefined && process.creator === thread) withdraw(process);
  for (const pid of process.links ?? []) {
    if (homeOf(pid) === thread) receiveExit(process, pid, reasonFor(pid), Signal.ViaLink | Signal.Quiet);
  }
  const { knownExtras: extras, resultWatcher } = process;
  for (const pid of extras?.unlinking?.keys() ?? []) if (homeOf(pid) === thread) forgetUnlinks(process, pid);
  if (resultWatcher instanceof RemoteWatcher && resultWatcher.thread === thread) {
    // With no result watcher left to do it, the process reports its own crash.
    process.takeResultWatcher();
    // The result watcher would also have ended the task when its pool stops, so watch for that here.
    const sentinel = process.poolSlot?.sentinel;
    if (sentinel !== undefined) watch(sentinel, new Callback(() => terminate(process.pid, "shutdown")));
    // A suspended process may now never be resumed, and only its result watcher would have ended it.
    if (process.options?.endsWithCaller || process.isSuspended)
      scheduleExit(process, Ending.Exited, "scheduler_down", Signal.Quiet);
  }
}

function freeShared(loss: Loss): void {
  const { thread, reason } = loss;
  sweepListeners(thread);
  if (reason === "noproc") return;
  // This write changes `SharedTable.version`. Values cached from the tables may depend on the lost thread even if no
  // entry changes.
  losses.set("last", String(thread));
  freeSharedRecords(thread);
  // A blocked thread cannot handle the loss, so the host also sends the exit signals, and keeps their kill deadlines.
  const reasonFor = reasonsOf(loss);
  for (const { pid, linkedTo } of sweepPublishedFlags(thread)) {
    if (linkedTo === undefined) terminate(pid, reason);
    // The links of a process that ended by itself have already been told how.
    else if (reasonFor(linkedTo) !== "noproc")
      signalExit(pid, linkedTo, reasonFor(linkedTo), Signal.ViaLink | Signal.Quiet);
  }
}

function freeSharedRecords(thread: number): void {
  sweepNames(thread);
  sweepGroups(thread);
  sweepRecords(thread);
  Quota.sweepAll();
}

function reasonsOf({ reason, exitReasons }: Loss): (pid: Pid) => unknown {
  const reasons = new Map(exitReasons.map((own) => [own.pid, own.reason]));
  return (pid) => {
    const own = reasons.get(pid);
    return own === undefined ? reason : unpack(own);
  };
}
