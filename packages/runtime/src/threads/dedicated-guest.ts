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
  declareVacant,
  Field,
  here,
  isGateway,
  read,
  State,
  takeVacancy,
} from "../memory/thread-table.ts";
import type { Process } from "../process/process.ts";
import { processes } from "../process/table.ts";
import { bequeathUltimatums } from "../process/ultimatum.ts";
import { isAwaitingAnswers } from "../process/watch.ts";
import { hasPendingAlarms } from "../scheduler/alarms.ts";
import { isBuried } from "../transport/peers.ts";
import { detach } from "./attachment.ts";
import { Guest } from "./guest.ts";

const VACANT_LEASE_MS = 1000;

export class DedicatedGuest extends Guest {
  #state: "vacant" | "occupied" | "tainted" | "leaving" = "vacant";
  #tenant: Process | undefined;

  /** Settles when the lease is over. */
  serve(): Promise<void> {
    this.start();
    return new Promise((resolve) => {
      const check = setInterval(() => {
        this.#vacateIfDone();
        this.#vacateIfAbandoned();
        if (read(here.slot, Field.State) !== State.Idle || !this.#isUnused() || !takeVacancy(here.id)) return;
        clearInterval(check);
        detach();
        this.boot.control.close();
        resolve();
      }, VACANT_LEASE_MS).unref();
    });
  }

  override processArrived(process: Process): void {
    this.#tenant = process;
    this.#state = "occupied";
  }

  override processEnded(ended: Process): void {
    if (this.#state === "vacant" || this.#state === "leaving") return;
    // The gateway's thread is fit for nothing else.
    if (ended.interrupted || isGateway(here.id)) this.#state = "tainted";
    const empty = processes.size === 0;
    if (this.#state === "tainted" && (empty || (ended === this.#tenant && ended.interrupted))) this.#leave();
    // Before the result is sent, so that whoever waits for it finds this thread free.
    else this.#vacateIfDone();
  }

  /** Timers and task handles live on the thread that made them, and the next tenant might take it down. */
  #vacateIfDone(): void {
    if (this.#state !== "occupied" || !this.#isUnused()) return;
    this.#state = "vacant";
    this.#tenant = undefined;
    declareVacant(here.id);
  }

  /** A thread can be lost between claiming this one and sending it a process. Its last frames were read at its burial. */
  #vacateIfAbandoned(): void {
    const claimer = claimerOf(here.id);
    if (this.#state === "vacant" && claimer !== undefined && isBuried(claimer)) declareVacant(here.id);
  }

  #isUnused(): boolean {
    return processes.size === 0 && !isAwaitingAnswers() && !hasPendingAlarms();
  }

  #leave(): void {
    this.#state = "leaving";
    // The tenant's end has been told by the time the thread goes, so a late monitor is owed "noproc".
    this.tellHost({
      kind: "leaving",
      verdicts: [{ pid: (this.#tenant as Process).pid, reason: pack("noproc") }],
    });
    // After the microtasks, which hold its `finally` blocks, and before any timer or I/O of its own.
    queueMicrotask(() =>
      process.nextTick(() => {
        bequeathUltimatums();
        process.exit();
      }),
    );
  }
}
