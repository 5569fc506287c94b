/** Validates the parts of another node's frames that the runtime acts on. The runtime itself trusts every frame. */

import {
  creatorOf,
  type ExitDetail,
  FOREIGN_CREATORS,
  isPid,
  type NodeSpawnDetail,
  nodeIdOf,
  type RequestDetail,
  Signal,
} from "../../../runtime/src/cluster-api.ts";
import type { Pid } from "../../../runtime/src/index.ts";
import { Definition, isForeign, rules } from "../../../runtime/src/internal.ts";
import { assertWellFormed, count, recordWith } from "../wire/frame.ts";
import { spawnFromWire, type WireSpawn } from "../wire/spawn.ts";

const { ViaLink, Crash, Force, Quiet } = Signal;

const string = rules.rule("a string", (value) => typeof value === "string");
const anything = rules.rule("anything", () => true);

const trace = recordWith({
  span: recordWith({
    traceId: rules.required(string),
    spanId: rules.required(string),
    traceFlags: rules.required(count),
    isRemote: rules.boolean,
    traceState: string,
  }),
  baggage: rules.rule(
    "baggage",
    (value) =>
      rules.isRecord(value) && Object.values(value).every((entry) => string.test(Object(entry).value)),
  ),
  recordedOn: anything,
});

const contexts = rules.rule(
  "names and values",
  (value) =>
    Array.isArray(value) &&
    Array.from(value).every((entry) => Array.isArray(entry) && rules.text.test(entry[0])),
);

const request = recordWith({ name: string, trace, contexts });

const spawnOptions = recordWith({
  name: string,
  link: rules.pid,
  mailbox: recordWith(rules.mailboxLimit.fields as rules.Rules),
  supervisor: string,
  acknowledges: rules.boolean,
  held: rules.boolean,
  announces: rules.boolean,
  endsWithOwner: rules.boolean,
  watcher: rules.integer(1, 2 ** 30),
  trace,
  contexts,
  iterates: recordWith({ values: rules.required(rules.limit(1)), bytes: rules.required(rules.limit(1)) }),
});

/** Of `recordedOn`, keeps only whether tracing is suppressed. The rest is about the other node's threads. */
function ownTrace(carrier: object | undefined): object | undefined {
  const isSuppressed = Object(carrier).recordedOn?.isSuppressed === true;
  return carrier && { ...carrier, recordedOn: isSuppressed ? { isSuppressed } : undefined };
}

export function validateOwnPid(value: string): Pid {
  assertWellFormed(isPid(value) && !isForeign(value), "target");
  return value;
}

/** A node may send frames only on behalf of its own processes. */
export function validateSender(value: unknown, node: string): Pid {
  assertWellFormed(isPid(value) && nodeIdOf(value) === node, "sender");
  return value;
}

export function validateRequest(detail: unknown): RequestDetail {
  if (detail === undefined || typeof detail === "string") return detail;
  assertWellFormed(request.test(detail), "request");
  const given = detail as Extract<RequestDetail, object>;
  return { name: given.name, trace: ownTrace(given.trace), contexts: given.contexts };
}

export function validateExit(detail: unknown, node: string): ExitDetail {
  assertWellFormed(rules.isRecord(detail) && count.test(detail.bits), "signal");
  const bits = (detail.bits as number) & (ViaLink | Crash | Force | Quiet);
  const { from } = detail;
  if ((bits & ViaLink) !== 0) return { from: validateSender(from, node), bits };
  assertWellFormed(from === undefined || isPid(from), "sender");
  return { from, bits };
}

/** The decoder has already put an exposed definition, or one that fails to load, in place of the alias. */
export function validateSpawn(target: Pid, detail: unknown, node: string): NodeSpawnDetail {
  const creator = creatorOf(target);
  assertWellFormed(
    Array.isArray(detail) && creator >= FOREIGN_CREATORS && Number.isSafeInteger(creator),
    "start",
  );
  const [code, given = {}, callers] = detail as WireSpawn;
  assertWellFormed(code instanceof Definition && spawnOptions.test(given), "start");
  assertWellFormed(callers === undefined || typeof callers === "string", "start");
  if (given.link !== undefined) validateSender(given.link, node);
  return spawnFromWire([code, { ...given, trace: ownTrace(given.trace) }, callers]);
}
