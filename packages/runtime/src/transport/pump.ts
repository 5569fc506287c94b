/**
 * A thread's receiving loop: read frames, let the processes they woke run, and when nothing is left,
 * spin briefly and then sleep until another thread wakes it. It never blocks, so timers and I/O carry on.
 */

import { availableParallelism } from "node:os";
import { clock } from "../base/clock.ts";
import { seededOrder } from "../base/simulator.ts";
import { at, Field, here, isGateway, read, State, slotsInUse, words, write } from "../memory/thread-table.ts";
import { inRootContext } from "../scheduler/context.ts";
import { chargeUntil, skipUntil } from "../scheduler/cpu-time.ts";
import { afterTurn, hasJobs, type Job, raiseLater, sliceIsOver } from "../scheduler/run-queue.ts";
import type { FrameHandler } from "./frame.ts";
import { beforeSleep } from "./keep-alive.ts";
import { openNewReaders, readers } from "./peers.ts";

/** Frames taken from one channel before processes get to run. */
const BATCH = 1024;
/** A look at the ports counts as this share of a limit, since a thread that keeps printing keeps them full. */
const PORTS_SHARE = 1 / 8;
/**
 * The most frames that `drain` reads. Only a writer that is outrunning the reader gets this far ahead, and it must not
 * block the reader for ever.
 */
const DRAIN_LIMIT = 1024 * 1024;

/**
 * About twice what it takes to wake a sleeping thread, so that two threads that keep waking each other can get back to
 * spinning.
 */
const SHORTEST_SPIN_MS = 0.06;
const LONGEST_SPIN_MS = 0.48;
/** What the remembered wait is multiplied by after each sleep. */
const WAIT_DECAY = 0.875;
const MOST_SKIPPED_SPINS = 64;

const cpus = availableParallelism();
const settled = Promise.resolve();

let current: Pump | undefined;

/** `readPorts` collects what has been posted to this thread's own ports. */
export function startPump(handle: FrameHandler, readPorts: () => void): void {
  current = new Pump(handle, readPorts);
  write(here.slot, Field.State, State.Awake);
  afterTurn(current);
}

export function stopPump(): void {
  if (current === undefined) return;
  current = undefined;
  // Lets go of the pending wait, and with it the shared memory.
  Atomics.notify(words, at(here.slot, Field.State));
}

/** Delivers, now, what has already been sent to this thread. */
export function drain(): void {
  current?.poll(DRAIN_LIMIT);
}

/** Settles once what had been sent to this thread has arrived and had its first effects. */
export async function catchUp(): Promise<void> {
  const turn = () => new Promise((resolve) => afterTurn({ run: () => resolve(undefined) }));
  await turn();
  inRootContext(drain);
  if (seededOrder !== undefined) await seededOrder.catchUp();
  await turn();
}

class Pump implements Job {
  readonly #handle: FrameHandler;
  readonly #readPorts: () => void;
  readonly #portsFlag = at(here.slot, Field.PortsFlag);
  /** The gateway never spins, since it mostly waits for its socket, which a spin does not poll. */
  readonly #hasSocket = isGateway(here.id);
  /** After a spin that found nothing, spinning is skipped for twice as many sleeps as the last time. */
  #penalty = 0;
  #spinsToSkip = 0;
  /** The longest of the recent waits that were short enough to spin through. A spin lasts twice that. */
  #recentWaitMs = 0;
  /**
   * When this sleep began. 0 if it follows a spin, and so is not measured: the spin may have kept the sender off this
   * core.
   */
  #asleepSince = 0;

  constructor(handle: FrameHandler, readPorts: () => void) {
    this.#handle = handle;
    this.#readPorts = readPorts;
  }

