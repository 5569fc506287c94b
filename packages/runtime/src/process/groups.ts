/** The groups that the processes of this thread have joined. The shared table of groups is in registry/groups.ts. */

import { seededOrder } from "../base/simulator.ts";
import type { Pid } from "../base/types.ts";
import { copy, refuseMoveOnly } from "../codec/copy.ts";
import { checkArgument, text } from "../errors/options.ts";
import { here } from "../memory/thread-table.ts";
import { groupKey, groupTable, members } from "../registry/groups.ts";
import { checkNameLength } from "../registry/names.ts";
import { isLimited, uninterrupted } from "../scheduler/compute-limit.ts";
import { Phase, type Process } from "./process.ts";
import { send } from "./send.ts";

const PAGE_SIZE = 32;

/** This thread's part of one group. */
interface Membership {
  pages: Pid[][];
  withRoom: Set<number>;
  size: number;
}

const memberships = new Map<string, Membership>();

/** Sends each member of a group its own copy of `message`. */
export function broadcast(group: string, message: unknown): void {
  checkArgument("broadcast", "group", group, text);
  // Copying first refuses a bad message before anyone has it, and moves a transferred buffer only once.
  refuseMoveOnly("broadcast", "message", message);
  const original = copy(message, "message");
  for (const pid of members(group)) send(pid, original);
}

export function join(process: Process, group: string): void {
  if (isLimited) {
    uninterrupted(join, process, group);
    return;
  }
  checkArgument("self.join", "group", group, text);
  checkNameLength(group);
  if (process.phase === Phase.Dead) return;
  const membership = memberships.get(group) ?? { pages: [], withRoom: new Set<number>(), size: 0 };
  memberships.set(group, membership);
  if (membership.withRoom.size === 0) {
    membership.withRoom.add(membership.pages.push([]) - 1);
    groupTable.set(groupKey(here.id, "", group), String(membership.pages.length));
  }
  const [page] = membership.withRoom;
  writePage(group, membership, page, [...membership.pages[page], process.pid]);
  const { extras } = process;
  extras.groups ??= new Map();
  extras.groups.set(group, (extras.groups.get(group) ?? new Set<number>()).add(page));
}

export function leave(process: Process, group: string): void {
  if (isLimited) {
    uninterrupted(leave, process, group);
    return;
  }
  checkArgument("self.leave", "group", group, text);
  const pages = process.extras.groups?.get(group);
  const membership = memberships.get(group);
  if (pages === undefined || membership === undefined) return;
  process.extras.groups?.delete(group);
  for (const page of pages) {
    const others = membership.pages[page].filter((pid) => pid !== process.pid);
    writePage(group, membership, page, others);
  }
  if (membership.size > 0) return;
  memberships.delete(group);
  groupTable.set(groupKey(here.id, "", group), undefined);
}

export function leaveAllGroups(process: Process): void {
  for (const group of process.extras.groups?.keys() ?? []) leave(process, group);
}

function writePage(group: string, membership: Membership, page: number, pids: Pid[]): void {
  seededOrder?.noteAccess();
  groupTable.set(groupKey(here.id, page, group), pids.join(" ") || undefined);
  membership.size += pids.length - membership.pages[page].length;
  membership.pages[page] = pids;
  if (pids.length < PAGE_SIZE) membership.withRoom.add(page);
  else membership.withRoom.delete(page);
}
