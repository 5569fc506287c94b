/**
 * Snapshots that a program saved, and gives back as `restore`.
 *
 * 1. A snapshot with no `formatVersion` is of version 1.
 * 2. Readers ignore fields that they do not know, so adding one needs no new version. Changing one's meaning does.
 * 3. A later version is refused before the monitor starts. Its first `onChange`, where programs save, would
 *    otherwise replace what could not be read.
 */
import { describe, failure, rules } from "../../../runtime/src/internal.ts";
import { isVerdict, type Verdict } from "../status.ts";
import type { CheckState, Snapshot } from "../types.ts";
import { type Result, resultOf } from "./result.ts";

export const FORMAT_VERSION = 1;

const SNAPSHOT = rules.rule(
  "a snapshot, as Health.read gives",
  (value) => rules.isRecord(value) && rules.isRecord(value.checks),
);

/** `runs` is not among these: it counts from the monitor's start, as Prometheus expects of a counter. */
const HISTORY = ["failures", "duration", "lastRun", "lastSuccess", "firstFailure"] as const;
/** The latest time that a `Date` can hold. /healthz could not show a later one. */
const MAX_TIME = 8.64e15;

export interface SavedCheck {
  result: Result;
  history: Partial<CheckState>;
}

export function checkSaved(caller: string, saved: unknown): void {
  if (saved === undefined) return;
  // The version comes first, since a later one may have any shape.
  const { formatVersion = 1 } = rules.isRecord(saved) ? saved : {};
  rules.checkArgument(caller, "restore.formatVersion", formatVersion, rules.integer(1));
  if ((formatVersion as number) > FORMAT_VERSION) {
    throw failure(
      "invalid_option",
      `${caller}: restore is a snapshot of format version ${describe(formatVersion)}, and this Hornbeam reads up to version ${FORMAT_VERSION}. Upgrade Hornbeam, or move the saved snapshot aside and start without it.`,
    );
  }
  rules.checkArgument(caller, "restore", saved, SNAPSHOT);
}

/** What was saved of one check. `configured` has the name of every check that the monitor starts with. */
export function savedCheck(
  { checks }: Snapshot,
  name: string,
  configured: ReadonlySet<string>,
): SavedCheck | undefined {
  const state = Object.hasOwn(checks, name) ? checks[name] : undefined;
  if (!isVerdict(state)) return undefined;
  // A verdict's parts were saved beside their check, with its time and count, and the urgency "none".
  const parts = Object.entries(checks).filter(
    ([other, part]) =>
      other.startsWith(`${name}/`) &&
      !configured.has(other) &&
      isVerdict(part) &&
      part.urgency === "none" &&
      part.lastRun === state.lastRun &&
      ![...configured].some((child) => child.length > name.length && other.startsWith(`${child}/`)),
  );
  const history = HISTORY.map((key) => [key, state[key]] as const).filter(
    ([, value]) => typeof value === "number" && value >= 0 && value <= MAX_TIME,
  );
  const { reason } = state;
  return {
    result: resultOf(parts.length === 0 ? state : { ...state, children: nested(name, parts) }),
    history: {
      ...Object.fromEntries(history),
      ...((reason === "pending" || reason === "stale") && { reason }),
    },
  };
}

/** Turns parts named `parent/a` and `parent/a/b` back into the `children` of a verdict. */
function nested(parent: string, parts: [string, Verdict][]): Record<string, Verdict> {
  const below = parts.filter(([name]) => name.startsWith(`${parent}/`));
  const direct = below.filter(([name]) => !below.some(([other]) => name.startsWith(`${other}/`)));
  return Object.fromEntries(
    direct.map(([name, part]) => [name.slice(parent.length + 1), { ...part, children: nested(name, below) }]),
  );
}
