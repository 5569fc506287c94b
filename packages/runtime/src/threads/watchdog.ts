/**
 * The host's watch on its threads. It reports whatever stalls a scheduler, and ends a blocked thread for which no kill
 * deadline will ever be set: one that runs a process that is already dead or exiting, or an import that never returns.
 */

import { settings } from "../base/settings.ts";
import { blockedFor, Field, isDedicated, placeOf, read, State } from "../memory/thread-table.ts";
import { hasEnded } from "../process/published-flags.ts";
import { log } from "../report/log.ts";
import { STALL_MS } from "../report/stalls.ts";
import { Timeout } from "../timers/timeout.ts";
import { notifyThread } from "../transport/wake-up.ts";
import type { GuestRecord } from "./guest-record.ts";
import { sampleCpu } from "./probe.ts";
import { role } from "./role.ts";
import { Stall } from "./stall.ts";

const ROUND_MS = 250;
/** A sample costs about a millisecond, so a thread is sampled only when it has this much CPU time to account for. */
const WORTH_SAMPLING_MS = 50;
/** `loadTimeout` is for imports. However short it is, a thread gets this long to come up. */
const LEAST_BOOT_MS = 30_000;

export class Watchdog {
  readonly #guests: Map<number, GuestRecord>;
  readonly #timer = new Timeout(() => this.#round(), false);
  readonly #bootTimes = new WeakMap<GuestRecord, number>();
  readonly #stalls = new WeakMap<GuestRecord, Stall>();

  constructor(guests: Map<number, GuestRecord>) {
    this.#guests = guests;
  }

  start(): void {
    this.#timer.set(ROUND_MS);
  }

  #round(): void {
    for (const guest of this.#guests.values()) {
      if (read(guest.id, Field.Booted) === 0) this.#watchBoot(guest);
      else if (needsWatching(guest.id)) this.#watch(guest);
    }
    this.start();
  }

  #watchBoot(guest: GuestRecord): void {
    // Counted in rounds and not by the clock, since a dedicated thread cannot boot while the host is blocked.
    const ms = (this.#bootTimes.get(guest) ?? 0) + ROUND_MS;
    this.#bootTimes.set(guest, ms);
    if (ms < Math.max(LEAST_BOOT_MS, settings.loadTimeout)) return;
    const advice = "Look at what Node's --import and --require flags run on it.";
    log("error", { scheduler: placeOf(guest.id) }, `A thread had not come up after ${ms} ms. ${advice}`);
    role.terminateThread(guest.id, []);
  }

  #watch(guest: GuestRecord): void {
    const { id } = guest;
    // A thread that blocks in a timer or I/O callback is still marked asleep. Waking it marks it awake, so that
    // `blockedFor` starts counting.
    if (read(id, Field.State) === State.Asleep) notifyThread(id);
    if (read(id, Field.UnchargedMs) >= WORTH_SAMPLING_MS && !guest.isBeingProbed) sampleCpu(id);
    const [since, blocked] = [read(id, Field.LastTurn), blockedFor(id)];
    for (const pid of guest.killed.keys()) if (hasEnded(pid)) guest.killed.delete(pid);
    if (blocked < Math.max(ROUND_MS, Math.min(STALL_MS, settings.killGrace, settings.loadTimeout))) return;
    let stall = this.#stalls.get(guest);
    if (stall?.since !== since) {
      stall = new Stall(guest, since);
      this.#stalls.set(guest, stall);
    }
    stall.investigate(blocked);
  }
}

/** On a dedicated thread only an import or a `computeLimit` can be overdue, since it ends when its process is ended. */
function needsWatching(thread: number): boolean {
  return !isDedicated(thread) || read(thread, Field.Loading) > 0 || read(thread, Field.HasComputeLimit) === 1;
}
