/** What nodes say to each other: the runtime's frames, each with the thread that its `id` belongs to, and a few more. */

import type { Load } from "../../../runtime/src/cluster-api.ts";
import type { Pid } from "../../../runtime/src/index.ts";
import { rules } from "../../../runtime/src/internal.ts";
import { nodeName, silenceTimeout } from "../options.ts";

/** Ops that only nodes exchange, numbered above the runtime's `Op`. The numbers of both are part of the protocol. */
export const NodeOp = {
  /** The first frame each way, with a `NodeInfo`. */
  Hello: 64,
  /** The sender's loads, and in `detail` whether it is serving. */
  Report: 65,
  /** Does `target` hold the cluster name in `payload`? Answer `id`. */
  Holds: 66,
  /** Answer `id` with `target`'s `processInfo`. */
  Describe: 67,
  /** Acknowledge this at once. */
  AckRequest: 68,
} as const;

export type Send = (
  op: number,
  target: Pid | "",
  thread: number,
  id: number,
  detail?: unknown,
  payload?: unknown,
) => void;

export interface NodeInfo {
  name: string;
  exposed: string[];
  silenceTimeout: number;
  loads: Load[];
  isServing: boolean;
}

/** Like `rules.shape`, but it lets unknown fields pass, since a later version may have added them. */
export function recordWith(fields: rules.Rules): rules.Rule {
  const matches = (value: unknown, rule: rules.Rule) =>
    value === undefined ? !rule.required : rule.test(value);
  return rules.rule(
    "a record",
    (value) =>
      rules.isRecord(value) && Object.entries(fields).every(([key, rule]) => matches(value[key], rule)),
  );
}

export const count: rules.Rule = rules.integer(0);

export const loads: rules.Rule = rules.rule(
  "a list of threads with their loads",
  (value) =>
    Array.isArray(value) &&
    value.length > 0 &&
    Array.from(value).every((load) => Array.isArray(load) && [load[0], load[1], load[2]].every(count.test)),
);

export const nodeInfoRule: rules.Rule = recordWith({
  name: rules.required(nodeName),
  exposed: rules.required(
    rules.rule(
      "a list of names",
      (value) => Array.isArray(value) && Array.from(value).every(rules.text.test),
    ),
  ),
  silenceTimeout: rules.required(silenceTimeout),
  loads: rules.required(loads),
  isServing: rules.required(rules.boolean),
});

/**
 * Throws unless `condition` is true. The error names the part of the frame but not its value, which may be user
 * data.
 */
export function assertWellFormed(condition: boolean, what: string): asserts condition {
  if (!condition) throw new Error(`Malformed message: bad ${what}`);
}
