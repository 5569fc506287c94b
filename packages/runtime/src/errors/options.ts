import { describe, failure, type HornbeamError } from "./hornbeam-error.ts";
import { NotCallable } from "./not-callable.ts";

/** What one argument or option may be. */
export interface Rule {
  /** Completes "must be …". */
  readonly expected: string;
  readonly test: (value: unknown) => boolean;
  /** For an object: the rules of its own fields. */
  readonly fields?: Rules;
  readonly required?: boolean;
}
export type Rules = Readonly<Record<string, Rule>>;

export function rule(expected: string, test: (value: unknown) => boolean): Rule {
  return { expected, test };
}

export function required(inner: Rule): Rule {
  return { ...inner, required: true };
}

export function oneOf(...choices: readonly string[]): Rule {
  const expected = `one of ${choices.map((choice) => `"${choice}"`).join(", ")}`;
  return rule(expected, (value) => choices.includes(value as string));
}

export function either(first: Rule, second: Rule): Rule {
  return rule(`${first.expected}, or ${second.expected}`, (value) => first.test(value) || second.test(value));
}

export function integer(min: number, max: number = Number.MAX_SAFE_INTEGER): Rule {
  const range = max === Number.MAX_SAFE_INTEGER ? `of at least ${min}` : `from ${min} to ${max}`;
  return rule(
    `a whole number ${range}`,
    (value) => Number.isInteger(value) && (value as number) >= min && (value as number) <= max,
  );
}

/** A whole number, or Infinity for no limit. */
export function limit(min: number): Rule {
  return either(
    integer(min),
    rule("Infinity", (value) => value === Infinity),
  );
}

export function shape(fields: Rules): Rule {
  return { ...rule(`an object with ${Object.keys(fields).join(", ")}`, isRecord), fields };
}

export const boolean: Rule = rule("true or false", (value) => typeof value === "boolean");
export const text: Rule = rule("a non-empty string", (value) => typeof value === "string" && value !== "");
export const callback: Rule = rule(
  "a function",
  (value) => typeof value === "function" && !(value instanceof NotCallable),
);
export const abortSignal: Rule = rule("an AbortSignal", (value) => value instanceof AbortSignal);
export const duration: Rule = rule(
  "a number of milliseconds, 0 or more",
  (value) => typeof value === "number" && value >= 0,
);
export const interval: Rule = rule(
  "a number of milliseconds above 0",
  (value) => typeof value === "number" && value > 0,
);

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function invalid(caller: string, name: string, expected: string, value: unknown): HornbeamError {
  const got = value instanceof Promise ? "a promise; await it first" : describe(value);
  return failure("invalid_option", `${caller}: ${name} must be ${expected}, but got ${got}`);
}

/** Throws `invalid_option` unless the argument follows its rule. */
export function checkArgument(caller: string, name: string, value: unknown, expectation: Rule): void {
  if (!expectation.test(value)) throw invalid(caller, name, expectation.expected, value);
  if (expectation.fields) checkFields(caller, `${name}.`, value as object, expectation.fields);
}

/** Throws `invalid_option` for an unknown, missing or ill-typed option. `undefined` means "not given". */
export function checkOptions(caller: string, options: unknown, rules: Rules): void {
  if (options === undefined) return;
  if (!isRecord(options)) throw invalid(caller, "options", "an object", options);
  checkFields(caller, "", options, rules);
}

function checkFields(caller: string, prefix: string, object: object, rules: Rules): void {
  for (const key in object) {
    if (!Object.hasOwn(rules, key)) throw unknownOption(caller, prefix, key, Object.keys(rules));
  }
  for (const key in rules) {
    const value = (object as Record<string, unknown>)[key];
    if (value !== undefined || rules[key].required) checkArgument(caller, prefix + key, value, rules[key]);
  }
}

function unknownOption(caller: string, prefix: string, key: string, known: string[]): HornbeamError {
  const guess = known.find((name) => resembles(name.toLowerCase(), key.toLowerCase()));
  const hint = guess === undefined ? "" : ` Did you mean "${guess}"?`;
  const message = `${caller}: unknown option ${describe(prefix + key)}.${hint} Expected: ${known.join(", ")}`;
  return failure("invalid_option", message);
}

/** Whether one word holds the other, or they differ in one place by at most two letters. */
function resembles(a: string, b: string): boolean {
  if (b.length > 3 && (a.includes(b) || b.includes(a))) return true;
  const shorter = Math.min(a.length, b.length);
  let same = 0;
  while (same < shorter && a[same] === b[same]) same++;
  for (let back = 1; same < shorter && a.at(-back) === b.at(-back); back++) same++;
  return same > 1 && Math.max(a.length, b.length) - same <= 2;
}
