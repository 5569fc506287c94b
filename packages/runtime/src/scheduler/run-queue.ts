/**
 * Shares one thread among its processes, and between them and Node's event loop.
 *
 * A process is an async function, so resuming one is resolving a promise and V8's microtask queue does
 * the running. Left alone, that queue would starve timers and I/O. So:
 *
 * 1. Every resumption costs a credit. While there are credits, it happens at once.
 * 2. Without one it waits here, and a checkpoint is queued as a microtask, behind the work released.
 * 3. The checkpoint reads the clock. Within the slice it hands out new credits, oldest job first;
 *    past it, it lets the event loop turn.
 * 4. Each slice starts with one credit a checkpoint and doubles that only while work proves short.
 * 5. Slices take turns to favour processes that are under way and those yet to begin, so neither starves.
 *    A receiver that is working off a backlog gets most slices: messages that are taken soon cost the garbage collector
 *    nothing, and new processes would only add to the backlog.
 */

import { setImmediate } from "node:timers";
import { clock } from "../base/clock.ts";
import { Queue } from "../base/queue.ts";
import { simulator } from "../base/simulator.ts";
import { Field, here, markTurn, publishTag } from "../memory/thread-table.ts";
import { isLimited, uninterrupted } from "./compute-limit.ts";
import { inRootContext } from "./context.ts";
import { chargeUntil, noteSlice } from "./cpu-time.ts";
import { StartQueue } from "./start-queue.ts";

export interface Job {
  run(): void;
}

const SLICE_MS = 1;
const MAX_CREDITS = 64;
const SHORT_MS = 0.05;
const STARTS_PER_CLOCK = 8;
/** During a backlog, new processes wait for at most this many slices to begin. */
const BACKLOG_SLICES = 8;

const settled = Promise.resolve();
const jobs = new Queue<Job>();
const urgent = new Queue<Job>();
const starts = new StartQueue();
const resumedJobs = new Queue<Job>();
let isResuming = false;
let nextTurn: Job[] = [];
let credits = 0;
let grant = 1;
let checkpointQueued = false;
let lastCheckpoint = 0;
/** Whether a receiver with a backlog is among the jobs. */
let hasBacklog = false;
/** The last slices in which there was a backlog, and in which a process began. */
let backlogSlice = -1;
let startSlice = 0;
let startsAreDue = false;
/**
 * Whether `runJobs` has run since `runStarts` last did. Counting slices is not enough, since a slice may go wholly to
 * other work.
 */
let jobsHadTurn = true;
/** Zero between slices. */
let sliceEnd = 0;

/** Counts slices, so that a decision can be kept for the length of one. */
export let slice = 0;

/**
 * The process last started or resumed in this slice. No other thread watches the host, so when the host finds that it
 * has been blocked, it reports this process as the cause.
 */
export const resumed: {
  last: { pid: string; label: string } | undefined;
  onStall: ((ms: number) => void) | undefined;
} = {
  last: undefined,
  onStall: undefined,
};

/** True if the caller may resume a process now. If not, it should `schedule` the resumption. */
export function takeCredit(): boolean {
  if (credits === 0) return false;
  credits--;
  return true;
}

/**
 * Resumes a job for which a credit has been taken, as a microtask. Jobs that are resumed together share one, so this
 * costs less than a promise each.
 */
export function resumeSoon(job: Job): void {
  if (!isResuming) settled.then(runResumed);
  isResuming = true;
  resumedJobs.push(job);
}

function runResumed(): void {
  for (let job = resumedJobs.shift(); job !== undefined; job = resumedJobs.shift()) runGuarded(job);
  isResuming = false;
}

/** Runs a job soon, after those already waiting, and never inside the caller. */
export function schedule(job: Job): void {
  jobs.push(job);
  if (!checkpointQueued) queueCheckpoint();
}

/** Like `schedule`, for a receiver that has a backlog of messages. */
export function scheduleBacklog(job: Job): void {
  hasBacklog = true;
  backlogSlice = slice;
  schedule(job);
}

/** Like `schedule`, for the first step of a process. */
export function scheduleStart(job: Job): void {
  starts.push(job);
  if (!checkpointQueued) queueCheckpoint();
}

/** Like `scheduleStart`, but these processes begin, in their order, ahead of the others that are waiting to. */
export function scheduleStartsFirst(first: readonly Job[]): void {
  for (const job of first) starts.pushAhead(job);
  if (!checkpointQueued) queueCheckpoint();
}

/** Runs a job ahead of the others, but only after every process already resumed has had its step. */
export function scheduleUrgently(job: Job): void {
  settled.then(() => {
    urgent.push(job);
    if (!checkpointQueued) queueCheckpoint();
  });
}

/** A fault in one job is raised as an uncaught error, and does not stop the loop that all others depend on. */
export function runGuarded(job: Job): void {
  try {
    job.run();
  } catch (error) {
    raiseLater(error);
  }
}

