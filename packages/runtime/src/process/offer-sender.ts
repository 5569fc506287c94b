/**
 * The offers that this thread has made and no thread has claimed yet (see memory/claims.ts).
 *
 * Each is sent to one thread at once, so it runs even if this thread then blocks. It is also kept here, and if it is
 * still waiting when another thread could begin it, it is sent there too. The first thread keeps its copy, and whichever
 * gets to the offer first runs it, so a needless move costs only the sending.
 */

import { clock } from "../base/clock.ts";
import { Ending } from "../base/ending.ts";
import { Queue } from "../base/queue.ts";
import type { Pid } from "../base/types.ts";
import type { Definition } from "../definition/definition.ts";
import { Usage } from "../definition/profile.ts";
import { claimOf, pidOfClaim } from "../memory/pid.ts";
import {
  blockedFor,
  Field,
  here,
  isLive,
  isTaskThread,
  Retirement,
  read,
  slotOf,
  threadIn,
} from "../memory/thread-table.ts";
import { isSchedulerBlocked, spreadOverSchedulers } from "../placement/schedulers.ts";
import {
  bestTaskSlot,
  hasImported,
  isTaskThreadFree,
  LONG_TASK_MS,
  loadOf,
  notePlacement,
  taskSlots,
  taskSlotsFor,
} from "../placement/task-threads.ts";
import { isSliceRunning, schedule, scheduleStart, slice } from "../scheduler/run-queue.ts";
import { Timeout } from "../timers/timeout.ts";
import { Op } from "../transport/frame.ts";
import { wake } from "../transport/keep-alive.ts";
import { isPeerClosed, postQuietly } from "../transport/peers.ts";
import { createClaimed, detailOf, failOffer, type Offer } from "./offer-receiver.ts";
import { findProcess } from "./table.ts";
import type { Watcher } from "./watcher.ts";

/** Offers are looked at when a result comes, and this often in case a thread is freed by something else. */
const POLL_MS = 10;
const FIRST_POLL_MS = 2;
/** An offer gets this long to be claimed before it may be moved. */
const LEAST_WAIT_MS = 1;
/** An offer fails once this many threads were lost while importing its module, lest a fatal import loop for ever. */
const MOST_FATAL_IMPORTS = 2;

class SentOffer {
  readonly offer: Offer;
  readonly resultWatcher: Watcher | undefined;
  /** When it was last sent or moved. */
  sentAt = 0;
  /** The threads that have a copy, apart from its holder. */
  earlierHolders: number[] | undefined;
  fatalImports = 0;

  constructor(offer: Offer, resultWatcher: Watcher | undefined) {
    this.offer = offer;
    this.resultWatcher = resultWatcher;
  }

  /** Whether its result has come. That is quicker to see than its claim, which another thread has just written. */
  get isAnswered(): boolean {
    return this.resultWatcher?.id === 0;
  }
}

/** The offers of one definition that count towards one thread's load, oldest first. */
class Backlog {
  readonly code: Definition;
  readonly thread: number;
  readonly offers = new Queue<SentOffer>();
  newestSerial = 0;

  constructor(code: Definition, thread: number) {
    this.code = code;
    this.thread = thread;
  }
}

let backlogs: Backlog[] = [];
/** By the key of their claims. It is made only when an offer is first looked up, since most never are. */
let index: Map<number, SentOffer> | undefined;
const timer = new Timeout(poll, false);
let rebalancedInSlice = -1;
const sending = { slice: -1, time: 0 };
/** Whether the last look found offers that were being kept waiting. */
let areWaiting = false;
let isRebalanceScheduled = false;

export function offer(thread: number, made: Offer, resultWatcher: Watcher | undefined): void {
  const sent = new SentOffer(made, resultWatcher);
  sendTo(thread, made);
  made.claim.markSent(thread, made.code.kind === "task");
  wake(thread);
  const { offers } = hold(thread, sent);
  // Dropped as they go, so that they die young.
  while (index === undefined && offers.peek()?.isAnswered) offers.shift();
  index?.set(made.claim.key, sent);
  if (!timer.isSet) timer.set(FIRST_POLL_MS);
}

/** A task has ended somewhere, so its thread may be free for an offer that is waiting. */
export function rebalanceSoon(): void {
  // While tasks are flowing, one look in each slice is enough to notice that they have stopped.
  if (backlogs.length === 0 || isRebalanceScheduled || (!areWaiting && isSliceRunning(rebalancedInSlice)))
    return;
  isRebalanceScheduled = true;
  schedule({ run: rebalance });
}

