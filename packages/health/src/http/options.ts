import { createHash, timingSafeEqual } from "node:crypto";
import { describe, failure, rules } from "../../../runtime/src/internal.ts";
import type { Snapshot } from "../types.ts";

/** Where the routes are. `false` leaves one out. */
export interface Paths {
  /** Default "/livez". */
  live?: string | false;
  /** Default "/readyz". */
  ready?: string | false;
  /** Default "/startupz". */
  startup?: string | false;
  /** Default "/healthz". */
  health?: string | false;
  /** Default "/infoz", once `info` is on. */
  info?: string | false;
  /** Default "/metrics", once `metrics` is on. */
  metrics?: string | false;
}

/** How the health routes answer. */
export interface HttpOptions {
  /** Who may see messages, data and metadata: everyone, bearers of a token, or whom a function allows. Default: no one. */
  details?: boolean | { token: string } | ((request: { headers: Headers; url: URL }) => boolean);
  /** Put before every path. */
  prefix?: string;
  /** Moves routes, or leaves them out. */
  paths?: Paths;
  /** Routes for probes of your own: a path for each probe's name. */
  probes?: Record<string, string>;
  /** Serves /infoz. */
  info?: boolean;
  /** Serves /metrics, for Prometheus. */
  metrics?: boolean;
  /** Default 200 and 503. */
  codes?: { pass?: number; fail?: number };
  /** A probe's text, unless `?verbose`. Default "ok", and a list of the checks. */
  bodies?: { pass?: string; fail?: string };
  /** How long a request waits for on-request checks, before it is answered from their last results. Default 800. */
  maxWait?: number;
  /** Spaces to indent JSON by. Default 0. */
  indent?: number;
  /** Makes the JSON of /healthz. Its snapshot has messages and data only if `details` allows them. */
  format?: (snapshot: Snapshot) => unknown;
}

export type Route = { kind: "probe"; probe: string; title: string } | { kind: "health" | "info" | "metrics" };

const path = rules.rule('a path such as "/livez", with no space, query or final slash', (value) =>
  /^(?:\/[^\s/?#]+)+$/.test(String(value)),
);
const pathOrOff = rules.either(
  path,
  rules.rule("false", (value) => value === false),
);
const code = rules.integer(200, 599);
const body = rules.rule("a string", (value) => typeof value === "string");

export const tokenOrBoolean: rules.Rule = rules.either(
  rules.boolean,
  rules.rule(
    "{ token }, with a token that is not empty",
    (value) => rules.isRecord(value) && rules.text.test(value.token),
  ),
);

const DEFAULT_PATHS = {
  live: "/livez",
  ready: "/readyz",
  startup: "/startupz",
  health: "/healthz",
  info: "/infoz",
  metrics: "/metrics",
};

export const HTTP_OPTIONS: rules.Rules = {
  details: rules.either(tokenOrBoolean, rules.callback),
  prefix: path,
  paths: rules.shape(Object.fromEntries(Object.keys(DEFAULT_PATHS).map((key) => [key, pathOrOff]))),
  probes: rules.rule(
    "an object of paths",
    (value) => rules.isRecord(value) && Object.values(value).every(path.test),
  ),
  info: rules.boolean,
  metrics: rules.boolean,
  codes: rules.shape({ pass: code, fail: code }),
  bodies: rules.shape({ pass: body, fail: body }),
  maxWait: rules.duration,
  indent: rules.integer(0, 10),
  format: rules.callback,
};

/** The routes by path. Throws if one would hide another. */
export function routesOf(
  caller: string,
  { prefix = "", paths = {}, probes = {}, ...options }: HttpOptions,
): Map<string, Route> {
  const listed: [string, Route][] = [];
  for (const [key, fallback] of Object.entries(DEFAULT_PATHS) as [keyof Paths, string][]) {
    const optional = key === "info" || key === "metrics";
    const where = paths[key] ?? (!optional || options[key] ? fallback : false);
    if (where === false) continue;
    listed.push([
      where,
      optional || key === "health" ? { kind: key } : { kind: "probe", probe: key, title: `${key}z` },
    ]);
  }
  for (const [probe, where] of Object.entries(probes))
    listed.push([where, { kind: "probe", probe, title: probe }]);
  for (const [index, [where, route]] of listed.entries()) {
    // A probe also owns the paths below its own, as in /readyz/NAME.
    const hidden = listed.find(
      ([other], at) =>
        at !== index && (other === where || (route.kind === "probe" && other.startsWith(`${where}/`))),
    );
    if (hidden)
      throw failure(
        "invalid_option",
        `${caller}: the paths ${describe(where)} and ${describe(hidden[0])} clash; move one`,
      );
  }
  return new Map(listed.map(([where, route]) => [prefix + where, route]));
}

/** What the routes need of a request, whatever kind of server it came to. */
export interface Incoming {
  header(name: string): string | undefined;
  /** Made only if a `details` function asks. */
  describe(): { headers: Headers; url: URL };
}

export function allowsDetails(details: HttpOptions["details"], request: Incoming): boolean {
  if (typeof details === "object") {
    // Digests are all the same length, so the time that the comparison takes reveals nothing about the token.
    const digest = (text: string) => createHash("sha256").update(text).digest();
    const offered = request.header("authorization")?.match(/^bearer +(.+)$/i)?.[1] ?? "";
    return timingSafeEqual(digest(offered), digest(details.token));
  }
  try {
    // Require exactly `true`: an async function returns a promise, which is truthy and would let everyone in.
    return (typeof details === "function" ? details(request.describe()) : details) === true;
  } catch {
    return false;
  }
}
