/** Reports name the process and its reason. Its messages, argument and state stay out of them. */
import { describe } from "../errors/hornbeam-error.ts";
import { portable } from "../process/exit.ts";
import type { Process } from "../process/process.ts";
import type { Pid } from "../process/types.ts";
import { settings } from "../system/settings.ts";
import { events } from "./events.ts";
import { log } from "./log.ts";

export interface CrashReport {
  pid: Pid;
  label: string;
  reason: unknown;
  supervisor?: string;
}

export function reportCrash(process: Process): void {
  const { supervisor } = process;
  reportEnd({
    pid: process.pid,
    label: process.label,
    reason: process.reason,
    ...(supervisor && { supervisor }),
  });
}

export function reportEnd(report: CrashReport): void {
  if (settings.silent && !events.processCrash.observed) return;
  const details = { ...report, reason: portable(report.reason) };
  const under = report.supervisor === undefined ? "" : ` under ${report.supervisor}`;
  log(
    "error",
    details,
    `Process ${describe(report.label)} ${report.pid}${under} crashed: ${describe(details.reason)}`,
  );
  if (events.processCrash.observed) events.processCrash.emit(details);
}

/** An error that has no live process to end. */
export function reportStray(owner: Process | undefined, error: unknown): void {
  const reason = portable(error);
  if (owner === undefined)
    log("error", { reason }, `Uncaught error outside any process: ${describe(reason)}`);
  else {
    const { pid, label } = owner;
    log(
      "error",
      { pid, label, reason },
      `Process ${describe(label)} ${pid} had ended when it threw: ${describe(reason)}`,
    );
  }
}
