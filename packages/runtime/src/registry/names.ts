/** Registered names: unique across threads, and readable from any of them without a message. */
import { describe, failure } from "../errors/hornbeam-error.ts";
import { checkArgument } from "../errors/options.ts";
import { SharedTable } from "../memory/table.ts";
import { here, isLive } from "../memory/thread-table.ts";
import { address, name } from "../process/arguments.ts";
import { creatorOf, homeOf, isForeign, isPid } from "../process/pid.ts";
import { Phase, type Process } from "../process/process.ts";
import type { Address, Pid } from "../process/types.ts";
import { watch } from "../process/watch.ts";
import { Callback } from "../process/watcher.ts";

const MAX_NAME_BYTES = 1024;

const names = new SharedTable("name");

export function checkNameLength(value: string): void {
  if (value.length * 3 > MAX_NAME_BYTES && Buffer.byteLength(value) > MAX_NAME_BYTES) {
    throw failure("system_limit", `The name ${describe(value)} is longer than the limit of 1,024 bytes`);
  }
}

/** The process that holds a name. A pid is given back as it is. */
export function whereis<M>(target: Address<M>): Pid<M> | undefined {
  checkArgument("whereis", "name", target, address);
  return pidOf(target) as Pid<M> | undefined;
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
    if (holder === undefined) return pid;
    throw failure("already_started", `The name ${describe(wanted)} is held by ${holder}`, { pid: holder });
  });
}

export function adoptName(process: Process, claimed: string): void {
  process.extras.names ??= new Set();
  process.extras.names.add(claimed);
}

export function releaseName(held: string, pid: string): void {
  names.update(held, (holder) => (holder === pid ? undefined : holder));
}

export function register(process: Process, wanted: string): void {
  checkArgument("self.register", "name", wanted, name);
  if (process.phase === Phase.Dead) return;
  claimName(wanted, process.pid);
  adoptName(process, wanted);
}

export function unregister(process: Process, held: string): void {
  checkArgument("self.unregister", "name", held, name);
  if (process.extras.names?.delete(held)) releaseName(held, process.pid);
}

export function releaseNames(process: Process): void {
  for (const held of process.extras.names ?? []) releaseName(held, process.pid);
  process.extras.names = undefined;
}

/** Frees the names that a lost thread held. */
export function sweepNames(thread: number): void {
  for (const [held, holder] of names.entries()) {
    const pid = holder as Pid;
    if (homeOf(pid) === thread) releaseName(held, pid);
    // It may have died between claiming the name and sending the spawn; then no process would release it.
    else if (isForeign(pid) || creatorOf(pid) === thread)
      watch(pid, new Callback(() => releaseName(held, pid)));
  }
}
