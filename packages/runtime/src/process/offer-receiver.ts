/**
 * What a thread does with an offer: a start that may also have been sent to other threads (see memory/claims.ts).
 *
 * The thread claims an offer only at the moment when it can begin its code. Until then, while it imports the module or
 * runs the offers ahead, any other thread that was sent the offer can take it.
 */

import { clock } from "../base/clock.ts";
import { Ending, Signal } from "../base/ending.ts";
import type { Pid } from "../base/types.ts";
import { openSnapshot, type Snapshot } from "../codec/snapshot.ts";
import type { Definition } from "../definition/definition.ts";
import { definitionByKey } from "../definition/definition.ts";
import { Usage } from "../definition/profile.ts";
import { loadDefinition } from "../loader/loader.ts";
import { Claim } from "../memory/claims.ts";
import { claimOf, pidOfClaim } from "../memory/pid.ts";
import { Field, here, isFenced, isLive, publish } from "../memory/thread-table.ts";
import { conflictsWith } from "../placement/task-threads.ts";
import { inRootContext } from "../scheduler/context.ts";
import { type Job, scheduleLast, scheduleStart, scheduleStartsFirst } from "../scheduler/run-queue.ts";
import { Op } from "../transport/frame.ts";
import { isPeerClosed, post } from "../transport/peers.ts";
import { scheduleExit } from "./exit.ts";
import { threadHooks } from "./hooks.ts";
import { deliverInbox } from "./offer-inbox.ts";
import type { Permit, ProcessOptions } from "./options.ts";
import type { Process } from "./process.ts";
import { prepare, withdraw } from "./spawn-frame.ts";
import { findProcess, processForClaim } from "./table.ts";
import { sever } from "./thread-loss.ts";
import { onWatch, RemoteWatcher } from "./watch.ts";

/** All that a thread needs to start the process. */
export interface Offer {
  readonly claim: Claim;
  readonly code: Definition;
  readonly arg: Snapshot;
  readonly options: ProcessOptions | undefined;
  /** The ids of watchers on the creator's thread, or 0. */
  readonly resultId: number;
  readonly monitorId: number;
}

/**
 * The `detail` of an Offer frame, whose payload is the content of the argument's snapshot. Most tasks have no options
 * but the three that are listed by position, which saves about a fifth of a brief task's cost. Any other offer has
 * `full` instead.
 */
export type OfferDetail = [
  home: number,
  serial: number,
  callers?: string,
  pool?: Pid,
  permit?: Permit,
  full?: { options: ProcessOptions | undefined; monitorId: number; isEncoded: boolean },
];

export function detailOf({
  claim: { home, serial },
  options,
  monitorId,
  arg: { isEncoded },
}: Offer): OfferDetail {
  let isUsual = monitorId === 0 && !isEncoded;
  for (const key in options) isUsual &&= key === "pool" || key === "permit" || key === "callers";
  if (!isUsual) return [home, serial, undefined, undefined, undefined, { options, monitorId, isEncoded }];
  return [home, serial, options?.callers, options?.pool, options?.permit];
}

const RECONSIDER_MS = 20;

/** The offers that wait for each definition's module. */
const loading = new Map<Definition, ReceivedOffer[]>();
/** Those that wait to be resumed, by the key of their claim. */
const suspended = new Map<number, ReceivedOffer>();
/** Those that this thread has left to others for now. */
let declined: ReceivedOffer[] = [];
let isReceiving = false;

class ReceivedOffer implements Job {
  readonly offer: Offer;

  constructor(offer: Offer) {
    this.offer = offer;
  }

  run(): void {
    const { claim, code, options } = this.offer;
    // A thread that has been given up may run on for a moment, and would take the task down with it.
    if (!isReceiving || isFenced(here.id)) return;
    const isLoaded = code.ready && (loading.size === 0 || !loading.has(code));
    // Only an offer's creator can send it elsewhere, so one whose creator is lost must run here.
    const isWanted =
      (threadHooks.acceptsTasks(claim.creator) && !this.#isBetterElsewhere()) || isPeerClosed(claim.creator);
    const isSuspended = options?.suspended === true && claim.isSuspended;
    // It begins at once. Back in the queue, it could be stuck behind a long task with no other thread able to take it.
    if (isLoaded && isWanted && !isSuspended && claim.take()) createClaimed(this.offer).run();
    else if (!claim.isUnclaimed) this.#startIfBoundHere();
    else if (isSuspended) suspended.set(claim.key, this);
    else if (!isWanted) decline(this);
    else this.#awaitLoad();
  }

  /** Whether it has since been sent to another thread, and should be kept apart from the tasks that this one has. */
  #isBetterElsewhere(): boolean {
    const { claim, code } = this.offer;
    const { usage } = code.profile;
    if (code.kind !== "task" || (usage !== Usage.Waits && usage !== Usage.Computes)) return false;
    return claim.holder !== here.id && conflictsWith(code, here.slot, clock());
  }

