/** Turns whatever a check gave into plain, bounded data, so that publishing and rendering it cannot fail. */
import { describe, log, rules } from "../../../runtime/src/internal.ts";
import { isVerdict, type Status, type Verdict } from "../status.ts";
import { isError, messageOf, presentable } from "./messages.ts";
import { statusIn } from "./spellings.ts";

const MAX_DATA_LENGTH = 64 * 1024;
export const MAX_CHILDREN = 200;
export const MAX_DEPTH = 4;

export interface Result {
  status: Status;
  message?: string;
  data?: unknown;
  reason?: "timeout" | "crash";
  children?: Record<string, Result>;
  /** For a remote check, the service that answered. */
  source?: string;
}

export function crashed(error: unknown): Result {
  return { status: "outage", reason: "crash", message: presentable(messageOf(error)) };
}

export function timedOut(timeout: number): Result {
  return { status: "outage", reason: "timeout", message: `No result within ${timeout} ms` };
}

/** Never throws. */
export function resultOf(value: unknown): Result {
  try {
    if (typeof value === "function")
      return crashed(
        new Error("It returned a function. Call a built-in check to make it, as in checks.memory()"),
      );
    if (value === false) return { status: "outage" };
    if (isError(value)) return { status: "outage", message: presentable(messageOf(value)) };
    if (isResponse(value)) return fromResponse(value);
    return fromVerdict(
      isVerdict(value) ? value : { status: "ok", data: value === true ? undefined : value },
      0,
      { left: MAX_CHILDREN },
    );
  } catch (error) {
    return crashed(new Error(`Its data cannot be held as JSON: ${describe(error)}`));
  }
}

/** By its tag, so that those of undici and node-fetch count too. */
export function isResponse(value: unknown): value is Response {
  return Object.prototype.toString.call(value) === "[object Response]";
}

function fromResponse({ ok, status: code, body }: Response): Result {
  // An unread body holds its connection, which is one of the application's.
  body?.cancel?.().catch(() => {});
  return ok
    ? { status: "ok", data: { code } }
    : { status: "outage", message: `It answered ${code}`, data: { code } };
}

/** Gives a `resultOf` that warns, once for each check, of a returned value that reads as a failure and yet passes. */
export function warningResultOf(): (check: string, value: unknown) => Result {
  const warned = new Set<string>();
  return (check, value) => {
    const result = resultOf(value);
    const { status, data } = result;
    if (status !== "ok" || isVerdict(value) || !rules.isRecord(data) || warned.has(check)) return result;
    const key = Object.keys(data).find((name) => (statusIn({ [name]: data[name] }) ?? "ok") !== "ok");
    if (key === undefined) return result;
    warned.add(check);
    log(
      "warn",
      { check },
      `The health check ${describe(check)} returned { ${key}: ${describe(data[key])} }, which is taken as its data, so it passed. ` +
        'To fail, return false or verdict("outage", message), or throw',
    );
    return result;
  };
}

function fromVerdict(verdict: Verdict, depth: number, budget: { left: number }): Result {
  const { status, message, data, children, reason, source } = verdict as Verdict & Result;
  const result: Result = { status };
  if (message !== undefined) result.message = presentable(String(message));
  const json = JSON.stringify(data);
  if (json !== undefined)
    result.data = json.length > MAX_DATA_LENGTH ? "(too large to show)" : JSON.parse(json);
  if (reason === "timeout" || reason === "crash") result.reason = reason;
  if (typeof source === "string") result.source = source.slice(0, 64);
  if (rules.isRecord(children) && depth < MAX_DEPTH) {
    const kept = Object.entries(children).filter(([, child]) => isVerdict(child) && budget.left-- > 0);
    result.children = Object.fromEntries(
      kept.map(([name, child]) => [name, fromVerdict(child, depth + 1, budget)]),
    );
  }
  return result;
}
