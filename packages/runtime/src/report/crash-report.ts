/** Reports name the process and its reason. Its messages, argument and state stay out of them. */

import { settings } from "../base/settings.ts";
import type { Pid } from "../base/types.ts";
import { copyOrError } from "../codec/copy.ts";
import { describe } from "../errors/hornbeam-error.ts";
import { events } from "./events.ts";
import { log } from "./log.ts";

export interface CrashReport {
  pid: Pid;
  label: string;
  reason: unknown;
  supervisor?: string;
}

export function reportEnd(report: CrashReport): void {
  if (settings.silent && !events.processCrash.observed) return;
  const details = { ...report, reason: copyOrError(report.reason) };
  const under = report.supervisor === undefined ? "" : ` under ${report.supervisor}`;
  log(
    "error",
    details,
    `Process ${describe(report.label)} ${report.pid}${under} crashed: ${describe(details.reason)}`,
  );
  if (events.processCrash.observed) events.processCrash.emit(details);
}