export function onReviewOffer(pid: Pid, isExiting: boolean): void {
  const made = findOffer(pid);
  if (made !== undefined && isExiting && made.claim.take()) scheduleStart(createClaimed(made));
  else if (made?.claim.isUnclaimed) rebalance();
  else if (made !== undefined) sendIfBound(made);
  // If it has been bound to this thread, this makes its process, which keeps the thread from retiring.
  findProcess(pid);
}

export function findOffer(pid: Pid): Offer | undefined {
  const claim = claimOf(pid);
  if (claim?.creator !== here.id || backlogs.length === 0) return undefined;
  index ??= new Map(
    backlogs.flatMap(({ offers }) => offers.toArray()).map((sent) => [sent.offer.claim.key, sent]),
  );
  const made = index.get(claim.key)?.offer;
  return made?.claim.serial === claim.serial ? made : undefined;
}

/** What a lost thread was doing, as far as it decides the fate of the offers that it had not claimed. */
export interface HolderLoss {
  thread: number;
  /** The id of the definition that it was importing, if any. */
  importing: number | undefined;
  /** Why it never came up, if it did not. */
  bootError: unknown;
  /** Offers that were waiting for an import that took too long, each with the error for that. */
  reasons: ReadonlyMap<Pid, unknown>;
}

/** Sends a lost thread's offers to other threads, apart from those that would only lose these too. */
export function reoffer({ thread, importing, bootError, reasons }: HolderLoss): void {
  for (const { code, offers } of backlogs.filter((backlog) => backlog.thread === thread)) {
    for (const sent of offers.toArray()) {
      const reason = reasons.size > 0 ? reasons.get(pidOfClaim(sent.offer.claim)) : undefined;
      if (reason !== undefined) failOffer(sent.offer, Ending.Exited, reason);
      else if (bootError !== undefined) moveOrFail(sent, thread, bootError);
      else if (importing === code.profile.id && ++sent.fatalImports >= MOST_FATAL_IMPORTS)
        failOffer(sent.offer, Ending.Exited, "scheduler_down");
    }
  }
  rebalance();
}

/** At a shutdown: ends every offer that has not begun. */
export function withdrawAllOffers(): void {
  const all = backlogs.flatMap(({ offers }) => offers.toArray());
  [backlogs, index, areWaiting] = [[], undefined, false];
  timer.cancel();
  for (const sent of all) failOffer(sent.offer, Ending.Exited, "shutdown");
}

/** No more threads can be started, so the offer needs one that is already running. */
function moveOrFail(sent: SentOffer, from: number, bootError: unknown): void {
  const { isTask, isSuspended } = sent.offer.claim;
  const slot =
    isTask && !isSuspended ? taskSlots().find((each) => read(each, Field.Booted) === 1) : undefined;
  if (slot === undefined) failOffer(sent.offer, Ending.Exited, bootError);
  else move(sent, from, threadIn(slot));
}

function poll(): void {
  rebalance();
  if (backlogs.length > 0) timer.set(POLL_MS);
}

function rebalance(): void {
  isRebalanceScheduled = areWaiting = false;
  rebalancedInSlice = slice;
  const now = clock();
  for (const backlog of backlogs) dropClaimed(backlog);
  for (const backlog of [...backlogs]) {
    const oldest = backlog.offers.peek();
    if (oldest === undefined) continue;
    if (isPeerClosed(backlog.thread) || read(backlog.thread, Field.Retiring) !== Retirement.None)
      replace(backlog);
    else if (now - oldest.sentAt >= leastWait(backlog.code) && isLive(backlog.thread)) {
      areWaiting = true;
      if (isTaskThread(backlog.thread)) relieveTaskThread(backlog);
      else if (isSchedulerBlocked(slotOf(backlog.thread))) relieveScheduler(backlog);
    }
  }
  backlogs = backlogs.filter(({ offers }) => offers.size > 0);
  if (backlogs.length === 0) index = undefined;
}

/** A thread that is taking tiny tasks is often a little behind, and waking another would not help. */
function leastWait({ profile }: Definition): number {
  return profile.usage === Usage.Tiny ? LONG_TASK_MS : LEAST_WAIT_MS;
}

function dropClaimed({ offers, thread }: Backlog): void {
  for (let sent = offers.peek(); sent !== undefined && !isHeldBy(sent, thread); sent = offers.peek()) {
    offers.shift();
    forget(sent);
  }
}

function isHeldBy({ offer: { claim } }: SentOffer, thread: number): boolean {
  return claim.isUnclaimed && claim.holder === thread;
}

function forget(sent: SentOffer): void {
  const { claim } = sent.offer;
  // It has only moved to another backlog.
  if (claim.isUnclaimed) return;
  if (index?.get(claim.key) === sent) index.delete(claim.key);
  sendIfBound(sent.offer);
}

