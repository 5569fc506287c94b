import { rules } from "../../../runtime/src/internal.ts";
import { verdict } from "../status.ts";
import type { CheckFn } from "../types.ts";
import { checkedApart, checkHeaders, checkUrl, readUpTo, request } from "./fetching.ts";

/** For `checks.http`. */
export interface HttpCheckOptions {
  /** Default "GET". */
  method?: string;
  /** Sent with each request. They may include `Host`. */
  headers?: Record<string, string>;
  /** Sent afresh on each run. */
  body?: string | Uint8Array;
  /** The code that must come back. Default: any under 400. Redirects are not followed. */
  status?: number;
  /** What the body must contain, or match. */
  text?: string | RegExp;
  /** How much of the body is searched. Default 1 MiB. */
  maxBytes?: number;
}

/** Passes if a URL answers as expected. Credentials in the URL are sent as basic authentication. */
export function http(url: string | URL, options: HttpCheckOptions = {}): CheckFn {
  const target = checkUrl("checks.http", url);
  rules.checkOptions("checks.http", options, {
    method: rules.rule(
      'a method, such as "GET"',
      (value) => typeof value === "string" && /^[\w-]+$/.test(value),
    ),
    headers: checkedApart,
    body: rules.rule(
      "a string or bytes",
      (value) => typeof value === "string" || value instanceof Uint8Array,
    ),
    status: rules.integer(100, 599),
    text: rules.rule("a string or a RegExp", (value) => typeof value === "string" || value instanceof RegExp),
    maxBytes: rules.integer(1),
  });
  const {
    body,
    method = body === undefined ? "GET" : "POST",
    status,
    text: wanted,
    maxBytes = 2 ** 20,
  } = options;
  const headers = checkHeaders("checks.http", options.headers);
  const isIn = (text: string) =>
    typeof wanted === "string" ? text.includes(wanted) : text.search(wanted ?? "") >= 0;
  // A pattern that looks at what follows it could match the start of a body and not the whole.
  const needsWhole = wanted instanceof RegExp && /\$|\(\?!|\\b/i.test(wanted.source);
  return async ({ signal }) => {
    const response = await request(target, { method, headers, body }, signal);
    const code = response.statusCode as number;
    const data = { code };
    if (status === undefined ? code >= 400 : code !== status)
      return verdict("outage", `It answered ${code}`, data);
    if (wanted === undefined) return data;
    const { text } = await readUpTo(response, maxBytes, (start) => !needsWhole && isIn(start));
    return isIn(text) ? data : verdict("outage", `Its body lacks ${wanted}`, data);
  };
}
