/** What the routes know, apart from how they show it. */
import type { Address } from "../../../runtime/src/index.ts";
import { describe, log, SharedTable } from "../../../runtime/src/internal.ts";
import { applicationPhase } from "../../../supervisor/src/index.ts";
import { refreshAll, refreshExpired } from "../monitor/refresh.ts";
import { ownEntry, type ProbeResult, type View, viewOf } from "../monitor/view.ts";
import { capped, reaches, type Status, type Verdict } from "../status.ts";
import { infoOf } from "./info.ts";
import { metricsText } from "./metrics.ts";

/** What a request asks. This and `Finding` pass between the workers of `node:cluster` as JSON. */
export interface Question {
  /** With none, every check. */
  probe?: string;
  /** One check of the probe. */
  check?: string;
  exclude?: string[];
  /** Runs every check first. */
  refresh?: boolean;
  /** The identity of the service that asks. */
  asker?: string;
}

export interface Finding {
  /** Undefined if there is no such probe or check. */
  result: Omit<ProbeResult, "onRequest"> | undefined;
  hasMonitor: boolean;
  /** Whether it is booting or draining, or fails only for want of first results. */
  isStartingOrStopping: boolean;
  version?: string;
  metadata?: Record<string, unknown>;
  /** How each of several workers stands. */
  workers?: { id: number; level?: Status; counted: boolean }[];
  /** The version of the shared tables, if this finding holds for as long as that does. */
  holdsAt?: number;
}

export interface Source {
  /** Answers at once unless it has to wait for something. */
  find(question: Question): Finding | Promise<Finding>;
  info(detailed: boolean): Promise<object>;
  metrics(): Promise<string>;
}

/** A monitor of this program. */
export class LocalSource implements Source {
  readonly #health: Address;
  readonly #maxWait: number | undefined;
  /** Reports blocked threads, which fail `live`. Only `healthServer` supplies it, since it has a thread of its own. */
  readonly #threads: (() => Verdict | undefined) | undefined;
  #hasWarned = false;

  constructor(health: Address, maxWait: number | undefined, threads?: () => Verdict | undefined) {
    this.#health = health;
    this.#maxWait = maxWait;
    this.#threads = threads;
  }

  find(question: Question): Finding | Promise<Finding> {
    const view = viewOf(this.#health);
    const waiting =
      view &&
      (question.refresh
        ? refreshAll(view, this.#maxWait)
        : refreshExpired(view, read(view, question), this.#maxWait));
    return waiting ? waiting.then(() => this.#findNow(question)) : this.#findNow(question);
  }

  info(detailed: boolean): Promise<object> {
    return infoOf(viewOf(this.#health), detailed);
  }

  metrics(): Promise<string> {
    return metricsText(viewOf(this.#health));
  }

  #findNow(question: Question): Finding {
    // Read the version first, so that a change during the lookups invalidates the cached reply.
    const version = SharedTable.version;
    const view = viewOf(this.#health);
    const { probe, check } = question;
    const isLive = probe === "live";
    let whole = view ? read(view, question) : this.#withoutMonitor(isLive);
    const threads = isLive ? this.#threads?.() : undefined;
    if (threads !== undefined) whole = failing(whole, "threads", threads);
    const isKnown = view === undefined || probe === undefined || view.hasProbe(probe);
    const result = check === undefined || view === undefined ? whole : only(whole, check);
    const phase = applicationPhase();
    const lasts = view?.expires === false && whole.onRequest.length === 0 && !(isLive && this.#threads);
    return {
      result: isKnown ? result : undefined,
      hasMonitor: view !== undefined,
      isStartingOrStopping:
        phase === "booting" ||
        phase === "draining" ||
        view?.isDraining === true ||
        isOnlyPending(result, view),
      version: view?.published.version,
      metadata: view?.published.metadata,
      holdsAt: lasts ? version : undefined,
    };
  }

  /**
   * With no monitor every probe fails, except `live` while the application drains: the monitor was then stopped on
   * purpose, which is no reason to kill the program.
   */
  #withoutMonitor(isLive: boolean): ProbeResult {
    if (isLive && applicationPhase() === "draining") return EMPTY;
    if (isLive && !this.#hasWarned) {
      this.#hasWarned = true;
      log(
        "warn",
        { health: this.#health },
        `Liveness fails, as no health monitor is running as ${describe(this.#health)}`,
      );
    }
    return failing(EMPTY, "monitor", { status: "outage", message: "The health monitor is not running" });
  }
}

function read(view: View, { probe, check, exclude, asker }: Question): ProbeResult {
  if (probe === undefined) {
    const checksOfAsker = view.published.entries.filter(
      ({ source }) => asker !== undefined && source === asker,
    );
    return view.read(undefined, [...(exclude ?? []), ...checksOfAsker.map(({ name }) => name)]);
  }
  const result = view.read(probe, exclude);
  if (check === undefined) return result;
  return {
    ...result,
    onRequest: result.onRequest.filter(
      ({ name }) => `${name}/`.startsWith(`${check}/`) || check.startsWith(`${name}/`),
    ),
  };
}

function only({ snapshot, failAt }: ProbeResult, check: string): Finding["result"] {
  if (!Object.hasOwn(snapshot.checks, check)) return undefined;
  const state = snapshot.checks[check];
  const { status } = state;
  return { failAt, passes: !reaches(status, failAt), snapshot: { status, checks: { [check]: state } } };
}

/** Whether a probe fails, before `ready` has ever passed, while no check in it has itself found a failure. */
function isOnlyPending(result: Finding["result"], view: View | undefined): boolean {
  if (result?.passes !== false || view?.published.started !== false) return false;
  const { snapshot, failAt } = result;
  const states = Object.values(snapshot.checks);
  return (
    states.some(({ reason }) => reason === "pending") &&
    !states.some(
      ({ status, urgency, failures, reason }) =>
        (failures > 0 || reason === "stale") && reaches(capped(status, urgency), failAt),
    )
  );
}

export const EMPTY: ProbeResult = {
  snapshot: { status: "ok", checks: {} },
  passes: true,
  failAt: "outage",
  onRequest: [],
};

export function failing(result: ProbeResult, name: string, verdict: Verdict): ProbeResult {
  const checks = { ...result.snapshot.checks, [name]: ownEntry(name, verdict).state };
  return { ...result, passes: false, snapshot: { status: "outage", checks } };
}
