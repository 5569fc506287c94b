import type { IncomingMessage } from "node:http";
import { rules } from "../../../runtime/src/internal.ts";
import { IDENTITY_HEADER, identity } from "../http/router.ts";
import { messageOf, without } from "../monitor/messages.ts";
import { capped, type Verdict, verdict, worst } from "../status.ts";
import type { CheckFn } from "../types.ts";
import {
  checkedApart,
  checkHeaders,
  checkUrl,
  credentialsOf,
  isHttp,
  readUpTo,
  request,
  secretsOf,
} from "./fetching.ts";
import { readReport } from "./report.ts";

const MAX_RESPONSE_BYTES = 256 * 1024;
/** Text that is longer than this, and is not JSON, is no status word. */
const MAX_WORD_LENGTH = 64;
const MAX_REDIRECTS = 20;
const REDIRECTS = [301, 302, 303, 307, 308];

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
  const target = checkUrl("checks.remote", url);
  rules.checkOptions("checks.remote", options, {
    headers: checkedApart,
    failuresAsWarnings: rules.boolean,
    notFoundAsWarning: rules.boolean,
  });
  const given = {
    accept: "application/health+json, application/json",
    ...credentialsOf(target),
    ...checkHeaders("checks.remote", options.headers),
  };
  const secrets = secretsOf(target, given);

  async function ask(signal: AbortSignal): Promise<Verdict & { source?: string }> {
    const { response, at } = await follow(target, { ...given, [IDENTITY_HEADER]: identity() }, signal);
    const code = response.statusCode as number;
    if (code === 404 && options.notFoundAsWarning) return verdict("minor", "It answered 404");
    const isJson = (text: string) => /^\s*[{[]/.test(text);
    const isProse = (text: string) => !isJson(text) && text.trim().length > MAX_WORD_LENGTH;
    const { text, complete } = await readUpTo(response, MAX_RESPONSE_BYTES, isProse);
    // Cut short, JSON that reports a failure would read as text, and text passes.
    if (!complete && isJson(text))
      return verdict("outage", `Its answer is longer than ${MAX_RESPONSE_BYTES} bytes`);
    const { status, message, children } = readReport(text, (quoted) => without(secrets, quoted));
    const source = response.headers[IDENTITY_HEADER] as string | undefined;
    if (code < 200 || code > 299) {
      const level = status === undefined || status === "ok" ? "outage" : worst(status, "major");
      return { status: level, message: `It answered ${code}`, children, source };
    }
    // A login page answers 200 too.
    const isSameRoute = routeOf(at) === routeOf(target) && !/^\s*</.test(text);
    if (status === undefined && at !== target && code !== 204 && !isSameRoute)
      return verdict("outage", `It redirected to ${at.origin}${at.pathname}, which is not a health report`);
    return { status: status ?? "ok", message, children, source };
  }

  return async ({ signal }) => {
    if (!options.failuresAsWarnings) return ask(signal);
    const result = await ask(signal).catch((error) => verdict("outage", messageOf(error)));
    return { ...result, status: capped(result.status, "weak") };
  };
}

function routeOf({ pathname }: URL): string {
  return pathname.replace(/\/$/, "");
}

async function follow(
  first: URL,
  given: Record<string, string>,
  signal: AbortSignal,
): Promise<{ response: IncomingMessage; at: URL }> {
  const { authorization: _, cookie: __, host: ___, "proxy-authorization": ____, ...forAnyone } = given;
  let at = first;
  for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
    const response = await request(at, { headers: at.origin === first.origin ? given : forAnyone }, signal);
    const { location } = response.headers;
    if (location === undefined || !REDIRECTS.includes(response.statusCode as number)) return { response, at };
    response.destroy();
    if (!URL.canParse(location, at.href) || !isHttp(new URL(location, at)))
      throw new Error("It redirected to something that is not an http or https URL");
    at = new URL(location, at);
  }
  throw new Error(`It redirected more than ${MAX_REDIRECTS} times`);
}
