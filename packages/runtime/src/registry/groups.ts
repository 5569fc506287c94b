/**
 * Groups: names that many processes share.
 *
 * Each thread lists its own members, in pages of a few dozen, so a join rewrites one short page however
 * large the group is. A member never changes page, so a reader cannot miss one that stays.
 */

import { seededOrder } from "../base/simulator.ts";
import type { Pid } from "../base/types.ts";
import { checkArgument, text } from "../errors/options.ts";
import { SharedTable } from "../memory/table.ts";
import { here, slotsInUse, threadIn } from "../memory/thread-table.ts";

/** `thread::group` holds the number of pages, and `thread:page:group` the pids on one. */
export const groupTable: SharedTable = new SharedTable("group");

export function groupKey(thread: number, page: number | "", group: string): string {
  return `${thread}:${page}:${group}`;
}

/** The processes in a group, in no particular order. */
export function members(group: string): Pid<unknown>[] {
  checkArgument("members", "group", group, text);
  seededOrder?.noteAccess();
  const found: string[] = [];
  for (let slot = 0; here.id >= 0 && slot < slotsInUse(); slot++) {
    const thread = threadIn(slot);
    const pages = Number(groupTable.get(groupKey(thread, "", group)) ?? 0);
    for (let page = 0; page < pages; page++)
      found.push(...(groupTable.get(groupKey(thread, page, group))?.split(" ") ?? []));
  }
  return found as Pid<unknown>[];
}

/** Frees the pages of a lost thread, which readers already pass over. */
export function sweepGroups(thread: number): void {
  for (const [key] of groupTable.entries()) if (key.startsWith(`${thread}:`)) groupTable.set(key, undefined);
}
