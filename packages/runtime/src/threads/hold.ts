/** One unbroken spell for which a thread does not come round its loop, and what the host does about it. */
import { pack } from "../codec/copy.ts";
import { describe, failure } from "../errors/hornbeam-error.ts";
import {
  Field,
  heldFor,
  isDedicated,
  isLive,
  isLoading,
  placeOf,
  read,
  write,
} from "../memory/thread-table.ts";
import { reportStall, STALL_MS } from "../observe/stalls.ts";
import { settings } from "../system/settings.ts";
import { type Findings, probe } from "./probe.ts";
import { role, type Verdict } from "./role.ts";

const FIRST_PAUSE_MS = 250;

export class Hold {
  /** The thread's `LastTurn`, which tells one hold from the next. */
  readonly since: number;
  readonly #thread: number;
  // These times count from the start of the hold.
  #nextProbe = 0;
  /** From when a process there has been ending, as far as is known; undefined if none was at the last answer. */
  #doomedFrom: number | undefined = 0;
  #pause = FIRST_PAUSE_MS;
  #isReported = false;
  #wasSilentWhenOverdue = false;

  constructor(thread: number, since: number) {
    this.#thread = thread;
    this.since = since;
  }

  /** Asks the thread what holds it, if that is due, and acts on the answer. */
  async investigate(held: number): Promise<void> {
    if (held < this.#nextProbe) return;
    const thread = this.#thread;
    this.#nextProbe = Infinity;
    const findings = await probe(read(thread, Field.WorkerId));
    // It may have come round while it was being asked.
    if (!isLive(thread) || read(thread, Field.LastTurn) !== this.since || heldFor(thread) === 0) return;

    if (findings !== undefined) {
      write(thread, Field.SeizedAt, findings.culprit === undefined ? ~this.since : this.since);
      const isDoomed = findings.culprit?.hasEnded || findings.doomed.length > 0;
      this.#doomedFrom = isDoomed ? (this.#doomedFrom ?? held) : undefined;
    }
    const graceEnds = (this.#doomedFrom ?? Infinity) + settings.killGrace;
    // Its code can end at any time, and a native call can return. Each question costs the thread, so they thin out.
    const milestones = [STALL_MS, graceEnds, settings.loadTimeout].filter((ms) => ms > held);
    this.#nextProbe = Math.min(held + this.#pause, ...milestones);
    this.#pause *= 2;

    if (isLoading(thread)) this.#judgeImport(held, findings);
    else if (!isDedicated(thread)) this.#judgeProcess(held, findings, graceEnds);
  }

  #judgeImport(held: number, findings: Findings | undefined): void {
    if (held < settings.loadTimeout) return;
    if (findings !== undefined || this.#wasSilentWhenOverdue)
      role.evict(this.#thread, loadVerdicts(findings?.importing));
    // One silence may be only a slow machine, and without an answer those who wait cannot be told why.
    this.#wasSilentWhenOverdue = true;
    this.#nextProbe = 0;
  }

  #judgeProcess(held: number, findings: Findings | undefined, graceEnds: number): void {
    if (held >= STALL_MS && !this.#isReported) {
      this.#isReported = true;
      reportStall(placeOf(this.#thread), held, findings?.culprit);
    }
    if (findings !== undefined && held >= graceEnds) role.evict(this.#thread, doomVerdicts(findings.doomed));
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
