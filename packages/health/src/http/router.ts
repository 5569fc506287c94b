/** The health routes, independent of any kind of server. */
import { randomUUID } from "node:crypto";
import { hostname } from "node:os";
import type { Address } from "../../../runtime/src/index.ts";
import {
  copyOrError,
  describe,
  log,
  rules,
  SharedTable,
  totalProcesses,
} from "../../../runtime/src/internal.ts";
import { applicationPhase } from "../../../supervisor/src/index.ts";
import { refreshAll, refreshExpired } from "../monitor/refresh.ts";
import { ownEntry, type ProbeResult, type View, viewOf } from "../monitor/view.ts";
import { reaches, type Verdict } from "../status.ts";
import { metricsText, recentStats } from "./metrics.ts";
import { allowsDetails, type HttpOptions, type Incoming, type Route, routesOf } from "./options.ts";
import { healthJson, probeText, shortJson, withoutDetails } from "./render.ts";

export interface Reply {
  code: number;
  headers: Record<string, string>;
  body: string;
}

/** A route, and below a probe's path the check that is asked for. */
export interface Match {
  route: Route;
  check?: string;
  query?: URLSearchParams;
  /** The request's target, if that is the route's path and nothing more. */
  bare?: string;
}

/**
 * Lets two services that check each other detect that. Each then leaves its check of the other out of its answer
 * to the other.
 */
export const IDENTITY_HEADER = "hornbeam-health-id";

const identities = new SharedTable("health-id");

/** The same on every thread of this program. */
export function identity(): string {
  return identities.get("") ?? (identities.update("", (known) => known ?? randomUUID()) as string);
}

const TEXT = "text/plain; charset=utf-8";

function reply(code: number, type: string, body: string): Reply {
  const headers = {
    "content-type": type,
    "content-length": String(Buffer.byteLength(body)),
    "cache-control": "no-store",
  };
  return { code, headers, body };
}

export const NOT_FOUND: Reply = reply(404, TEXT, "not found\n");
export const NOT_ALLOWED: Reply = reply(405, TEXT, "method not allowed\n");
NOT_ALLOWED.headers.allow = "GET, HEAD";

export class Router {
  readonly #health: Address;
  #hasWarned = false;
  readonly #options: HttpOptions;
  readonly #routes: Map<string, Route>;
  readonly #pass: Reply;
  readonly #failCode: number;
  #passed = { target: "", version: Number.NaN };
  /** Reports blocked threads, which fail `live`. Only `healthServer` supplies it, since it has a thread of its own. */
  readonly #threads: (() => Verdict | undefined) | undefined;

  /** The options have been checked one by one. */
  constructor(caller: string, health: Address, options: HttpOptions, threads?: () => Verdict | undefined) {
    rules.checkArgument(caller, "health", health, rules.address);
    this.#health = health;
    this.#options = options;
    this.#routes = routesOf(caller, options);
    this.#pass = reply(options.codes?.pass ?? 200, TEXT, options.bodies?.pass ?? "ok");
    this.#failCode = options.codes?.fail ?? 503;
    this.#threads = threads;
  }

  /**
   * The cached reply for a probe with no query that passed last time, if no shared table has changed since. Most
   * probes end here.
   */
  cachedReply(target: string | undefined): Reply | undefined {
    return target === this.#passed.target && SharedTable.version === this.#passed.version
      ? this.#pass
      : undefined;
  }

  /** Takes a request's path and query. Undefined if it is not ours. */
  match(target: string): Match | undefined {
    const exact = this.#routes.get(target);
    if (exact !== undefined) return { route: exact, bare: target };
    const mark = target.indexOf("?");
    const path = mark < 0 ? target : target.slice(0, mark);
    for (const [base, route] of this.#routes) {
      const below = route.kind === "probe" && path.startsWith(base) && path[base.length] === "/";
      if (path !== base && !below) continue;
      const query = mark < 0 ? undefined : new URLSearchParams(target.slice(mark));
      return { route, query, check: (below && decoded(path.slice(base.length + 1))) || undefined };
    }
    return undefined;
  }

