/** The health routes, independent of any kind of server. */
import { randomUUID } from "node:crypto";
import type { Address } from "../../../runtime/src/index.ts";
import { copyOrError, describe, log, rules, SharedTable } from "../../../runtime/src/internal.ts";
import { allowsDetails, type HttpOptions, type Incoming, type Route, routesOf } from "./options.ts";
import { healthJson, probeText, shortJson, withoutDetails } from "./render.ts";
import { type Finding, LocalSource, type Source } from "./source.ts";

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

export function adoptIdentity(other: string): void {
  identities.set("", other);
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
  readonly #source: Source;
  readonly #options: HttpOptions;
  readonly #routes: Map<string, Route>;
  readonly #pass: Reply;
  readonly #failCode: number;
  #passed = { target: "", version: Number.NaN };

  /** The options have been checked one by one. */
  constructor(caller: string, health: Address, options: HttpOptions, source?: Source) {
    rules.checkArgument(caller, "health", health, rules.address);
    this.#source = source ?? new LocalSource(health, options.maxWait);
    this.#options = options;
    this.#routes = routesOf(caller, options);
    this.#pass = reply(options.codes?.pass ?? 200, TEXT, options.bodies?.pass ?? "ok");
    this.#failCode = options.codes?.fail ?? 503;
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
    const { route, query, check } = match;
    const { details, indent } = this.#options;
    if (route.kind === "info") {
      const info = this.#source.info(allowsDetails(details, request));
      return info.then((body) => reply(200, "application/json", JSON.stringify(body, undefined, indent)));
    }
    if (route.kind === "metrics")
      return this.#source.metrics().then((text) => reply(200, "text/plain; version=0.0.4", text));
    const exclude = query?.getAll("exclude");
    const found = this.#source.find(
      route.kind === "probe"
        ? { probe: route.probe, check, exclude }
        : {
            exclude,
            refresh: query?.has("refresh") && allowsDetails(details, request),
            asker: request.header(IDENTITY_HEADER),
          },
    );
    return found instanceof Promise
      ? found.then((finding) => this.#render(finding, match, request))
      : this.#render(found, match, request);
  }

  #render(finding: Finding, { route, query, bare }: Match, request: Incoming): Reply {
    const { result, holdsAt } = finding;
    if (result === undefined) return NOT_FOUND;
    if (route.kind !== "probe") return this.#json(finding, result, query, request);
    const { passes, snapshot, failAt } = result;
    const verbose = query?.has("verbose");
    if (passes && !verbose) {
      if (bare !== undefined && holdsAt !== undefined) this.#passed = { target: bare, version: holdsAt };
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
    { version, metadata, workers, hasMonitor }: Finding,
    result: NonNullable<Finding["result"]>,
    query: URLSearchParams | undefined,
    request: Incoming,
  ): Reply {
    const { details, format, indent } = this.#options;
    const detailed = allowsDetails(details, request);
    const { status, checks } = result.snapshot;
    const snapshot = detailed ? { status, checks } : withoutDetails(result.snapshot);
    const about = { version, metadata: detailed ? metadata : undefined, workers };
    const custom = query?.get("type") === "short" ? shortJson(snapshot, result.failAt) : format?.(snapshot);
    const body = JSON.stringify(custom ?? healthJson(snapshot, result.failAt, about), undefined, indent);
    const answer = reply(
      result.passes ? this.#pass.code : this.#failCode,
      custom ? "application/json" : "application/health+json",
      body,
    );
    if (hasMonitor && request.header(IDENTITY_HEADER) !== undefined)
      answer.headers[IDENTITY_HEADER] = identity();
    return answer;
  }

  /** A user's formatter threw. That must not read as healthy, nor show what it threw. */
  #broken(error: unknown): Reply {
    log("error", { reason: copyOrError(error) }, `A health route failed: ${describe(error)}`);
    return reply(this.#failCode, TEXT, "the health route failed\n");
  }
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
