import { rules } from "../../../runtime/src/internal.ts";
import { IDENTITY_HEADER, identity } from "../http/router.ts";
import { MAX_CHILDREN, MAX_DEPTH } from "../monitor/result.ts";
import { capped, type Status, statusRule, type Verdict, verdict, worst } from "../status.ts";
import type { CheckFn } from "../types.ts";
import { headerRule, httpUrl, readUpTo, request } from "./fetching.ts";

const MAX_RESPONSE_BYTES = 256 * 1024;
const MAX_NAME_LENGTH = 200;

/** For `checks.remote`. */
export interface RemoteCheckOptions {
  /** Sent with each request. */
  headers?: Record<string, string>;
  /** Reports any failure of the other service as only "minor". */
  failuresAsWarnings?: boolean;
  /** A 404 is only "minor". */
  notFoundAsWarning?: boolean;
}

/**
 * Another service's health, with its checks shown as `name/child`. It reads `application/health+json` and similar
 * formats.
 */
export function remote(url: string | URL, options: RemoteCheckOptions = {}): CheckFn {
  rules.checkArgument("checks.remote", "url", url, httpUrl);
  rules.checkOptions("checks.remote", options, {
    headers: headerRule,
    failuresAsWarnings: rules.boolean,
    notFoundAsWarning: rules.boolean,
  });

  async function ask(signal: AbortSignal): Promise<Verdict & { source?: string }> {
    const headers = {
      accept: "application/health+json, application/json",
      ...options.headers,
      [IDENTITY_HEADER]: identity(),
    };
    const response = await request(url, { headers, signal });
    const { text, complete } = await readUpTo(response, MAX_RESPONSE_BYTES);
    if (response.status === 404 && options.notFoundAsWarning) return verdict("minor", "It answered 404");
    // Cut short, JSON that reports a failure would read as text, and text passes.
    if (!complete && /^\s*[{[]/.test(text))
      return verdict("outage", `Its answer is longer than ${MAX_RESPONSE_BYTES} bytes`);
    const body = parsed(text);
    const said = statusIn(body) ?? "ok";
    return {
      status: response.ok ? said : said === "ok" ? "outage" : worst(said, "major"),
      message: response.ok ? undefined : `It answered ${response.status}`,
      children: childrenIn(body),
      source: response.headers.get(IDENTITY_HEADER) ?? undefined,
    };
  }

  return async ({ signal }) => {
    if (!options.failuresAsWarnings) return ask(signal);
    const result = await ask(signal).catch((error) => verdict("outage", String(error?.message)));
    return { ...result, status: capped(result.status, "weak") };
  };
}

function parsed(text: string): Record<string, unknown> {
  try {
    return Object(JSON.parse(text));
  } catch {
    return {};
  }
}

function statusIn(report: Record<string, unknown>): Status | undefined {
  if (statusRule.test(report.level)) return report.level as Status;
  if (typeof report.status !== "string") return undefined;
  const word = report.status.toLowerCase();
  if (statusRule.test(word)) return word as Status;
  if (["pass", "up", "healthy"].includes(word)) return "ok";
  return ["warn", "degraded"].includes(word) ? "minor" : "outage";
}

/** Deep names are dropped: services that watch each other in a cycle would lengthen them for ever. */
function childrenIn({ checks, details }: Record<string, unknown>): Record<string, Verdict> {
  const listed = Object.entries([checks, details].find(rules.isRecord) ?? {});
  const kept = listed.filter(
    ([name]) => name.length <= MAX_NAME_LENGTH && name.split("/").length < MAX_DEPTH,
  );
  return Object.fromEntries(
    kept
      .slice(0, MAX_CHILDREN)
      .map(([name, reports]) => [name, verdictIn([reports].flat().filter(rules.isRecord))]),
  );
}

function verdictIn(reports: Record<string, unknown>[]): Verdict {
  const status = reports.map((report) => statusIn(report) ?? "ok").reduce(worst, "ok");
  const output = reports.find((report) => statusIn(report) === status)?.output;
  return verdict(status, typeof output === "string" ? output : undefined);
}
