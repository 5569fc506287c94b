/** What each surviving thread does when another is gone. */

import { Signal } from "../base/ending.ts";
import type { Pid } from "../base/types.ts";
import { unpack } from "../codec/copy.ts";
import { Claim } from "../memory/claims.ts";
import { pidOfClaim, withLostGateway } from "../memory/pid.ts";
import { SharedTable } from "../memory/table.ts";
import { isDedicated, isLive } from "../memory/thread-table.ts";
import { Quota } from "../pool/quota.ts";
import type { ExitReason } from "../process/hooks.ts";
import { sweepNames } from "../process/names.ts";
import { takeInbox } from "../process/offer-inbox.ts";
import { abandonOffer, reconsiderOffers } from "../process/offer-receiver.ts";
import { reoffer } from "../process/offer-sender.ts";
import { sweepPublishedFlags } from "../process/published-flags.ts";
import { signalExit, terminate } from "../process/signals.ts";
import { processes } from "../process/table.ts";
import { announceEnds, forgottenOffers, sever } from "../process/thread-loss.ts";
import { settleWatchersOf } from "../process/watch.ts";
import { sweepGroups } from "../registry/groups.ts";
import { sweepRecords } from "../registry/records.ts";
import { relay } from "../remote/gateway.ts";
import { sweepListeners } from "../report/events.ts";
import { sweepTables } from "../tables/directory.ts";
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
  sweepTables(thread);
  abandonOrphanedOffers();
  for (const claim of Claim.all()) {
    if (claim.claimer !== thread) continue;
    if (claim.hasInbox) takeInbox(pidOfClaim(claim));
    claim.endForClaimer();
  }
}

/** Ends the offers that no thread can run any more: their creator is lost, and so is the thread that had them. */
function abandonOrphanedOffers(): void {
  for (const claim of Claim.all()) {
    if (!claim.isUnclaimed || isLive(claim.creator)) continue;
    const { holder } = claim;
    // A suspended one may now never be resumed.
    if (holder === undefined || !isLive(holder) || !claim.wasSent || claim.isSuspended)
      abandonOffer(claim, "scheduler_down");
  }
}

function handleLoss(loss: Loss, step: (loss: Loss) => void): void {
  if (loss.reason === "noconnection") withLostGateway(loss.thread, () => step(loss));
  else step(loss);
}

function tellDependants(loss: Loss): void {
  const { thread, reason } = loss;
  const hadChannel = closePeer(thread, dispatch);
  // Someone can wait on an offer without ever having had a channel to the thread that claimed it.
  if (!hadChannel && reason === "noproc" && isDedicated(thread)) return;
  const reasonFor = reasonsOf(loss);
  relay?.handleThreadDown(thread, reasonFor);
  for (const process of processes.values()) sever(process, thread, reasonFor);
  settleWatchersOf(thread, reasonFor);
  announceEnds(new Map(forgottenOffers().map((pid) => [pid, reasonFor(pid)])));
  reconsiderOffers();
  const bootError = loss.bootError && unpack(loss.bootError);
  reoffer({ thread, importing: loss.importing, bootError, reasons: unpackReasons(loss.exitReasons) });
}

function freeShared(loss: Loss): void {
  const { thread, reason } = loss;
  sweepListeners(thread);
  abandonOrphanedOffers();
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

export function unpackReasons(exitReasons: ExitReason[]): Map<Pid, unknown> {
  return new Map(exitReasons.map(({ pid, reason }) => [pid, unpack(reason)]));
}

function reasonsOf({ reason, exitReasons, bootError }: Loss): (pid: Pid) => unknown {
  const reasons = new Map(exitReasons.map((own) => [own.pid, own.reason]));
  return (pid) => {
    const own = reasons.get(pid) ?? bootError;
    return own === undefined ? reason : unpack(own);
  };
}
