import { describe, failure, rules } from "../../../runtime/src/internal.ts";
import { statusRule, urgencyRule } from "../status.ts";
import type { Check, CheckOptions, HealthOptions } from "../types.ts";

/** Entries that the library adds to snapshots and replies. */
const RESERVED = ["lifecycle", "manual", "threads"];

const record = rules.rule("an object", rules.isRecord);
const names = rules.rule(
  "an array of check names",
  (value) => Array.isArray(value) && value.every(rules.text.test),
);

const CHECK = rules.shape({
  run: rules.rule("a function or a task definition", (value) => typeof value === "function"),
  every: rules.either(rules.interval, rules.oneOf("request")),
  ttl: rules.duration,
  initialDelay: rules.duration,
  timeout: rules.interval,
  initial: statusRule,
  urgency: urgencyRule,
  failAfter: rules.shape({ count: rules.integer(1), ms: rules.duration }),
  recoverAfter: rules.integer(1),
  slowAfter: rules.duration,
  description: rules.text,
  documentationUrl: rules.text,
  children: record,
  around: rules.callback,
  onChange: rules.callback,
});

const PROBE = rules.shape({
  include: names,
  exclude: names,
  failAt: rules.oneOf("minor", "major", "outage"),
});

export const metadataRule: rules.Rule = rules.rule("an object that JSON can hold", (value) => {
  try {
    return rules.isRecord(value) && typeof JSON.stringify(value) === "string";
  } catch {
    return false;
  }
});

function isBuildDetail(value: unknown): boolean {
  return ["string", "boolean", "undefined"].includes(typeof value) || Number.isFinite(value);
}

export const HEALTH_OPTIONS: rules.Rules = {
  checks: record,
  probes: record,
  metadata: metadataRule,
  version: rules.text,
  build: rules.rule(
    'an object of strings, numbers and booleans, such as { commit: "4f2a9c1" }',
    (value) => rules.isRecord(value) && Object.values(value).every(isBuildDetail),
  ),
  timeout: rules.interval,
  // `checkSaved` looks inside.
  restore: rules.rule("a snapshot, as Health.read gives", rules.isRecord),
  onChange: rules.callback,
  onCheckChange: rules.callback,
  onRunStart: rules.callback,
  onRunEnd: rules.callback,
  around: rules.callback,
};

/** One check, with its full name. */
export interface CheckConfig {
  name: string;
  parent: string | undefined;
  options: CheckOptions;
}

/** Checks a check and its children, and lists them parents first. */
export function flattenCheck(caller: string, name: string, check: Check, parent?: string): CheckConfig[] {
  rules.checkArgument(caller, "a check's name", name, rules.text);
  if (parent === undefined && RESERVED.includes(name)) {
    throw failure(
      "invalid_option",
      `${caller}: the check name ${describe(name)} is the library's own; choose another`,
    );
  }
  const fullName = parent === undefined ? name : `${parent}/${name}`;
  const options = (typeof check === "function" ? { run: check } : check) as CheckOptions;
  const where = `checks[${describe(fullName)}]`;
  rules.checkArgument(caller, where, options, CHECK);
  if (options.run !== undefined) rules.checkCode(caller, `${where}.run`, options.run, "task");
  else if (options.every !== undefined)
    throw rules.invalid(caller, `${where}.run`, "given, for `every` to run", undefined);
  const children = Object.entries(options.children ?? {}).flatMap((child) =>
    flattenCheck(caller, ...child, fullName),
  );
  return [{ name: fullName, parent, options }, ...children];
}

/** The options have passed `HEALTH_OPTIONS`. */
export function flattenChecks(caller: string, { checks = {}, probes = {} }: HealthOptions): CheckConfig[] {
  for (const [name, probe] of Object.entries(probes))
    rules.checkArgument(caller, `probes[${describe(name)}]`, probe, PROBE);
  const configs = Object.entries(checks).flatMap((check) => flattenCheck(caller, ...check));
  const twice = configs.find(
    (config, index) => configs.findIndex(({ name }) => name === config.name) !== index,
  );
  if (twice) throw failure("invalid_option", `${caller}: two checks are named ${describe(twice.name)}`);
  return configs;
}
