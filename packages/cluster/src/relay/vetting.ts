/** Checks the parts of frames that the runtime acts on. It takes those of its own threads on trust. */
import type { Pid } from "../../../runtime/src/index.ts";
import { argument, Definition, isForeign, nodeIdOf, remote, rules } from "../../../runtime/src/internal.ts";
import { count, demand, follows } from "../wire/frame.ts";

const { ViaLink, Crash, Force, Quiet } = remote.Signal;

const string = rules.rule("a string", (value) => typeof value === "string");
const anything = rules.rule("anything", () => true);

const trace = rules.shape({
  span: rules.shape({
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

const unusual = rules.shape({
  name: string,
  link: argument.pid,
  mailbox: argument.mailboxLimit,
  supervisor: string,
  acknowledges: rules.boolean,
  held: rules.boolean,
  announces: rules.boolean,
  endsWithOwner: rules.boolean,
  watcher: rules.integer(1, 2 ** 30),
  trace,
});

/** Its threads mean nothing here. */
function ownTrace(carrier: object | undefined): object | undefined {
  return carrier && { ...carrier, recordedOn: undefined };
}

export function vetOwnPid(value: string): Pid {
  demand(remote.isPid(value) && !isForeign(value), "target");
  return value;
}

/** A node speaks only for its own processes. */
export function vetSender(value: unknown, node: string): Pid {
  demand(remote.isPid(value) && nodeIdOf(value) === node, "sender");
  return value;
}

export function vetRequest(detail: unknown): remote.RequestDetail {
  if (detail === undefined || typeof detail === "string") return detail;
  demand(follows(detail, rules.shape({ name: string, trace })), "request");
  const given = detail as Extract<remote.RequestDetail, object>;
  return { name: given.name, trace: ownTrace(given.trace) };
}

export function vetExit(detail: unknown, node: string): remote.ExitDetail {
  demand(rules.isRecord(detail) && count.test(detail.bits), "signal");
  const bits = (detail.bits as number) & (ViaLink | Crash | Force | Quiet);
  const { from } = detail;
  if ((bits & ViaLink) !== 0) return { from: vetSender(from, node), bits };
  demand(from === undefined || remote.isPid(from), "sender");
  return { from, bits };
}

/** The decoder has already put an exposed definition, or one that fails to load, in place of the alias. */
export function vetOrder(target: Pid, detail: unknown, node: string): remote.Order {
  const creator = remote.creatorOf(target);
  demand(
    Array.isArray(detail) && creator >= remote.FOREIGN_CREATORS && Number.isSafeInteger(creator),
    "start",
  );
  const [code, given = {}, callers] = detail as remote.Order;
  demand(code instanceof Definition && follows(given, unusual), "start");
  demand(callers === undefined || typeof callers === "string", "start");
  if (given.link !== undefined) vetSender(given.link, node);
  // The name is held on the node that gave it.
  return [code, { ...given, name: undefined, trace: ownTrace(given.trace) }, callers];
}
