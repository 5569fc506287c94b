/**
 * Charges this thread's busy time to its processes.
 *
 * 1. A process reports each point at which its code pauses or ends. If the clock is read there, the process is charged
 *    exactly the time since the previous reading.
 * 2. Reading the clock at every pause would cost a quick process a tenth of its speed, so readings are rationed. Each
 *    slice brings a few. Without one, the time up to the run queue's next reading goes to the first process to pause, which
 *    samples them fairly.
 * 3. A sampled period that turns out to be long buys many exact readings, so a slow process among quick ones is found.
 * 4. Time for which no process was seen, as in a timer of Node's, is left for the host's watchdog to sample.
 */

import { performance } from "node:perf_hooks";
import { clock } from "../base/clock.ts";
import { isLongStep } from "../definition/profile.ts";
import { Field, here, publish, read, timeSince } from "../memory/thread-table.ts";

export interface Chargeable {
  charge(ms: number, steps: number): void;
}

const READINGS_PER_SLICE = 16;
const LONG_PERIOD_MS = 0.5;
/** Each reading takes about 40 ns, so these cost 2% of the period that bought them. */
const READINGS_PER_LONG_MS = 500;
const MOST_READINGS = 200_000;

/** The compute share forgets the past at this rate. */
const SHARE_MEMORY_MS = 200;
/** Uncharged time that no sample has found the cause of is dropped beyond this. */
const MOST_UNCHARGED_MS = 1000;

const { nodeTiming } = performance;

/** All the time before this has been charged, or was idle. */
let chargedUntil = 0;
let idleMs = 0;
/** In a slice the event loop cannot sleep, so there is no idle time to look for. */
let isInSlice = false;
let readings = READINGS_PER_SLICE;
let sampled: Chargeable | undefined;
let steps = 0;
let computeShare = 0;
let computeShareAt = 0;
let unchargedMs = 0;

export function startCpuTime(): void {
  chargedUntil = clock();
  idleMs = nodeTiming.idleTime;
  sampled = undefined;
  computeShare = unchargedMs = 0;
}

export function noteRunning(process: Chargeable): void {
  if (readings > 0) sampled = process;
}

/** The code of `process` is about to wait, or has ended. */
export function notePause(process: Chargeable): void {
  steps++;
  if (readings > 0) chargeExactly(process);
  else sampled ??= process;
}

/** A message counts as a step, so that a process which is busy sending is not taken for one that computes. */
export function noteSend(): void {
  steps++;
}

function chargeExactly(process: Chargeable): void {
  readings--;
  if (sampled === process) sampled = undefined;
  charge(process, busyTimeUntil(clock()));
}

/** For the run queue and the pump, whenever they have read the clock with no process running. */
export function chargeUntil(now: number): void {
  const ms = busyTimeUntil(now);
  if (sampled !== undefined) {
    if (ms > LONG_PERIOD_MS)
      readings = Math.min(MOST_READINGS, readings + Math.round(ms * READINGS_PER_LONG_MS));
    charge(sampled, ms);
    sampled = undefined;
  } else if (ms > LONG_PERIOD_MS) {
    unchargedMs = Math.min(MOST_UNCHARGED_MS, unchargedMs + ms);
    publish(Field.UnchargedMs, unchargedMs);
    // An import happens once, so it is no reason to keep new processes away afterwards.
    if (here.id >= 0 && read(here.slot, Field.Loading) === 0) addToComputeShare(ms);
  }
}

/** The thread has only been looking for work until `now`. */
export function skipUntil(now: number): void {
  chargedUntil = now;
}

export function noteSlice(begins: boolean, now: number): void {
  chargeUntil(now);
  isInSlice = begins;
  if (readings < READINGS_PER_SLICE) readings = READINGS_PER_SLICE;
}

/** The watchdog has interrupted this thread, and found `process` running. */
export function chargeSample(process: Chargeable | undefined): void {
  if (process !== undefined && unchargedMs > 0) process.charge(unchargedMs, 1);
  // Halved, so that the watchdog soon stops sampling a thread whose work belongs to no process.
  unchargedMs = process === undefined ? unchargedMs / 2 : 0;
  publish(Field.UnchargedMs, unchargedMs);
}

/** From 0 to 1: how much of its recent time a thread has spent in long steps. */
export function computeShareOf(thread: number, now: number): number {
  const share = read(thread, Field.ComputeShare);
  if (share === 0) return 0;
  return (share / 1000) * Math.exp(-Math.abs(timeSince(thread, Field.ComputeShareAt, now)) / SHARE_MEMORY_MS);
}

function busyTimeUntil(now: number): number {
  let ms = now - chargedUntil;
  chargedUntil = now;
  if (!isInSlice) {
    const idle = nodeTiming.idleTime;
    ms -= idle - idleMs;
    idleMs = idle;
  }
  return Math.max(0, ms);
}

function charge(process: Chargeable, ms: number): void {
  const count = steps || 1;
  steps = 0;
  process.charge(ms, count);
  if (ms > LONG_PERIOD_MS && isLongStep(ms / count)) addToComputeShare(ms);
}

function addToComputeShare(ms: number): void {
  const kept = computeShare * Math.exp((computeShareAt - chargedUntil) / SHARE_MEMORY_MS);
  computeShare = Math.min(1, kept + ms / SHARE_MEMORY_MS);
  computeShareAt = chargedUntil;
  publish(Field.ComputeShare, computeShare * 1000);
  publish(Field.ComputeShareAt, computeShareAt);
}
