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

export class Watchdog {
  readonly #guests: Map<number, GuestRecord>;
  readonly #alarm = new Alarm(() => this.#round(), false);
  /** For each held thread, how long it must have been held before it is next probed. */
  readonly #nextProbe = new WeakMap<GuestRecord, number>();
  readonly #reported = new WeakSet<GuestRecord>();

  constructor(guests: Map<number, GuestRecord>) {
    this.#guests = guests;
  }

  start(): void {
    this.#alarm.set(ROUND_MS);
  }

  #round(): void {
    for (const guest of this.#guests.values()) {
      // A thread seized from a timer or I/O still seems asleep; a ring that it ignores gives it away.
      if (!isDedicated(guest.id) && read(guest.id, Field.State) === State.Asleep) ringDoorbell(guest.id);
      const held = heldFor(guest.id);
      const loading = read(guest.id, Field.Loading) > 0;
      if (held < ROUND_MS) {
        this.#nextProbe.delete(guest);
        this.#reported.delete(guest);
      }
      if (isDedicated(guest.id) && !loading) continue;
      const first = loading
        ? settings.loadTimeout
        : Math.max(ROUND_MS, Math.min(STALL_MS, settings.killGrace));
      if (held < (this.#nextProbe.get(guest) ?? first)) continue;
      const milestones = [STALL_MS, settings.killGrace].filter((ms) => ms > held);
      this.#nextProbe.set(guest, Math.min(Infinity, ...milestones));
      probe(guest.thread?.threadId ?? -1).then((findings) => this.#judge(guest, held, loading, findings));
    }
    this.start();
  }

  #judge(guest: GuestRecord, held: number, loading: boolean, findings: Findings | undefined): void {
    // It may have come round while it was being asked.
    if (!this.#guests.has(guest.id) || heldFor(guest.id) < held) return;
    if (loading) {
      role.evict(guest.id, loadVerdicts(findings?.importing));
      return;
    }
    if (held >= STALL_MS && !this.#reported.has(guest)) {
      this.#reported.add(guest);
      reportStall(placeOf(guest.id), held, findings?.culprit);
    }
    if (
      held >= settings.killGrace &&
      findings !== undefined &&
      (findings.culprit?.hasEnded || findings.doomed.length > 0)
    ) {
      role.evict(
        guest.id,
        findings.doomed.flatMap(([pid, reason]) =>
          reason === undefined ? [] : [{ pid, reason: pack(reason) }],
        ),
      );
    }
  }
}

function loadVerdicts(importing: Findings["importing"]): Verdict[] {
  if (importing === undefined) return [];
  const cause = new Error(`Its top level was still running after ${settings.loadTimeout} ms`);
  const reason = pack(
    failure("load_failed", `Could not load ${importing.url}: ${describe(cause)}`, { cause }),
  );
  return importing.pids.map((pid) => ({ pid, reason }));
}
