/** One unbroken period for which a thread is blocked, and what the host does about it. */

import { settings } from "../base/settings.ts";
import type { Pid } from "../base/types.ts";
import { pack } from "../codec/copy.ts";
import { describe, failure } from "../errors/hornbeam-error.ts";
import {
  blockedFor,
  Field,
  isLive,
  isLoading,
  isSharedThread,
  placeOf,
  read,
  write,
} from "../memory/thread-table.ts";
import type { ExitReason } from "../process/hooks.ts";
import { reportStall, STALL_MS } from "../report/stalls.ts";
import { computeLimitError } from "../server/compute-limit.ts";
import type { GuestRecord } from "./guest-record.ts";
import { type Findings, probe } from "./probe.ts";
import { role } from "./role.ts";

const FIRST_PAUSE_MS = 250;

export class Stall {
  /** The thread's `LastTurn`, which tells one stall from the next. */
  readonly since: number;
  readonly #guest: GuestRecord;
  readonly #thread: number;
  // These times count from the start of the stall.
  #nextProbe = 0;
  /** From when the culprit has been due to end, as far as is known; undefined if it was not at the last answer. */
  #exitingFrom: number | undefined = 0;
  #pause = FIRST_PAUSE_MS;
  #isReported = false;
  #wasSilentWhenOverdue = false;

  /** A culprit with a `computeLimit`, and when it was first seen. */
  #limited: { pid: Pid; from: number } | undefined;

  constructor(guest: GuestRecord, since: number) {
    this.#guest = guest;
    this.#thread = guest.id;
    this.since = since;
  }

  /** Asks the thread what blocks it, if a probe is due, and acts on the answer. */
  async investigate(blocked: number): Promise<void> {
    if (blocked < this.#nextProbe) return;
    const thread = this.#thread;
    this.#nextProbe = Infinity;
    const findings = await probe(thread);
    // The thread may have returned to its event loop while it was being probed.
    if (!isLive(thread) || read(thread, Field.LastTurn) !== this.since || blockedFor(thread) === 0) return;

    if (findings !== undefined) {
      write(thread, Field.BlockedByProcessAt, findings.culprit === undefined ? ~this.since : this.since);
      this.#exitingFrom = this.#dueFrom(findings, blocked);
    }
    const graceEnds = (this.#exitingFrom ?? Infinity) + settings.killGrace;
    // Keep probing: the blocking process can be told to exit at any time, and a native call can return. Each probe
    // slows the thread, so the pauses double.
    const milestones = [STALL_MS, graceEnds, settings.loadTimeout].filter((ms) => ms > blocked);
    this.#nextProbe = Math.min(blocked + this.#pause, ...milestones);
    this.#pause *= 2;

    if (isLoading(thread)) this.#handleBlockedImport(blocked, findings);
    else this.#handleBlockedProcess(blocked, findings, graceEnds);
  }

  #dueFrom({ culprit }: Findings, blocked: number): number | undefined {
    const isFirstAnswer = this.#pause === FIRST_PAUSE_MS;
    if (culprit?.hasEnded || culprit?.endsWith.some((pid) => this.#guest.killed.has(pid)))
      return Math.min(this.#exitingFrom ?? blocked, blocked);
    if (culprit?.computeLimit === undefined) return undefined;
    if (this.#limited?.pid !== culprit.pid)
      this.#limited = { pid: culprit.pid, from: isFirstAnswer ? 0 : blocked };
    return this.#limited.from + culprit.computeLimit;
  }

  #handleBlockedImport(blocked: number, findings: Findings | undefined): void {
    if (blocked < settings.loadTimeout) return;
    if (findings !== undefined || this.#wasSilentWhenOverdue)
      role.terminateThread(this.#thread, reasonsOfImporters(findings?.importing));
    // Probe once more before ending a thread that did not answer. The machine may only be slow, and without an answer
    // the processes that wait for the import cannot be given `load_failed`.
    this.#wasSilentWhenOverdue = true;
    this.#nextProbe = 0;
  }

  #handleBlockedProcess(blocked: number, findings: Findings | undefined, graceEnds: number): void {
    // Being blocked is what task threads and dedicated threads are for.
    if (blocked >= STALL_MS && !this.#isReported && isSharedThread(this.#thread)) {
      this.#isReported = true;
      reportStall(placeOf(this.#thread), blocked, findings?.culprit);
    }
    if (findings === undefined || blocked < graceEnds) return;
    const reasons = [
      ...reasonsOfOverLimit(findings),
      ...this.#guest.killed.values(),
      ...reasonsOfExiting(findings.exiting),
    ];
    role.terminateThread(this.#thread, reasons);
  }
}

function reasonsOfOverLimit({ culprit }: Findings): ExitReason[] {
  if (culprit?.computeLimit === undefined) return [];
  return [{ pid: culprit.pid, reason: pack(computeLimitError(culprit, culprit.computeLimit)) }];
}

function reasonsOfExiting(exiting: Findings["exiting"]): ExitReason[] {
  return exiting.flatMap(([pid, reason]) => (reason === undefined ? [] : [{ pid, reason: pack(reason) }]));
}

function reasonsOfImporters(importing: Findings["importing"]): ExitReason[] {
  if (importing === undefined) return [];
  const cause = new Error(`Its top level was still running after ${settings.loadTimeout} ms`);
  const reason = pack(
    failure("load_failed", `Could not load ${importing.url}: ${describe(cause)}`, { cause }),
  );
  return importing.pids.map((pid) => ({ pid, reason }));
}
