/** The one way out for reports. The logger lives on the host, so other threads send theirs there. */
import { inspect } from "node:util";
import { config, type Logger } from "../base/settings.ts";
import type { Pid } from "../base/types.ts";
import { copyOrError } from "../codec/copy.ts";
import { describe } from "../errors/hornbeam-error.ts";
import { HOST, here } from "../memory/thread-table.ts";
import { inRootContext } from "../scheduler/context.ts";
import { Op } from "../transport/frame.ts";
import { post } from "../transport/peers.ts";

export interface Entry {
  level: "warn" | "error";
  details: Record<string, unknown>;
  message: string;
}

/** `details` must be copyable. */
export function log(level: Entry["level"], details: Entry["details"], message: string): void {
  const entry = { level, details, message };
  if (here.id > HOST) post(HOST, Op.Log, "", 0, undefined, entry);
  else inRootContext(() => writeEntry(entry));
}

export function writeEntry({ level, details, message }: Entry): void {
  const { logger } = config;
  if (logger === false) return;
  const { reason } = details;
  const line = printable(message);
  try {
    if (logger !== undefined) return void logger[level](detailsFor(logger, details), line);
  } catch {
    // The report matters more than the logger's own trouble.
  }
  // Indented, so that no line of a user's error can pass for a report of its own.
  const stack = reason instanceof Error ? inspect(reason).split("\n") : [];
  process.stderr.write(`[hornbeam] ${[line, ...stack.map(printable)].join("\n    ")}\n`);
}

function detailsFor(logger: Logger, details: Entry["details"]): Entry["details"] {
  // Pino shows a stack only under the key `err`.
  const all = details.reason instanceof Error ? { ...details, err: details.reason } : details;
  // Pino and bunyan, which make child loggers, write the operating system's `pid` into every line themselves.
  if (!("child" in logger && "pid" in all)) return all;
  const { pid, ...rest } = all;
  return { process: pid, ...rest };
}

/** Shows line breaks and terminal escapes instead of obeying them. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\u2028\u2029]/gu, (character) =>
    character === "\n" ? "\\n" : `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

let areStraysMuted = false;

/** For a thread that is about to be ended. */
export function muteStrays(): void {
  areStraysMuted = true;
}

/** An error that has no live process to end. */
export function reportStray(source: { pid: Pid; label: string } | undefined, error: unknown): void {
  if (areStraysMuted) return;
  const reason = copyOrError(error);
  if (source === undefined)
    log("error", { reason }, `Uncaught error outside any process: ${describe(reason)}`);
  else {
    const { pid, label } = source;
    log(
      "error",
      { pid, label, reason },
      `Process ${describe(label)} ${pid} had ended when it threw: ${describe(reason)}`,
    );
  }
}