  #startIfBoundHere(): void {
    const { claim } = this.offer;
    const process = claim.isBound && claim.claimer === here.id ? findProcess(pidOfClaim(claim)) : undefined;
    if (process === undefined || process.code !== undefined) return;
    giveCode(process, this.offer);
    severLostThreads(process, [claim.creator]);
    scheduleStart(process);
  }

  #awaitLoad(): void {
    const { code } = this.offer;
    if (loading.get(code)?.push(this)) return;
    const waiting = [this];
    loading.set(code, waiting);
    publish(Field.Definition, code.profile.id);
    loadDefinition(code).then(
      () => {
        loading.delete(code);
        scheduleStartsFirst(waiting);
      },
      (error) => {
        loading.delete(code);
        for (const { offer } of waiting) if (isReceiving) failOffer(offer, Ending.Threw, error);
      },
    );
  }
}

function decline(received: ReceivedOffer): void {
  // A timer of Node's own, so that it keeps the program alive until the task has run, but not this thread from retiring.
  if (declined.push(received) === 1) inRootContext(() => setTimeout(reconsiderOffers, RECONSIDER_MS));
}

export function startReceivingOffers(): void {
  isReceiving = true;
}

export function stopReceivingOffers(): void {
  isReceiving = false;
  loading.clear();
  suspended.clear();
  declined = [];
}

export function onOffer(
  from: number,
  key: string,
  resultId: number,
  detail: OfferDetail,
  content: unknown,
): void {
  const full = detail[5];
  const offer: Offer = {
    claim: new Claim(detail[0], from, detail[1]),
    code: definitionByKey(key),
    arg: { content, isEncoded: full?.isEncoded ?? false },
    options: full === undefined ? { callers: detail[2], pool: detail[3], permit: detail[4] } : full.options,
    resultId,
    monitorId: full?.monitorId ?? 0,
  };
  scheduleStart(new ReceivedOffer(offer));
}

/** Lets a suspended offer be claimed. False if `pid` is not an unclaimed offer. */
export function resumeOffer(pid: Pid): boolean {
  const claim = claimOf(pid);
  if (!claim?.resume()) return false;
  const { holder } = claim;
  if (holder !== undefined && isLive(holder)) post(holder, Op.OfferResumed, "", 0, claim.key);
  else post(claim.creator, Op.ReviewOffer, pid, 0, false);
  return true;
}

export function onOfferResumed(key: number): void {
  const received = suspended.get(key);
  suspended.delete(key);
  if (received !== undefined) scheduleStart(received);
}

/** Looks again at the offers that this thread has set aside. */
export function reconsiderOffers(): void {
  const all = [...declined, ...suspended.values()];
  declined = [];
  suspended.clear();
  for (const received of all) scheduleStart(received);
}

export function offersAwaitingLoad(url: string): Pid[] {
  return [...loading].flatMap(([code, waiting]) =>
    code.url === url ? waiting.map(({ offer }) => pidOfClaim(offer.claim)) : [],
  );
}

/** Makes the process of an offer that this thread has just claimed, and gives it all that was sent to it before. */
export function createClaimed(offer: Offer): Process {
  const { claim, options } = offer;
  const process = processForClaim(claim);
  const holder = claim.adopt();
  // Another thread may have set it aside as suspended, and must now drop it.
  if (options?.suspended && holder !== undefined) post(holder, Op.OfferResumed, "", 0, claim.key);
  giveCode(process, offer);
  if (options?.suspended) process.extras.isResumed = true;
  if (claim.hasInbox || isPeerClosed(claim.creator))
    severLostThreads(process, [claim.creator, ...deliverInbox(claim)]);
  return process;
}

/** Ends an offer without running it, unless another thread has claimed it. */
export function failOffer(offer: Offer, ending: Ending, reason: unknown): void {
  if (!offer.claim.take()) return;
  scheduleExit(createClaimed(offer), ending, reason, ending === Ending.Threw ? 0 : Signal.Quiet);
}

/** The same for a thread that has only its claim, because the offer was never sent or all who had it are lost. */
export function abandonOffer(claim: Claim, reason: string): void {
  if (claim.take()) withdraw(adopt(claim), reason);
}

/** Another thread has claimed an offer for this one. Its process collects messages until the offer itself arrives. */
export function adoptBoundOffer(claim: Claim): Process {
  const process = adopt(claim);
  // With its creator lost, the offer is already in the run queue or will never come.
  if (isPeerClosed(claim.creator))
    scheduleLast({ run: () => process.code ?? withdraw(process, "scheduler_down") });
  return process;
}

function adopt(claim: Claim): Process {
  const process = processForClaim(claim);
  const holder = claim.adopt();
  if (holder !== undefined) post(holder, Op.OfferResumed, "", 0, claim.key);
  if (claim.wasResumed) process.extras.isResumed = true;
  // Not its creator: an offer whose creator is lost may still be in the run queue.
  severLostThreads(
    process,
    deliverInbox(claim).filter((thread) => thread !== claim.creator),
  );
  return process;
}

function giveCode(process: Process, { claim, code, arg, options, resultId, monitorId }: Offer): void {
  process.kind = code.kind;
  if (monitorId !== 0) onWatch(claim.creator, process.pid, monitorId);
  const resultWatcher = resultId === 0 ? undefined : new RemoteWatcher(claim.creator, resultId);
  prepare(process, code, openSnapshot(arg.content, arg.isEncoded), options, resultWatcher);
}

/** This thread may have dealt with the loss of a thread before the process that depends on it was here. */
function severLostThreads(process: Process, threads: number[]): void {
  for (const thread of new Set(threads))
    if (isPeerClosed(thread)) sever(process, thread, () => "scheduler_down");
}
