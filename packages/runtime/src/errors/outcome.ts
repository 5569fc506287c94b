import { Ending } from "../base/ending.ts";
import type { Pid } from "../base/types.ts";
import { exitError, failure, hasCode } from "./hornbeam-error.ts";

/** "error": it threw `reason`. "exit": it exited, or a signal ended it. "timeout": it ran too long and was stopped. */
export type Failure = { ok: false; kind: "error" | "exit" | "timeout"; reason: unknown };

/** How a task ended. */
export type Outcome<T> = { ok: true; value: T } | Failure;

export function failureOf(ending: Ending, reason: unknown): Failure {
  if (ending === Ending.TimedOut) return { ok: false, kind: "timeout", reason: "timeout" };
  return { ok: false, kind: ending === Ending.Threw ? "error" : "exit", reason };
}

/** What to throw for a failure: what the task threw, as itself, or else an `exit` or `timeout` error. */
export function errorOf({ kind, reason }: Failure, what: string, pid?: Pid): unknown {
  // A module that blocked its thread while loading ends its processes with `load_failed` as their exit reason. Callers
  // get that error itself.
  if (kind === "error" || hasCode(reason, "load_failed")) return reason;
  return kind === "exit"
    ? exitError(what, reason, pid)
    : failure("timeout", `${what} timed out`, { reason, pid });
}
