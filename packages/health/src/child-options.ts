import { rules } from "../../runtime/src/internal.ts";
import type { NestedOptions } from "../../supervisor/src/index.ts";

const KEYS = [
  "id",
  "name",
  "mailbox",
  "restart",
  "shutdown",
  "significant",
  "backoff",
  "enabled",
  "checkEvery",
  "stopLast",
];

/** Lets a child's options through; `child` then checks their values. */
export const NESTED_OPTIONS: rules.Rules = Object.fromEntries(
  KEYS.map((key) => [key, rules.rule("anything", () => true)]),
);

/**
 * Splits the options of one of this package's children into those for the child itself, and those for its
 * supervisor.
 */
export function split<T extends NestedOptions>(
  options: T,
  id: string,
): [Omit<T, keyof NestedOptions>, NestedOptions] {
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  const pick = (nested: boolean) =>
    Object.fromEntries(given.filter(([key]) => KEYS.includes(key) === nested));
  return [pick(false) as never, { id, ...pick(true) }];
}
