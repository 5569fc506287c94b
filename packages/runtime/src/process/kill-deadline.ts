/**
 * Code that blocks its thread cannot receive an exit signal. So whoever sends a signal that may be fatal to another
 * thread waits for an answer. If the signal would end its target, and the thread has been blocked for the whole of the
 * grace, the host is told. It ends the thread only if that target is what blocks it (threads/overdue-exits.ts).
 */

import { clock } from "../base/clock.ts";
import { Signal } from "../base/ending.ts";
import { settings } from "../base/settings.ts";
import { SmallSet } from "../base/small-set.ts";
import type { Pid } from "../base/types.ts";
import { pack } from "../codec/copy.ts";
import { homeOf } from "../memory/pid.ts";
import {
  blockedFor,
  Field,
  HOST,
  here,
  isLoading,
  isSharedThread,
  read,
  UNCLAIMED,
} from "../memory/thread-table.ts";
import { Timeout } from "../timers/timeout.ts";
import { Op } from "../transport/frame.ts";
import { wake } from "../transport/keep-alive.ts";
import { post, postQuietly } from "../transport/peers.ts";
import { threadHooks } from "./hooks.ts";
import { hasEnded, wouldEnd } from "./published-flags.ts";
import { watch } from "./watch.ts";
import { Watcher } from "./watcher.ts";

/** The grace on a dedicated thread or a task thread. No server is lost with those, so it only allows time for cleanups. */
export const SHORT_GRACE_MS = 100;
/** A shorter block cannot be told apart from the operating system running another thread. */
const LEAST_GRACE_MS = 10;

const outstanding = new SmallSet<KillDeadline>();

export class KillDeadline extends Watcher {
  readonly reason: unknown;
  readonly #from: Pid | undefined;
  readonly #bits: number;
  readonly #timer = new Timeout(() => this.#expire());
  readonly #issued = clock();
  #wasLoading = false;

  constructor(reason: unknown, from: Pid | undefined, bits: number) {
    super();
    this.reason = reason;
    this.#from = from;
    this.#bits = bits;
  }

  get isFatal(): boolean {
    return wouldEnd(this.target, this.#from, this.#bits);
  }

  /** Waits out the grace, less the part of it that has `passed`. */
  start(passed = 0): void {
    const thread = homeOf(this.target);
    this.#wasLoading = thread !== UNCLAIMED && (isBooting(thread) || isLoading(thread));
    this.#timer.set(this.#grace() - passed);
    outstanding.add(this);
  }

  settle(): void {
    this.#timer.cancel();
    outstanding.delete(this);
  }

  #grace(): number {
    const grace = Math.max(settings.killGrace, LEAST_GRACE_MS);
    return isSharedThread(homeOf(this.target)) ? grace : Math.min(grace, SHORT_GRACE_MS);
  }

  #expire(): void {
    const thread = homeOf(this.target);
    // An offer that is still unclaimed has the signal in its inbox, and so will never begin.
    if (thread === HOST || thread === here.id || thread === UNCLAIMED || !this.isFatal) return;
    // A thread that blocks in a timer or I/O callback is still marked asleep. Waking it marks it awake, so that
    // `blockedFor` starts counting.
    wake(thread);
    // Time spent booting or importing does not count against the grace. The watchdog deals with a boot that never ends.
    const mayBeLoading =
      (this.#wasLoading || isLoading(thread)) && clock() - this.#issued < settings.loadTimeout;
    const blocked = isBooting(thread) || mayBeLoading ? 0 : blockedFor(thread);
    if (blocked < this.#grace()) this.start(blocked);
    else KillDeadline.#reportOverdueOn(thread);
  }

  /** Reports all the deadlines of one thread together, and again after each grace, since its culprit can change. */
  static #reportOverdueOn(thread: number): void {
    const overdue = [...outstanding].filter((other) => homeOf(other.target) === thread && other.isFatal);
    for (const deadline of overdue) deadline.start();
    threadHooks.reportOverdue(
      thread,
      overdue.map((deadline) => ({
        pid: deadline.target,
        reason: pack(deadline.reason),
        isForced: (deadline.#bits & Signal.Force) !== 0,
      })),
    );
  }
}

/** This includes a thread that the host has been too busy to start. */
function isBooting(thread: number): boolean {
  return read(thread, Field.Booted) === 0;
}

/**
 * A guest may itself be blocked or lost before the grace is up, so the host also keeps a deadline for a signal that
 * cannot be trapped. The host is not woken for that: its watchdog's timer has it read the frame soon enough, and by
 * then most targets are gone.
 */
export function shareDeadlineWithHost({ target, reason }: KillDeadline): void {
  if (here.id !== HOST) postQuietly(HOST, Op.Enforce, target, 0, undefined, reason, "reason");
}

/** For a thread that is about to end: the host takes over its kill deadlines. */
export function passDeadlinesToHost(): void {
  for (const { target, reason, isFatal } of outstanding)
    if (isFatal) post(HOST, Op.Enforce, target, 0, undefined, reason);
}

export function onEnforce(pid: Pid, reason: unknown): void {
  if (hasEnded(pid)) return;
  const deadline = new KillDeadline(reason, undefined, Signal.Force);
  watch(pid, deadline);
  if (deadline.id !== 0) deadline.start();
}
