import { rules } from "../../runtime/src/internal.ts";

/** From best to worst. */
export type Status = "ok" | "minor" | "major" | "outage";

/** Caps what a check adds to the whole: no cap, at "major", at "minor", or at "ok". */
export type Urgency = "required" | "strong" | "weak" | "none";

/** What a check found. */
export interface Verdict {
  /** Anything but "ok" is a failure. */
  readonly status: Status;
  /** For people. Endpoints show it only with `details`. */
  readonly message?: string;
  /** Anything that JSON can hold. Endpoints show it only with `details`. */
  readonly data?: unknown;
  /** Parts of what was checked, each shown as `check/part`. */
  readonly children?: Readonly<Record<string, Verdict>>;
}

export const STATUSES: readonly Status[] = ["ok", "minor", "major", "outage"];
const CAPS: Record<Urgency, Status> = { required: "outage", strong: "major", weak: "minor", none: "ok" };

export const statusRule: rules.Rule = rules.oneOf(...STATUSES);
export const urgencyRule: rules.Rule = rules.oneOf(...Object.keys(CAPS));

/** Makes a verdict, for a check to return or for `Health.set`. */
export function verdict(status: Status, message?: string, data?: unknown): Verdict {
  rules.checkArgument("verdict", "status", status, statusRule);
  return { status, ...(message !== undefined && { message }), ...(data !== undefined && { data }) };
}

export function isVerdict(value: unknown): value is Verdict {
  return rules.isRecord(value) && statusRule.test(value.status);
}

export function reaches(status: Status, level: Status): boolean {
  return STATUSES.indexOf(status) >= STATUSES.indexOf(level);
}

export function worst(a: Status, b: Status): Status {
  return reaches(a, b) ? a : b;
}

export function capped(status: Status, urgency: Urgency): Status {
  return reaches(status, CAPS[urgency]) ? CAPS[urgency] : status;
}
