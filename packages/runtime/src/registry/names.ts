/** Registered names: unique across threads, and readable from any of them without a message. */

import { seededOrder } from "../base/simulator.ts";
import type { Pid } from "../base/types.ts";
import { describe, failure } from "../errors/hornbeam-error.ts";
import { homeOf, isPid } from "../memory/pid.ts";
import { SharedTable } from "../memory/table.ts";
import { here, isLive } from "../memory/thread-table.ts";

const MAX_NAME_BYTES = 1024;

const names = new SharedTable("name");

export function checkNameLength(value: string): void {
  if (value.length * 3 > MAX_NAME_BYTES && Buffer.byteLength(value) > MAX_NAME_BYTES) {
    throw failure("system_limit", `The name ${describe(value)} is longer than the limit of 1,024 bytes`);
  }
}

export function pidOf(target: string): Pid | undefined {
  if (isPid(target)) return target;
  return here.id < 0 ? undefined : living(names.get(target));
}

/** A lost thread's names are void from the moment it is lost, before anyone has swept them away. */
function living(holder: string | undefined): Pid | undefined {
  return holder !== undefined && isLive(homeOf(holder)) ? (holder as Pid) : undefined;
}

/** Takes a name for a pid on any thread. The pid's own thread must then `adoptName` it. */
export function claimName(wanted: string, pid: Pid): void {
  checkNameLength(wanted);
  names.update(wanted, (current) => {
    const holder = living(current);
    seededOrder?.noteWrite(nameKey(wanted), holder);
    if (holder === undefined) return pid;
    throw failure("already_started", `The name ${describe(wanted)} is held by ${holder}`, { pid: holder });
  });
}

/** What a simulation knows a name by. */
export function nameKey(name: string): string {
  return `the name ${JSON.stringify(name)}`;
}

export function releaseName(name: string, pid: string): void {
  seededOrder?.noteWrite(nameKey(name), names.get(name));
  names.update(name, (holder) => (holder === pid ? undefined : holder));
}

/** Every name with its holder, those of lost threads included. It reads the whole table. */
export function registeredNames(): [name: string, holder: string][] {
  return names.entries();
}
