/** How other libraries and services say what their health is. */
import { type Status, statusRule, worst } from "../status.ts";

const WORDS: Record<Status, string> = {
  ok: "ok okay pass passed passing up healthy green good success successful alive live ready running serving available operational true",
  minor: "minor warn warning warnings degraded yellow partial partiallyavailable degradedperformance",
  major: "major partialoutage",
  outage:
    "outage fail failed failing failure down error err unhealthy red critical fatal dead ko unavailable serviceunavailable " +
    "notok notready notserving outofservice shuttingdown majoroutage timeout timeoutduringhealthcheck false",
};

const BY_WORD = new Map(
  Object.entries(WORDS).flatMap(([status, words]) =>
    words.split(" ").map((word) => [word, status as Status]),
  ),
);

/** From a word in any case and spacing, or a boolean. */
export function statusNamed(value: unknown): Status | undefined {
  if (typeof value !== "string" && typeof value !== "boolean") return undefined;
  return BY_WORD.get(
    String(value)
      .toLowerCase()
      .replace(/[\s_-]/g, ""),
  );
}

/** The worst that a report says of itself. Undefined if it says nothing that is understood. */
export function statusIn(report: Record<string, unknown>): Status | undefined {
  const { level, status, condition, ok, healthy } = report;
  if (statusRule.test(level)) return level as Status;
  const flags = [ok, healthy].filter((flag) => typeof flag === "boolean");
  const said = [status, condition, ...flags].flatMap((value) => statusNamed(value) ?? []);
  return said.length === 0 ? undefined : said.reduce(worst);
}
