/**
 * Groups: names that many processes share.
 *
 * Each thread lists its own members, in pages of a few dozen, so a join rewrites one short page however
 * large the group is. A member never changes page, so a reader cannot miss one that stays.
 */
import { copy } from "../codec/copy.ts";
import { checkArgument, text } from "../errors/options.ts";
import { SharedTable } from "../memory/table.ts";
import { here, slotsInUse, threadIn } from "../memory/thread-table.ts";
import { Phase, type Process } from "../process/process.ts";
import { send } from "../process/send.ts";
import type { Pid } from "../process/types.ts";
import { checkNameLength } from "./names.ts";

const PAGE_SIZE = 32;

/** `thread::group` holds the number of pages, and `thread:page:group` the pids on one. */
const table = new SharedTable("group");

/** This thread's part of one group. */
interface Roll {
  pages: Pid[][];
  withRoom: Set<number>;
  size: number;
}
const rolls = new Map<string, Roll>();

function keyOf(thread: number, page: number | "", group: string): string {
  return `${thread}:${page}:${group}`;
}

/** The processes in a group, in no particular order. */
export function members(group: string): Pid<unknown>[] {
  checkArgument("members", "group", group, text);
  const found: string[] = [];
  for (let slot = 0; here.id >= 0 && slot < slotsInUse(); slot++) {
    const thread = threadIn(slot);
    const pages = Number(table.get(keyOf(thread, "", group)) ?? 0);
    for (let page = 0; page < pages; page++)
      found.push(...(table.get(keyOf(thread, page, group))?.split(" ") ?? []));
  }
  return found as Pid<unknown>[];
}

/** Sends each member of a group its own copy of `message`. */
export function broadcast(group: string, message: unknown): void {
  checkArgument("broadcast", "group", group, text);
  // Copying first refuses a bad message before anyone has it, and moves a transferred buffer only once.
  const original = copy(message, "message");
  for (const pid of members(group)) send(pid, original);
}

export function join(process: Process, group: string): void {
  checkArgument("self.join", "group", group, text);
  checkNameLength(group);
  if (process.phase === Phase.Dead) return;
  const roll = rolls.get(group) ?? { pages: [], withRoom: new Set<number>(), size: 0 };
  rolls.set(group, roll);
  if (roll.withRoom.size === 0) {
    roll.withRoom.add(roll.pages.push([]) - 1);
    table.set(keyOf(here.id, "", group), String(roll.pages.length));
  }
  const [page] = roll.withRoom;
  writePage(group, roll, page, [...roll.pages[page], process.pid]);
  const { extras } = process;
  extras.groups ??= new Map();
  extras.groups.set(group, (extras.groups.get(group) ?? new Set<number>()).add(page));
}

export function leave(process: Process, group: string): void {
  checkArgument("self.leave", "group", group, text);
  const pages = process.extras.groups?.get(group);
  const roll = rolls.get(group);
  if (pages === undefined || roll === undefined) return;
  process.extras.groups?.delete(group);
  for (const page of pages) {
    const others = roll.pages[page].filter((pid) => pid !== process.pid);
    writePage(group, roll, page, others);
  }
  if (roll.size > 0) return;
  rolls.delete(group);
  table.set(keyOf(here.id, "", group), undefined);
}

export function leaveAllGroups(process: Process): void {
  for (const group of process.extras.groups?.keys() ?? []) leave(process, group);
}

/** Frees the pages of a lost thread, which readers already pass over. */
export function sweepGroups(thread: number): void {
  for (const [key] of table.entries()) if (key.startsWith(`${thread}:`)) table.set(key, undefined);
}

function writePage(group: string, roll: Roll, page: number, pids: Pid[]): void {
  table.set(keyOf(here.id, page, group), pids.join(" ") || undefined);
  roll.size += pids.length - roll.pages[page].length;
  roll.pages[page] = pids;
  if (pids.length < PAGE_SIZE) roll.withRoom.add(page);
  else roll.withRoom.delete(page);
}