  /** Answers at once unless a check has to run. Never throws or rejects. */
  answer(match: Match, request: Incoming): Reply | Promise<Reply> {
    try {
      const pending = this.#answer(match, request);
      return pending instanceof Promise ? pending.catch((error) => this.#broken(error)) : pending;
    } catch (error) {
      return this.#broken(error);
    }
  }

  #answer(match: Match, request: Incoming): Reply | Promise<Reply> {
    const { route, query } = match;
    const view = viewOf(this.#health);
    if (route.kind === "info") return this.#info(view, request);
    if (route.kind === "metrics")
      return metricsText(view).then((text) => reply(200, "text/plain; version=0.0.4", text));
    const refresh =
      route.kind === "health" && query?.has("refresh") && allowsDetails(this.#options.details, request);
    const waiting =
      view && (refresh ? refreshAll(view) : refreshExpired(view, this.#read(view, match, request)));
    return waiting ? waiting.then(() => this.#render(match, request)) : this.#render(match, request);
  }

  #read(view: View, { route, query, check }: Match, request: Incoming): ProbeResult {
    const without = query?.getAll("exclude");
    if (route.kind === "probe") {
      const result = view.read(route.probe, without);
      if (check === undefined) return result;
      return {
        ...result,
        onRequest: result.onRequest.filter(
          ({ name }) => `${name}/`.startsWith(`${check}/`) || check.startsWith(`${name}/`),
        ),
      };
    }
    const asker = request.header(IDENTITY_HEADER);
    const checksOfAsker = view.published.entries.filter(
      ({ source }) => asker !== undefined && source === asker,
    );
    return view.read(undefined, [...(without ?? []), ...checksOfAsker.map(({ name }) => name)]);
  }

  #render(match: Match, request: Incoming): Reply {
    // Read the version first, so that a change during the lookups invalidates the cached reply.
    const version = SharedTable.version;
    const view = viewOf(this.#health);
    const { route, check, query, bare } = match;
    const isLive = route.kind === "probe" && route.probe === "live";
    if (view !== undefined && route.kind === "probe" && !view.hasProbe(route.probe)) return NOT_FOUND;
    let result = view ? this.#read(view, match, request) : this.#withoutMonitor(isLive);
    const threads = isLive ? this.#threads?.() : undefined;
    if (threads !== undefined) result = failing(result, "threads", threads);
    if (route.kind !== "probe") return this.#json(view, result, query, request);
    if (check !== undefined && view !== undefined) {
      if (!Object.hasOwn(result.snapshot.checks, check)) return NOT_FOUND;
      const state = result.snapshot.checks[check];
      result = {
        ...result,
        passes: !reaches(state.status, result.failAt),
        snapshot: { status: state.status, checks: { [check]: state } },
      };
    }
    const { passes, snapshot, failAt } = result;
    const verbose = query?.has("verbose");
    if (passes && !verbose) {
      const lasts = view?.expires === false && result.onRequest.length === 0 && !(isLive && this.#threads);
      if (bare !== undefined && lasts) this.#passed = { target: bare, version };
      return this.#pass;
    }
    const fixed = verbose ? undefined : this.#options.bodies?.fail;
    const shown = allowsDetails(this.#options.details, request) ? snapshot : withoutDetails(snapshot);
    return reply(
      passes ? this.#pass.code : this.#failCode,
      TEXT,
      fixed ?? probeText(route.title, shown, failAt, passes),
    );
  }

  #json(
    view: View | undefined,
    result: ProbeResult,
    query: URLSearchParams | undefined,
    request: Incoming,
  ): Reply {
    const { details, format, indent } = this.#options;
    const detailed = allowsDetails(details, request);
    const snapshot = detailed ? result.snapshot : withoutDetails(result.snapshot);
    const about = {
      version: view?.published.version,
      metadata: detailed ? view?.published.metadata : undefined,
    };
    const custom = query?.get("type") === "short" ? shortJson(snapshot, result.failAt) : format?.(snapshot);
    const body = JSON.stringify(custom ?? healthJson(snapshot, result, about), undefined, indent);
    const answer = reply(
      result.passes ? this.#pass.code : this.#failCode,
      custom ? "application/json" : "application/health+json",
      body,
    );
    if (view !== undefined && request.header(IDENTITY_HEADER) !== undefined)
      answer.headers[IDENTITY_HEADER] = identity();
    return answer;
  }

  async #info(view: View | undefined, request: Incoming): Promise<Reply> {
    const { schedulers, taskThreads } = (await recentStats()) ?? {};
    const info = {
      version: view?.published.version,
      host: hostname(),
      uptime: process.uptime(),
      runtime: {
        node: process.version,
        rss: process.memoryUsage.rss(),
        processes: totalProcesses(),
        schedulers,
        taskThreads,
      },
      metadata: allowsDetails(this.#options.details, request) ? view?.published.metadata : undefined,
    };
    return reply(200, "application/json", JSON.stringify(info, undefined, this.#options.indent));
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

  /** A user's formatter threw. That must not read as healthy, nor show what it threw. */
  #broken(error: unknown): Reply {
    log("error", { reason: copyOrError(error) }, `A health route failed: ${describe(error)}`);
    return reply(this.#failCode, TEXT, "the health route failed\n");
  }
}

const EMPTY: ProbeResult = {
  snapshot: { status: "ok", checks: {} },
  passes: true,
  failAt: "outage",
  onRequest: [],
};

function failing(result: ProbeResult, name: string, verdict: Verdict): ProbeResult {
  const checks = { ...result.snapshot.checks, [name]: ownEntry(name, verdict).state };
  return { ...result, passes: false, snapshot: { status: "outage", checks } };
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
