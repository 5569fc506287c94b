import { rules } from "../../../runtime/src/internal.ts";
import type { Status } from "../status.ts";

/** From `warning` a figure is "minor", and from `critical` it is "outage". */
export interface Levels {
  /** Gives "minor". */
  warning?: number;
  /** Gives "outage". */
  critical?: number;
}

export const amount: rules.Rule = rules.rule("a number, 0 or more", rules.duration.test);
export const share: rules.Rule = rules.rule(
  "a share from 0 to 1",
  (value) => amount.test(value) && (value as number) <= 1,
);

export function levelRules(rule: rules.Rule): rules.Rules {
  return { warning: rule, critical: rule };
}

/** A figure that could not be measured never passes. */
export function grade(value: number, { warning = Infinity, critical = Infinity }: Levels): Status {
  if (Number.isNaN(value) || value >= critical) return "outage";
  return value >= warning ? "minor" : "ok";
}

export function percent(value: number): string {
  return `${(value * 100).toFixed(1)}%`;
}
