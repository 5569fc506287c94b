/**
 * A dedicated thread, for the length of one lease from piscina. It takes one process at a time, its tenant.
 *
 * - When the tenant ends by itself, the thread marks itself vacant, and any thread can claim it.
 * - When a process here is ended from outside, its code may still be running, so the thread ends too.
 * - When it stays vacant and idle, the lease ends, and piscina keeps or retires the thread.
 */

import { pack } from "../codec/copy.ts";
import {
  claimerOf,
  claimIfFree,
  Field,
  here,
  isGateway,
  markFree,
  read,
  State,
} from "../memory/thread-table.ts";
import { passDeadlinesToHost } from "../process/kill-deadline.ts";
import type { Process } from "../process/process.ts";
import { processes } from "../process/table.ts";
import { isAwaitingAnswers } from "../process/watch.ts";
import { hasPendingTimeouts } from "../timers/timeout.ts";
import { isPeerClosed } from "../transport/peers.ts";
import { detach } from "./attachment.ts";
import { Guest } from "./guest.ts";

const FREE_LEASE_MS = 1000;

export class DedicatedGuest extends Guest {
  #state: "free" | "occupied" | "tainted" | "leaving" = "free";
  #mainProcess: Process | undefined;

  /** Settles when the lease is over. */
  serve(): Promise<void> {
    this.start();
    return new Promise((resolve) => {
      const check = setInterval(() => {
        this.#freeIfDone();
        this.#freeIfAbandoned();
        if (read(here.slot, Field.State) !== State.Idle || !this.#isUnused() || !claimIfFree(here.id)) return;
        clearInterval(check);
        detach();
        this.boot.control.close();
        resolve();
      }, FREE_LEASE_MS).unref();
    });
  }

  override processArrived(process: Process): void {
    this.#mainProcess = process;
    this.#state = "occupied";
  }

  override processEnded(ended: Process): void {
    if (this.#state === "free" || this.#state === "leaving") return;
    // The gateway's thread is fit for nothing else.
    if (ended.wasInterrupted || isGateway(here.id)) this.#state = "tainted";
    const empty = processes.size === 0;
    if (this.#state === "tainted" && (empty || (ended === this.#mainProcess && ended.wasInterrupted)))
      this.#leave();
    // Before the result is sent, so that whoever waits for it finds this thread free.
    else this.#freeIfDone();
  }

  /** Timers and task handles live on the thread that made them, and the next tenant might take it down. */
  #freeIfDone(): void {
    if (this.#state !== "occupied" || !this.#isUnused()) return;
    this.#state = "free";
    this.#mainProcess = undefined;
    markFree(here.id);
  }

  /** A thread can be lost between claiming this one and sending it a process. Its last frames were read at its burial. */
  #freeIfAbandoned(): void {
    const claimer = claimerOf(here.id);
    if (this.#state === "free" && claimer !== undefined && isPeerClosed(claimer)) markFree(here.id);
  }

  #isUnused(): boolean {
    return processes.size === 0 && !isAwaitingAnswers() && !hasPendingTimeouts();
  }

  #leave(): void {
    this.#state = "leaving";
    // The tenant's end has been told by the time the thread goes, so a late monitor is owed "noproc".
    this.tellHost({
      kind: "leaving",
      exitReasons: [{ pid: (this.#mainProcess as Process).pid, reason: pack("noproc") }],
    });
    // After the microtasks, which hold its `finally` blocks, and before any timer or I/O of its own.
    queueMicrotask(() =>
      process.nextTick(() => {
        passDeadlinesToHost();
        process.exit();
      }),
    );
  }
}
