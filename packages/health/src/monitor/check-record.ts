/** One check's history, and the thresholds that turn its results into a status. */
import { clock } from "../../../runtime/src/internal.ts";
import type { CheckChange, CheckOptions, CheckState } from "../types.ts";
import type { CheckConfig } from "./options.ts";
import type { Result } from "./result.ts";
import type { SavedCheck } from "./saved.ts";
import type { Entry } from "./view.ts";

const DEFAULT_REQUEST_TTL = 1000;

export class CheckRecord {
  readonly name: string;
  readonly parent: string | undefined;
  readonly options: CheckOptions;
  state: CheckState;
  /** When its result lapses, by `clock`. An on-request check then runs again, and a pushed one is stale. */
  expires: number | undefined;
  /**
   * `failAfter` applies only when "up": in "pending", showing a failure as "minor" could improve the status of a
   * check that has never passed. "failed" waits for `recoverAfter`.
   */
  #phase: "pending" | "up" | "failed";
  #result: Result;
  #passes = 0;
  #failureStreak: { failures: number; since: number } | undefined;

  constructor({ name, parent, options }: CheckConfig, saved: SavedCheck | undefined) {
    this.name = name;
    this.parent = parent;
    this.options = options;
    const onlyGroups = options.run === undefined && options.children !== undefined;
    const { initial = onlyGroups ? "ok" : "outage" } = options;
    const restored = onlyGroups ? undefined : saved;
    this.#result = restored?.result ?? { status: initial };
    this.#phase = this.#result.status === "ok" ? "up" : "pending";
    this.state = this.#stateOf(this.#result, {
      failures: 0,
      runs: 0,
      ...(!restored && !onlyGroups && { reason: "pending" }),
      ...restored?.history,
    });
    const { failures, firstFailure } = this.state;
    if (firstFailure !== undefined && this.#phase !== "up")
      this.#failureStreak = { failures, since: clock() - Math.max(0, Date.now() - firstFailure) };
    if (this.isOnRequest) this.expires = 0;
    else if (restored && options.run === undefined && options.ttl !== undefined)
      this.expires = clock() + options.ttl;
  }

  get isOnRequest(): boolean {
    return this.options.every === "request";
  }

  /** Takes a result. `ttl` overrides the check's own. */
  record(result: Result, duration: number | undefined, ttl: number | undefined): CheckChange {
    const { state: before, options } = this;
    const now = Date.now();
    const lifetime = this.isOnRequest
      ? (options.ttl ?? DEFAULT_REQUEST_TTL)
      : (ttl ?? (options.run ? undefined : options.ttl));
    this.expires = lifetime === undefined || lifetime === Infinity ? undefined : clock() + lifetime;
    const recovered = result.status === "ok" ? this.#pass(result, duration) : this.#fail(result);
    const passed = result.status === "ok";
    this.state = this.#stateOf(this.#result, {
      failures: passed ? 0 : before.failures + 1,
      runs: before.runs + 1,
      duration,
      lastRun: now,
      lastSuccess: passed ? now : before.lastSuccess,
      firstFailure: this.#failureStreak && (before.firstFailure ?? now),
    });
    return { name: this.name, now: this.state, before, ...(recovered && { recovered }) };
  }

  /** Its pushed result has lapsed. */
  goStale(): CheckChange {
    const before = this.state;
    this.expires = undefined;
    this.#phase = "failed";
    this.#passes = 0;
    this.#failureStreak ??= { failures: 0, since: clock() };
    this.#result = { status: "outage" };
    this.state = staleState(before);
    return { name: this.name, now: this.state, before };
  }

  /** What is published: the check, then the parts that its verdict named. */
  entries(): Entry[] {
    const { name, parent, state, expires, isOnRequest: onRequest } = this;
    return [
      { name, parent, state, expires, onRequest, source: this.#result.source },
      ...partsOf(name, this.#result, state),
    ];
  }

  #pass(result: Result, duration = 0): CheckChange["recovered"] {
    const { recoverAfter = 1, slowAfter = Infinity } = this.options;
    if (this.#phase === "failed" && ++this.#passes < recoverAfter) return undefined;
    const streak = this.#failureStreak;
    this.#phase = "up";
    this.#failureStreak = undefined;
    this.#result =
      duration > slowAfter
        ? { ...result, status: "minor", message: `It took ${Math.round(duration)} ms` }
        : result;
    return streak && { failures: streak.failures, ms: clock() - streak.since };
  }

  #fail(result: Result): undefined {
    const { count = 1, ms = 0 } = this.options.failAfter ?? {};
    this.#passes = 0;
    this.#failureStreak ??= { failures: 0, since: clock() };
    this.#failureStreak.failures++;
    const tolerated =
      this.#phase === "up" &&
      (this.#failureStreak.failures < count || clock() - this.#failureStreak.since < ms);
    if (!tolerated) this.#phase = "failed";
    this.#result = tolerated ? { ...result, status: "minor" } : result;
  }

  #stateOf({ status, message, data, reason }: Result, history: Partial<CheckState>): CheckState {
    const { urgency = "required", description, documentationUrl } = this.options;
    const fields = { status, message, data, reason, urgency, description, documentationUrl, ...history };
    return Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined)) as never;
  }
}

export function staleState({ message: _, data: __, ...state }: CheckState): CheckState {
  return { ...state, status: "outage", reason: "stale" };
}

/**
 * Parts have the urgency "none", because their check's own verdict, with its thresholds, already takes them into
 * account.
 */
function partsOf(parent: string, { children = {} }: Result, { runs, lastRun }: CheckState): Entry[] {
  return Object.entries(children).flatMap(([key, part]) => {
    const { status, message, data } = part;
    const name = `${parent}/${key}`;
    const state: CheckState = {
      status,
      message,
      data,
      urgency: "none",
      failures: status === "ok" ? 0 : 1,
      runs,
      lastRun,
    };
    return [{ name, parent, state }, ...partsOf(name, part, state)];
  });
}
