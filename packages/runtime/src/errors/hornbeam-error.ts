import { inspect } from "node:util";
import { describeCopies } from "../base/copies.ts";
import type { Pid } from "../base/types.ts";

/** What went wrong, as a name that stays the same from release to release. */
export type ErrorCode =
  | "timeout"
  | "noproc"
  | "noconnection"
  | "exit"
  | "calling_self"
  | "ignored"
  | "start_failed"
  | "already_started"
  | "already_present"
  | "running"
  | "restarting"
  | "not_found"
  | "max_children"
  | "overload"
  | "mailbox_full"
  | "not_copyable"
  | "load_failed"
  | "invalid_option"
  | "system_limit"
  | "compute_limit"
  | "deadlock"
  | "scenario_failed";

interface Details {
  reason?: unknown;
  pid?: Pid;
  cause?: unknown;
}

/** Every failure that the library raises itself. Tell them apart by `code`. */
export class HornbeamError extends Error {
  /** What went wrong. Later releases may add codes. */
  readonly code: ErrorCode | (string & {});
  /** The exit reason, when a process's end caused this error. */
  declare readonly reason?: unknown;
  /** The process concerned, when there is one. */
  declare readonly pid?: Pid;

  constructor(message?: string, details: Details & { code?: ErrorCode } = {}) {
    super(message, "cause" in details ? { cause: details.cause } : undefined);
    this.code = details.code ?? "exit";
    if ("reason" in details) this.reason = details.reason;
    if (details.pid !== undefined) this.pid = details.pid;
  }

  static {
    Object.defineProperty(HornbeamError.prototype, "name", {
      value: "HornbeamError",
      writable: true,
      configurable: true,
    });
  }
}

/** The failures that come of giving one copy of Hornbeam what another made. */
const MIX_UPS: readonly ErrorCode[] = [
  "invalid_option",
  "load_failed",
  "noconnection",
  "noproc",
  "not_copyable",
];

export function failure(code: ErrorCode, message: string, details?: Details): HornbeamError {
  const copies = describeCopies();
  const explains = copies !== undefined && MIX_UPS.includes(code) && !message.includes(copies);
  return new HornbeamError(explains ? `${message}\n${copies}` : message, { ...details, code });
}

/** The error for someone who was waiting on a process that ended with `reason`. */
export function exitError(what: string, reason: unknown, pid?: Pid): HornbeamError {
  const details = reason instanceof Error ? { reason, pid, cause: reason } : { reason, pid };
  return failure("exit", `${what} exited: ${describe(reason)}`, details);
}

export function hasCode(error: unknown, code: ErrorCode): error is HornbeamError {
  return error instanceof HornbeamError && error.code === code;
}

/** A value in a few words, for an error message. It never throws, whatever the value's getters do. */
export function describe(value: unknown): string {
  try {
    return summarise(value);
  } catch {
    return "a value that cannot be shown";
  }
}

function summarise(value: unknown): string {
  if (value instanceof Error) return `${value.name}: ${value.message}`;
  if (typeof value === "string")
    return JSON.stringify(value.length > 100 ? `${value.slice(0, 100)}…` : value);
  return inspect(value, { depth: 1, breakLength: Infinity, maxArrayLength: 5, maxStringLength: 100 });
}
