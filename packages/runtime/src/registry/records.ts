/** What the library's processes publish about themselves. Each clears its own as it ends, unless its thread is lost. */

import { homeOf } from "../memory/pid.ts";
import { SharedTable } from "../memory/table.ts";

/** Sees every kind at once, so the host can sweep those whose modules it has never loaded. */
const everyKind = new SharedTable("record");

/** A table in which each key starts with the pid of the process that it is about. */
export function processRecords(kind: string): SharedTable {
  return new SharedTable(`record:${kind}`);
}

export function sweepRecords(thread: number): void {
  for (const [key] of everyKind.entries())
    if (homeOf(key.slice(key.indexOf(":") + 1)) === thread) everyKind.set(key, undefined);
}