export function raiseLater(error: unknown): void {
  inRootContext(() =>
    setImmediate(() => {
      throw error;
    }),
  );
}

/** Runs a job once the event loop has turned. */
export function afterTurn(job: Job): void {
  if (isLimited) {
    uninterrupted(afterTurn, job);
    return;
  }
  nextTurn.push(job);
  if (sliceEnd === 0) beginSlice(clock());
}

/** Runs a job once the event loop has turned, and every job that is then waiting has had its turn. */
export function scheduleLast(job: Job): void {
  afterTurn({ run: () => schedule(starts.size === 0 ? job : { run: () => scheduleStart(job) }) });
}

/** Whether any job is waiting for its turn. */
export function hasJobs(): boolean {
  return checkpointQueued || nextTurn.length > 0;
}

/** Whether the thread owes its event loop a turn. The first call after a turn begins a slice. */
export function sliceIsOver(now: number): boolean {
  if (sliceEnd === 0) beginSlice(now);
  return simulator === undefined ? now >= sliceEnd : simulator.isSliceOver();
}

function beginSlice(now: number): void {
  sliceEnd = now + SLICE_MS;
  startsAreDue = ++slice - startSlice >= (hasBacklog ? BACKLOG_SLICES : 2) && jobsHadTurn;
  resumed.last = undefined;
  markTurn(here.slot, now);
  noteSlice(true, now);
  // A simulation ends each slice itself.
  if (simulator === undefined) inRootContext(() => setImmediate(endSlice));
}

/** The event loop has turned. Runs the jobs that waited for that, and says whether there were any. */
export function endSlice(): boolean {
  if (sliceEnd === 0) return false;
  const now = clock();
  noteSlice(false, now);
  publishTag(Field.LastResumed, 0);
  if (resumed.last !== undefined && simulator === undefined) resumed.onStall?.(now - sliceEnd + SLICE_MS);
  resumed.last = undefined;
  sliceEnd = 0;
  grant = 1;
  credits = 0;
  const due = nextTurn;
  nextTurn = [];
  for (const job of due) runGuarded(job);
  return due.length > 0;
}

/** Forgets how earlier slices went, so that a simulation runs the same way whatever came before it. */
export function restartSlices(): void {
  [startSlice, backlogSlice, lastCheckpoint] = [slice, -1, -Infinity];
  [sliceEnd, credits, grant] = [0, 0, 1];
  [hasBacklog, jobsHadTurn] = [false, true];
}

function queueCheckpoint(): void {
  checkpointQueued = true;
  settled.then(checkpointInRootContext);
}

function checkpointInRootContext(): void {
  inRootContext(checkpoint);
}

const resume: Job = { run: queueCheckpoint };
const resumeStarts: Job = { run: () => checkpointQueued || queueCheckpoint() };

function checkpoint(): void {
  const now = clock();
  if (sliceEnd !== 0) chargeUntil(now);
  if (sliceIsOver(now)) {
    credits = 0;
    afterTurn(resume);
    return;
  }
  grant = now - lastCheckpoint < SHORT_MS ? Math.min(MAX_CREDITS, grant * 2) : 1;
  lastCheckpoint = now;
  credits = grant;
  while (urgent.size > 0 && takeCredit()) runGuarded(urgent.shift() as Job);
  const startsGo = starts.size > 0 && (startsAreDue || jobs.size === 0);
  const startsWait = hasBacklog && !startsGo;
  if (credits > 0) (startsGo ? runStarts : runJobs)();
  checkpointQueued = false;
  if (urgent.size + jobs.size > 0 || (starts.size > 0 && !startsWait)) queueCheckpoint();
  // Starts wait for the next slice: a checkpoint now would find the receiver with the backlog between two messages, and
  // take it for idle.
  else if (starts.size > 0) afterTurn(resumeStarts);
}

function runJobs(): void {
  hasBacklog = false;
  jobsHadTurn = true;
  while (jobs.size > 0 && takeCredit()) runGuarded(jobs.shift() as Job);
}

function runStarts(): void {
  // Credits grew while a backlog of quick messages was taken. Each new process may send as many messages again, so go
  // back to one credit.
  if (backlogSlice >= startSlice) credits = grant = 1;
  startSlice = slice;
  jobsHadTurn = false;
  for (let begun = 1; starts.size > 0 && takeCredit(); begun++) {
    starts.runNext(runGuarded);
    // The credits were earned by other processes, which may have been far quicker than these.
    if (begun % STARTS_PER_CLOCK === 0 && clock() >= sliceEnd) credits = 0;
  }
}

/** Whether the slice with this number is the one that is under way. */
export function isSliceRunning(number: number): boolean {
  return sliceEnd !== 0 && slice === number;
}
