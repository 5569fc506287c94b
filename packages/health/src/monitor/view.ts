/**
 * What a monitor publishes, and how any thread reads it. A reader parses each published state once and keeps what
 * it derives, so a probe of an unchanged monitor costs a few lookups and no message.
 */
import type { Address, Pid } from "../../../runtime/src/index.ts";
import { whereis } from "../../../runtime/src/index.ts";
import {
  clock,
  here,
  lostThreadOf,
  processRecords,
  type SharedTable,
} from "../../../runtime/src/internal.ts";
import { type ApplicationPhase, applicationPhase } from "../../../supervisor/src/index.ts";
import { capped, reaches, type Status, type Verdict, worst } from "../status.ts";
import type { BuildDetails, CheckState, ProbeOptions, Snapshot } from "../types.ts";
import { staleState } from "./check-record.ts";
import { FORMAT_VERSION } from "./saved.ts";

export interface Entry {
  name: string;
  parent?: string;
  state: CheckState;
  /** By `clock`, which all threads share. */
  expires?: number;
  onRequest?: boolean;
  source?: string;
}

export interface PublishedState {
  /** Parents come before their children. */
  entries: Entry[];
  probes: Record<string, ProbeOptions>;
  metadata: Record<string, unknown>;
  version: string | undefined;
  build: BuildDetails | undefined;
  manual: Verdict | undefined;
  draining: boolean;
  /** Whether `ready` has ever passed. */
  started: boolean;
}

/** A probe, evaluated. */
export interface ProbeResult {
  snapshot: Snapshot;
  passes: boolean;
  failAt: Status;
  /** Its on-request checks. */
  onRequest: Entry[];
}

/** Under a monitor's pid, its state as JSON; and under that pid and "restarts", the restarts it has seen. */
export const publishedStates: SharedTable = processRecords("health");

export const BUILT_IN_PROBES: readonly string[] = ["live", "ready", "startup"];

const MAX_VIEWS = 64;
const views = new Map<Pid, View>();

/** Undefined when there is no such monitor. */
export function viewOf(health: Address): View | undefined {
  const pid = whereis(health);
  const json = pid && isRunning(pid) ? publishedStates.get(pid) : undefined;
  if (pid === undefined || json === undefined) return undefined;
  const phase = applicationPhase();
  let view = views.get(pid);
  if (view === undefined || !view.isCurrent(json, phase)) {
    if (views.size === MAX_VIEWS) views.clear();
    view = new View(pid, json, phase);
    views.set(pid, view);
  }
  return view;
}

function isRunning(pid: Pid): boolean {
  return here.id >= 0 && lostThreadOf(pid) === undefined;
}

export class View {
  readonly pid: Pid;
  readonly published: PublishedState;
  readonly #json: string;
  readonly #phase: ApplicationPhase | undefined;
  readonly #probeResults = new Map<string | undefined, ProbeResult>();
  /** When the next pushed result lapses. Readers mark it stale themselves, in case the monitor's thread is blocked. */
  #validUntil = Infinity;

  constructor(pid: Pid, json: string, phase: ApplicationPhase | undefined) {
    this.pid = pid;
    this.#json = json;
    this.#phase = phase;
    this.published = JSON.parse(json, (_key, value) => Object.freeze(value));
    const now = clock();
    const entries = this.published.entries.map((entry) => {
      if (entry.onRequest || entry.expires === undefined) return entry;
      if (entry.expires <= now) return { ...entry, state: Object.freeze(staleState(entry.state)) };
      this.#validUntil = Math.min(this.#validUntil, entry.expires);
      return entry;
    });
    this.published = { ...this.published, entries };
  }

  /** Whether a pushed result will go stale, which changes this view without anything new being published. */
  get expires(): boolean {
    return this.#validUntil !== Infinity;
  }

  get isDraining(): boolean {
    return this.published.draining || this.#phase === "draining";
  }

  isCurrent(json: string, phase: ApplicationPhase | undefined): boolean {
    return (
      json === this.#json &&
      phase === this.#phase &&
      (this.#validUntil === Infinity || clock() < this.#validUntil)
    );
  }

  hasProbe(probe: string): boolean {
    return BUILT_IN_PROBES.includes(probe) || Object.hasOwn(this.published.probes, probe);
  }

  /** With no probe, everything. `without` names more checks to leave out. */
  read(probe: string | undefined, without: readonly string[] = NONE): ProbeResult {
    if (without.length > 0) return this.#evaluate(probe, without);
    let result = this.#probeResults.get(probe);
    if (result === undefined) {
      result = this.#evaluate(probe, NONE);
      this.#probeResults.set(probe, result);
    }
    return result;
  }

  #evaluate(probe: string | undefined, without: readonly string[]): ProbeResult {
    const { entries, probes, started } = this.published;
    const options =
      (probe === undefined
        ? undefined
        : (probes[probe] ?? (probe === "startup" ? probes.ready : undefined))) ?? {};
    const {
      include = probe === "live" && !options.exclude ? NONE : undefined,
      exclude = NONE,
      failAt = "outage",
    } = options;
    const latched = probe === "startup" && started;
    const own = probe === undefined || probe === "ready" || probe === "startup" ? this.#ownEntries() : [];
    const chosen = latched
      ? []
      : [...select(entries, include, [...exclude, ...without]), ...select(own, undefined, without)];
    const snapshot = summarise(chosen, entries);
    return {
      snapshot,
      passes: !reaches(snapshot.status, failAt),
      failAt,
      onRequest: chosen.filter((entry) => entry.onRequest),
    };
  }

  #ownEntries(): Entry[] {
    const { manual } = this.published;
    const reason = this.isDraining ? "draining" : this.#phase === "booting" ? "pending" : undefined;
    return [
      ...(reason ? [ownEntry("lifecycle", { status: "outage", reason })] : []),
      ...(manual ? [ownEntry("manual", manual)] : []),
    ];
  }
}

const NONE: readonly string[] = [];

export function ownEntry(name: string, fields: Verdict & { reason?: string }): Entry {
  return { name, state: Object.freeze({ ...fields, urgency: "required", failures: 0, runs: 0 }) };
}

function select(
  entries: Entry[],
  include: readonly string[] | undefined,
  exclude: readonly string[],
): Entry[] {
  const included = new Set<string | undefined>();
  const excluded = new Set<string | undefined>();
  return entries.filter(({ name, parent }) => {
    if (exclude.includes(name) || excluded.has(parent)) excluded.add(name);
    if (include === undefined || include.includes(name) || included.has(parent)) included.add(name);
    return included.has(name) && !excluded.has(name);
  });
}

/** A check adds to each of its ancestors in turn, and then to the whole, capped by every urgency on the way. */
function summarise(chosen: Entry[], all: Entry[]): Snapshot {
  const byName = new Map(all.map((entry) => [entry.name as string | undefined, entry]));
  const statuses = new Map(chosen.map(({ name, state }) => [name, state.status]));
  let overall: Status = "ok";
  for (const entry of chosen) {
    let adds = capped(entry.state.status, entry.state.urgency);
    for (let above = byName.get(entry.parent); above !== undefined; above = byName.get(above.parent)) {
      const status = statuses.get(above.name);
      if (status !== undefined) statuses.set(above.name, worst(status, adds));
      adds = capped(adds, above.state.urgency);
    }
    overall = worst(overall, adds);
  }
  const checks = chosen.map(({ name, state }) => [
    name,
    Object.freeze({ ...state, status: statuses.get(name) }),
  ]);
  return Object.freeze({
    formatVersion: FORMAT_VERSION,
    status: overall,
    checks: Object.freeze(Object.fromEntries(checks)),
  });
}
