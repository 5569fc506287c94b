/** Reads another service's health report, in any of the usual formats. */
import { describe, rules } from "../../../runtime/src/internal.ts";
import { MAX_CHILDREN, MAX_DEPTH } from "../monitor/result.ts";
import { statusIn, statusNamed } from "../monitor/spellings.ts";
import { type Status, type Verdict, verdict, worst } from "../status.ts";

const MAX_NAME_LENGTH = 200;

type Fields = Record<string, unknown>;
/** Applied to whatever is quoted from the report. */
type Censor = (text: string) => string;

/** It has no `status` if the text says nothing about health. */
export function readReport(text: string, censor: Censor): Partial<Verdict> {
  const body = parsed(text);
  if (!rules.isRecord(body)) return { status: statusNamed(body) };
  const children = childrenIn(body, censor);
  const own = ownVerdict(body, censor);
  if (own !== undefined) return { ...own, children };
  const parts = Object.values(children).map(({ status }) => status);
  const status = parts.reduce(worst, "ok");
  if (status !== "ok") return { status, children };
  return { message: "Its answer has no status that is understood, so only its HTTP code counts", children };
}

function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

function ownVerdict(report: Fields, censor: Censor): Verdict | undefined {
  const word = report.status;
  const status = statusIn(report) ?? statusOfCode(word);
  if (status !== undefined) return verdict(status, messageIn(report, censor));
  if (typeof word !== "string") return undefined;
  return verdict("outage", `Its status ${describe(censor(word))} is not understood`);
}

/** Some services repeat an HTTP code as their status. */
function statusOfCode(value: unknown): Status | undefined {
  if (!/^[245]\d\d$/.test(typeof value === "object" ? "" : String(value))) return undefined;
  return Number(value) < 400 ? "ok" : "outage";
}

function messageIn({ output, message, error }: Fields, censor: Censor): string | undefined {
  const text = [output, message, error].find((value) => typeof value === "string" && value);
  return text === undefined ? undefined : censor(text as string);
}

/** Deep names are dropped: services that watch each other in a cycle would lengthen them for ever. */
function childrenIn(report: Fields, censor: Censor): Record<string, Verdict> {
  const { failures, warnings, checks, components, entries, details } = report;
  const listed = (status: Status, map: unknown): [string, Verdict][] =>
    named(map).map(([name, why]) => [
      name,
      verdict(status, messageIn(rules.isRecord(why) ? why : { output: why }, censor)),
    ]);
  const parts = [checks, components, entries, details].map(named).find(({ length }) => length > 0) ?? [];
  const all: [string, Verdict][] = [
    ...listed("outage", failures),
    ...listed("minor", warnings),
    ...parts.map(([name, part]): [string, Verdict] => [name, verdictIn(part, censor)]),
  ];
  const kept = new Map<string, Verdict>();
  for (const [name, child] of all) {
    const fits = name.length <= MAX_NAME_LENGTH && name.split("/").length < MAX_DEPTH;
    if (fits && kept.size < MAX_CHILDREN && !kept.has(censor(name))) kept.set(censor(name), child);
  }
  return Object.fromEntries(kept);
}

/** From a map by name, or a list whose items have a `name`. */
function named(parts: unknown): [string, unknown][] {
  if (rules.isRecord(parts)) return Object.entries(parts);
  if (!Array.isArray(parts)) return [];
  return parts.filter((part) => typeof part?.name === "string").map((part) => [part.name, part]);
}

/** The worst of a part's reports, each an object or a bare word. */
function verdictIn(part: unknown, censor: Censor): Verdict {
  const verdicts = [part]
    .flat()
    .map((one) =>
      rules.isRecord(one)
        ? (ownVerdict(one, censor) ?? verdict("ok", messageIn(one, censor)))
        : verdict(statusNamed(one) ?? "ok"),
    );
  const status = verdicts.map((one) => one.status).reduce(worst, "ok");
  return verdicts.find((one) => one.status === status) ?? verdict("ok");
}