  /**
   * Goes round until a whole round finds nothing. Then, short of a flood, a process that is told "I have
   * linked to you" by way of a third thread runs only after the link itself has arrived.
   */
  poll(limit: number): void {
    for (let left = limit, found = 1; found > 0; left -= found) {
      try {
        // Even past the limit the ports get a last look, so that what a process printed is written before its result is used.
        if (left <= 0) return void this.#readPortsIfFlagged();
        found = this.#round(left, limit * PORTS_SHARE);
      } catch (error) {
        // The reader has already moved past the frame that threw, and must go on to the others.
        raiseLater(error);
        found = left > 0 ? 1 : 0;
      }
    }
  }

  #round(limit: number, portsWeight: number): number {
    let found = this.#readPortsIfFlagged() ? portsWeight : 0;
    for (let i = 0; i < readers.length; i++) found += readers[i].read(this.#handle, limit);
    return found;
  }

  #readPortsIfFlagged(): boolean {
    if (Atomics.load(words, this.#portsFlag) === 0) return false;
    Atomics.store(words, this.#portsFlag, 0);
    this.#readPorts();
    openNewReaders();
    return true;
  }

  run(): void {
    if (current !== this) return;
    this.poll(BATCH);
    settled.then(this.#afterMicrotasks);
  }

  /** A tick queued from a microtask runs when none is left: when every woken process is waiting again. */
  readonly #afterMicrotasks = (): void => process.nextTick(this.#carryOn);

  readonly #carryOn = (): void => {
    if (current !== this) return;
    const now = clock();
    chargeUntil(now);
    // A thread with work of its own stays awake, which also spares its senders the cost of waking it.
    if (sliceIsOver(now) || hasJobs()) afterTurn(this);
    else if (this.#hasFrames() || this.#spin(now)) this.run();
    else this.#sleep();
  };

  #hasFrames(): boolean {
    for (let i = 0; i < readers.length; i++) if (readers[i].hasFrames()) return true;
    return Atomics.load(words, this.#portsFlag) !== 0;
  }

  #spin(start: number): boolean {
    this.#asleepSince = start;
    if (this.#spinsToSkip > 0) {
      this.#spinsToSkip--;
      return false;
    }
    if (this.#hasSocket || !hasSpareCore()) return false;
    const end = start + Math.min(LONGEST_SPIN_MS, Math.max(SHORTEST_SPIN_MS, this.#recentWaitMs * 2));
    for (let now = start; now < end; now = clock()) {
      for (let i = 0; i < 32; i++) {
        if (!this.#hasFrames()) continue;
        this.#penalty >>= 1;
        skipUntil(now);
        return true;
      }
    }
    skipUntil(end);
    this.#asleepSince = 0;
    this.#spinsToSkip = this.#penalty;
    this.#penalty = Math.min(MOST_SKIPPED_SPINS, this.#penalty * 2 + 1);
    return false;
  }

  #sleep(): void {
    const state = at(here.slot, Field.State);
    Atomics.store(words, state, State.Asleep);
    beforeSleep();
    const wait = this.#hasFrames() ? undefined : Atomics.waitAsync(words, state, State.Asleep);
    if (wait?.async) inRootContext(() => wait.value.then(this.#awaken));
    else this.#awaken();
  }

  readonly #awaken = (): void => {
    if (current !== this) return;
    write(here.slot, Field.State, State.Awake);
    const now = clock();
    chargeUntil(now);
    if (this.#asleepSince !== 0) {
      const waited = now - this.#asleepSince;
      this.#recentWaitMs = Math.max(waited < LONGEST_SPIN_MS ? waited : 0, this.#recentWaitMs * WAIT_DECAY);
    }
    this.run();
  };
}

/** Spinning pays only if the sender can run meanwhile, and no thread with real work is kept off a core. */
function hasSpareCore(): boolean {
  const slots = slotsInUse();
  if (cpus === 1 || slots <= cpus) return cpus > 1;
  let awake = 0;
  for (let slot = 0; slot < slots; slot++) if (read(slot, Field.State) === State.Awake) awake++;
  return awake <= cpus;
}
