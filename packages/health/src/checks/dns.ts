import { Resolver } from "node:dns/promises";
import { readFileSync } from "node:fs";
import { hostname } from "node:os";
import { rules } from "../../../runtime/src/internal.ts";
import { verdict } from "../status.ts";
import type { CheckFn } from "../types.ts";
import { sharedLookup } from "./lookup.ts";

/** Short enough that a run has time to ask again, or to ask the next server. */
const RETRY = { timeout: 1000, tries: 4 };

/**
 * Passes if a name has at least `min` (1) records of a `type` ("A"). Short names are tried in the system's search
 * domains. `servers` replaces the system's.
 */
export function dns(
  name: string,
  options: { type?: string; min?: number; servers?: readonly string[] } = {},
): CheckFn {
  rules.checkArgument("checks.dns", "name", name, rules.text);
  rules.checkOptions("checks.dns", options, {
    type: rules.oneOf("A", "AAAA", "CAA", "CNAME", "MX", "NAPTR", "NS", "PTR", "SRV", "TXT"),
    min: rules.integer(1),
    servers: rules.rule('an array of IP addresses, such as ["192.0.2.1", "192.0.2.2:5353"]', areServers),
  });
  const { type = "A", min = 1, servers } = options;
  const asConnectionsDo = servers === undefined && (type === "A" || type === "AAAA");
  return async ({ signal }) => {
    const records = await (asConnectionsDo
      ? countAddresses(name, type === "A" ? 4 : 6, signal)
      : countRecords(name, type, servers, signal));
    return records >= min ? { records } : verdict("outage", `It has ${records} of the ${min} records needed`);
  };
}

function areServers(value: unknown): boolean {
  try {
    new Resolver().setServers(value as string[]);
    return true;
  } catch {
    return false;
  }
}

/** Through the system, which also knows its hosts file. */
function countAddresses(name: string, family: 4 | 6, signal: AbortSignal): Promise<number> {
  return new Promise((resolve, reject) => {
    sharedLookup(signal)(name, { family, all: true }, (error, found) => {
      if (error) reject(error);
      else resolve(new Set((found as { address: string }[]).map(({ address }) => address)).size);
    });
  });
}

async function countRecords(
  name: string,
  type: string,
  servers: readonly string[] | undefined,
  signal: AbortSignal,
): Promise<number> {
  const resolver = new Resolver(RETRY);
  if (servers !== undefined) resolver.setServers(servers);
  signal.addEventListener("abort", () => resolver.cancel(), { once: true });
  let failure: unknown;
  for (const candidate of candidatesFor(name)) {
    try {
      const { length } = (await resolver.resolve(candidate, type)) as unknown[];
      if (length > 0) return length;
    } catch (error) {
      signal.throwIfAborted();
      // The error for the name as it was given is the one that its author will recognise.
      if (candidate === name) failure = error;
    }
  }
  if (failure !== undefined) throw failure;
  return 0;
}

/** The full names to try, in the order of resolv.conf(5). Node's resolver tries only the name as given. */
function candidatesFor(name: string): string[] {
  if (name.endsWith(".")) return [name];
  const { LOCALDOMAIN, RES_OPTIONS = "" } = process.env;
  const text = resolverSettings().replace(/[#;].*/g, "");
  const last = (pattern: RegExp, within: string) => [...within.matchAll(pattern)].at(-1)?.[1];
  const search =
    LOCALDOMAIN ?? last(/^(?:search|domain)[ \t]+(.*)/gm, text) ?? hostname().replace(/^[^.]*\.?/, "");
  const ndots = Number(last(/\bndots:(\d+)/g, `${text} ${RES_OPTIONS}`) ?? 1);
  const searched = search
    .split(/\s+/)
    .filter((domain) => domain !== "" && domain !== ".")
    .map((domain) => `${name}.${domain}`);
  return name.split(".").length > ndots ? [name, ...searched] : [...searched, name];
}

function resolverSettings(): string {
  try {
    return readFileSync("/etc/resolv.conf", "utf8");
  } catch {
    return "";
  }
}
