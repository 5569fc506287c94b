/** Turns whatever a check gave into plain, bounded data, so that publishing and rendering it cannot fail. */
import { describe, rules } from "../../../runtime/src/internal.ts";
import { isVerdict, type Status, type Verdict } from "../status.ts";

const MAX_MESSAGE_LENGTH = 2000;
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
  const message =
    error instanceof Error && typeof error.message === "string" && error.message
      ? error.message
      : describe(error);
  return { status: "outage", reason: "crash", message: message.slice(0, MAX_MESSAGE_LENGTH) };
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
    return fromVerdict(
      isVerdict(value) ? value : { status: "ok", data: value === true ? undefined : value },
      0,
      { left: MAX_CHILDREN },
    );
  } catch (error) {
    return crashed(new Error(`Its data cannot be held as JSON: ${describe(error)}`));
  }
}

function fromVerdict(verdict: Verdict, depth: number, budget: { left: number }): Result {
  const { status, message, data, children, reason, source } = verdict as Verdict & Result;
  const result: Result = { status };
  if (message !== undefined) result.message = String(message).slice(0, MAX_MESSAGE_LENGTH);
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
