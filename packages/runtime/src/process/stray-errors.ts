/**
 * A throwing timer, a floating rejection or an `error` event with no listener ends the process that made
 * the timer, promise or emitter, and no other.
 *
 * This wraps `process.emit` instead of adding listeners. A listener would switch off Node's usual crash
 * for errors that belong to no process, and other listeners (a test runner's, say) would still see the errors that do
 * belong to one.
 */

import { Ending } from "../base/ending.ts";
import { HOST, here } from "../memory/thread-table.ts";
import { reportStray } from "../report/log.ts";
import { inRootContext } from "../scheduler/context.ts";
import { isUnwindError, scheduleExit } from "./exit.ts";
import { currentProcess } from "./process.ts";

let installed = false;

/** Stays in place after `shutdown`, since what a dead process left running can still throw. */
export function containStrayErrors(): void {
  if (installed) return;
  installed = true;
  const emit = process.emit as (...args: unknown[]) => boolean;
  process.emit = function (this: unknown, event: unknown, ...args: unknown[]): boolean {
    if ((event === "uncaughtException" || event === "unhandledRejection") && contain(args[0])) return true;
    return emit.call(this, event, ...args);
  } as typeof process.emit;
}

function contain(error: unknown): boolean {
  if (isUnwindError(error)) return true;
  const current = currentProcess();
  const source = current?.isAlive || !current?.options?.isMain ? current : undefined;
  if (source === undefined && here.id <= HOST) return false;
  inRootContext(() =>
    source?.isAlive ? scheduleExit(source, Ending.Threw, error, 0) : reportStray(source, error),
  );
  return true;
}