/** The thread will begin none of these, so each is placed anew. */
function replace(backlog: Backlog): void {
  const { code, thread } = backlog;
  const choose = () =>
    threadIn(isTaskThread(thread) ? bestTaskSlot(code, taskSlotsFor(code)) : spreadOverSchedulers());
  // Every task thread may be retiring, and one of them then keeps what it has.
  if (isPeerClosed(thread) || read(choose(), Field.Retiring) === Retirement.None)
    moveSome(backlog, Infinity, choose);
}

function relieveScheduler(backlog: Backlog): void {
  const slot = spreadOverSchedulers();
  if (!isSchedulerBlocked(slot)) moveSome(backlog, Infinity, () => threadIn(slot));
}

function relieveTaskThread(backlog: Backlog): void {
  const { code, thread, offers } = backlog;
  const slots = taskSlotsFor(code).filter((slot) => slot !== slotOf(thread));
  if (slots.length === 0) return;
  const target = threadIn(bestTaskSlot(code, slots));
  // A thread that would have to boot or import is no help to one that is already doing so.
  if (isPreparing(thread, code) && !hasImported(target, code)) return;
  const blocked = blockedFor(thread);
  if (isTaskThreadFree(target)) {
    // A lone offer on a thread that is only slow to wake is not worth another thread's start.
    const isBehind = hasImported(target, code) || loadOf(thread) > 1 || blocked > LONG_TASK_MS;
    if (isBehind) moveSome(backlog, Math.ceil(offers.size / 2), () => target);
  } else if (blocked > LONG_TASK_MS && blockedFor(target) < blocked / 2 && isOvertaken(backlog, target)) {
    // A thread that is kept busy with newer tasks is never free, and these must not wait for the long task meanwhile.
    moveSome(backlog, Infinity, () => target);
  }
}

function isPreparing(thread: number, code: Definition): boolean {
  if (read(thread, Field.Booted) === 0) return true;
  return read(thread, Field.Loading) > 0 && read(thread, Field.Definition) === code.profile.id;
}

/** Whether `target` has no offer of this definition left that is older than those in the backlog. */
function isOvertaken({ code, newestSerial }: Backlog, target: number): boolean {
  const oldest = findBacklog(code, target)?.offers.peek();
  return oldest === undefined || oldest.offer.claim.serial > newestSerial;
}

/** Moves up to `count` of the oldest. A suspended one stays, since whoever resumes it tells only its holder. */
function moveSome({ offers, thread }: Backlog, count: number, choose: () => number): void {
  for (let [unseen, left] = [offers.size, count]; unseen > 0 && left > 0; unseen--) {
    const sent = offers.shift() as SentOffer;
    if (!isHeldBy(sent, thread)) forget(sent);
    else if (sent.offer.claim.isSuspended) offers.push(sent);
    else {
      move(sent, thread, choose());
      left--;
    }
  }
}

function move(sent: SentOffer, from: number, to: number): void {
  sent.earlierHolders = [...(sent.earlierHolders?.filter(isLive) ?? []), from];
  if (!sent.earlierHolders.includes(to)) sendTo(to, sent.offer);
  // After the sending, so that if this thread is lost, the holder that the claim names really has the offer.
  sent.offer.claim.moveTo(to);
  if (isTaskThread(to)) notePlacement(sent.offer.code, to);
  hold(to, sent);
  wake(to);
}

function sendTo(thread: number, made: Offer): void {
  postQuietly(thread, Op.Offer, made.code.key, made.resultId, detailOf(made), made.arg.content, "arg");
}

function hold(thread: number, sent: SentOffer): Backlog {
  const { claim, code } = sent.offer;
  let backlog = findBacklog(code, thread);
  if (backlog === undefined) {
    backlog = new Backlog(code, thread);
    backlogs.push(backlog);
  }
  sent.sentAt = timeOfSending();
  backlog.offers.push(sent);
  if (claim.serial > backlog.newestSerial) backlog.newestSerial = claim.serial;
  return backlog;
}

/** The clock is read once in a slice. A time that is too early can only cause a needless move. */
function timeOfSending(): number {
  if (!isSliceRunning(sending.slice)) [sending.slice, sending.time] = [slice, clock()];
  return sending.time;
}

function findBacklog(code: Definition, thread: number): Backlog | undefined {
  for (const backlog of backlogs) if (backlog.code === code && backlog.thread === thread) return backlog;
  return undefined;
}

/** The thread that an offer was bound to may never have been sent it. A second copy does no harm. */
function sendIfBound(made: Offer): void {
  const { claim } = made;
  if (!claim.isBound || claim.isUnclaimed || claim.hasEnded) return;
  sendTo(claim.claimer, made);
  wake(claim.claimer);
}
