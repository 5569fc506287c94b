/**
 * The host's watch on its schedulers. It names whatever stalls one, and ends one that is held by code which no
 * signal from outside will ever be sent for: a process that is already dead or dying, or an import that never returns.
 */
import { pack } from "../codec/copy.ts";
import { describe, failure } from "../errors/hornbeam-error.ts";
import { Field, heldFor, isDedicated, placeOf, read, State } from "../memory/thread-table.ts";
import { reportStall, STALL_MS } from "../observe/stalls.ts";
import { Alarm } from "../scheduler/alarms.ts";
import { settings } from "../system/settings.ts";
import { ringDoorbell } from "../transport/doorbell.ts";
import type { GuestRecord } from "./guest-record.ts";
import { type Findings, probe } from "./probe.ts";
import { role, type Verdict } from "./role.ts";

const ROUND_MS = 250;
/** `loadTimeout` is for imports. However short it is, a thread gets this long to come up. */
const LEAST_BOOT_MS = 30_000;

/** One unbroken spell for which a thread is held. */
interface Hold {
  /** How long it must have lasted before the thread is next probed. */
  nextProbe: number;
  unanswered: number;
  isReported: boolean;
}

export class Watchdog {
  readonly #guests: Map<number, GuestRecord>;
  readonly #alarm = new Alarm(() => this.#round(), false);
  readonly #holds = new WeakMap<GuestRecord, Hold>();

  constructor(guests: Map<number, GuestRecord>) {
    this.#guests = guests;
  }

  start(): void {
    this.#alarm.set(ROUND_MS);
  }

  #round(): void {
    for (const guest of this.#guests.values()) this.#watch(guest);
    this.start();
  }

  #watch(guest: GuestRecord): void {
    const { id } = guest;
    // A thread seized from a timer or I/O still seems asleep; a ring that it ignores gives it away.
    if (!isDedicated(id) && read(id, Field.State) === State.Asleep) ringDoorbell(id);
    // Before the time is read, which starts afresh as a boot ends.
    const booting = read(id, Field.Booted) === 0;
    const held = heldFor(id);
    const loading = read(id, Field.Loading) > 0;
    if (held < ROUND_MS) {
      this.#holds.delete(guest);
      return;
    }
    if (booting) {
      if (held >= Math.max(LEAST_BOOT_MS, settings.loadTimeout)) role.evict(id, []);
      return;
    }
    if (isDedicated(id) && !loading) return;
    if (held < (loading ? settings.loadTimeout : Math.min(STALL_MS, settings.killGrace))) return;
    const hold = this.#holds.get(guest) ?? { nextProbe: 0, unanswered: 0, isReported: false };
    this.#holds.set(guest, hold);
    if (held >= hold.nextProbe) this.#investigate(guest, hold, held, loading);
  }

  async #investigate(guest: GuestRecord, hold: Hold, held: number, loading: boolean): Promise<void> {
    hold.nextProbe = Infinity;
    const findings = await probe(guest.thread?.threadId ?? -1);
    // It may have come round while it was being asked, and even be held anew.
    if (!this.#guests.has(guest.id) || heldFor(guest.id) < held) {
      this.#holds.delete(guest);
      return;
    }
    const milestones = [STALL_MS, settings.killGrace].filter((ms) => ms > held);
    // A native call may return into code that spins. Each question waits on the thread, so they come ever more rarely.
    if (findings === undefined) milestones.push(held + ROUND_MS * 2 ** hold.unanswered++);
    hold.nextProbe = Math.min(Infinity, ...milestones);

    if (loading) {
      // One silence may be only a slow machine, and without an answer those who wait cannot be told why.
      if (findings !== undefined || hold.unanswered > 1)
        role.evict(guest.id, loadVerdicts(findings?.importing));
      return;
    }
    if (held >= STALL_MS && !hold.isReported) {
      hold.isReported = true;
      reportStall(placeOf(guest.id), held, findings?.culprit);
    }
    if (held >= settings.killGrace && findings && (findings.culprit?.hasEnded || findings.doomed.length > 0))
      role.evict(guest.id, doomVerdicts(findings.doomed));
  }
}

function doomVerdicts(doomed: Findings["doomed"]): Verdict[] {
  return doomed.flatMap(([pid, reason]) => (reason === undefined ? [] : [{ pid, reason: pack(reason) }]));
}

function loadVerdicts(importing: Findings["importing"]): Verdict[] {
  if (importing === undefined) return [];
  const cause = new Error(`Its top level was still running after ${settings.loadTimeout} ms`);
  const reason = pack(
    failure("load_failed", `Could not load ${importing.url}: ${describe(cause)}`, { cause }),
  );
  return importing.pids.map((pid) => ({ pid, reason }));
}
