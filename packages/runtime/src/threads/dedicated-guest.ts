/**
 * A dedicated thread, for the length of one lease from piscina. It is claimed for one process at a time, its main
 * process.
 *
 * - When the main process ends by itself, the thread marks itself free, and any thread can claim it.
 * - When a process here is ended from outside, its code may still be running, so the thread ends too.
 * - When the thread stays free and idle, the lease ends, and piscina keeps or retires the thread. But piscina would
 *   end it without running its `exit` listeners, so a thread that has any keeps its lease until it is ended.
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
import { isPeerClosed } from "../transport/peers.ts";
import { exitThread } from "./addons.ts";
import { detach } from "./attachment.ts";
import { hasExitHooks } from "./exit-hooks.ts";
import { Guest, isUnused } from "./guest.ts";
import { redirectOutput } from "./guest-output.ts";
import { IDLE_THREAD_MS } from "./workers.ts";

const FREE_LEASE_MS = 1000;

export class DedicatedGuest extends Guest {
  #state: "free" | "occupied" | "mustExit" | "leaving" = "free";
  #mainProcess: Process | undefined;

  /** Settles when the lease is over. */
  serve(): Promise<void> {
    this.start();
    return new Promise((resolve) => {
      let idleMs = 0;
      const check = setInterval(() => {
        this.#freeIfDone();
        this.#freeIfAbandoned();
        const isIdle = read(here.slot, Field.State) === State.Idle && isUnused();
        idleMs = isIdle ? idleMs + FREE_LEASE_MS : 0;
        if (idleMs < (hasExitHooks() ? IDLE_THREAD_MS : FREE_LEASE_MS) || !claimIfFree(here.id)) return;
        clearInterval(check);
        if (hasExitHooks()) return void this.retire(false);
        detach();
        redirectOutput(this.boot.output);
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
    if (ended.wasInterrupted || isGateway(here.id)) this.#state = "mustExit";
    const empty = processes.size === 0;
    if (this.#state === "mustExit" && (empty || (ended === this.#mainProcess && ended.wasInterrupted)))
      this.#leave();
    // Before the result is sent, so that whoever waits for it finds this thread free.
    else this.#freeIfDone();
  }

  /**
   * Frees the thread once nothing is left on it. Timers and task handles live on the thread that made them, and would
   * be lost if the next main process had the thread ended.
   */
  #freeIfDone(): void {
    if (this.#state !== "occupied" || !isUnused()) return;
    this.#state = "free";
    this.#mainProcess = undefined;
    markFree(here.id);
  }

  /**
   * Frees this thread if its claimer was lost before sending it a process. `closePeer` has read the claimer's last
   * frames, so no spawn can still come.
   */
  #freeIfAbandoned(): void {
    const claimer = claimerOf(here.id);
    if (this.#state === "free" && claimer !== undefined && isPeerClosed(claimer)) markFree(here.id);
  }

  #leave(): void {
    this.#state = "leaving";
    // The main process's exit has been announced by the time the thread ends, so a monitor that comes later must get
    // "noproc".
    this.tellHost({
      kind: "leaving",
      exitReasons: [{ pid: (this.#mainProcess as Process).pid, reason: pack("noproc") }],
    });
    // Exit after the microtasks, which run the process's `finally` blocks, and before any of its timers or I/O.
    queueMicrotask(() =>
      process.nextTick(() => {
        passDeadlinesToHost();
        exitThread();
      }),
    );
  }
}
