/** The names that the processes of this thread hold. The shared table of names is in registry/names.ts. */

import { seededOrder } from "../base/simulator.ts";
import type { Address, MayServe, Pid, PidAt } from "../base/types.ts";
import { address, name } from "../definition/arguments.ts";
import { checkArgument } from "../errors/options.ts";
import { creatorOf, homeOf, isForeign } from "../memory/pid.ts";
import { claimName, nameKey, pidOf, registeredNames, releaseName } from "../registry/names.ts";
import { isLimited, uninterrupted } from "../scheduler/compute-limit.ts";
import { refuseKeyedAddress } from "./keyed-address.ts";
import { Phase, type Process } from "./process.ts";
import { watch } from "./watch.ts";
import { Callback } from "./watcher.ts";

/** The process that holds a name. A pid is given back as it is. */
export function whereis<M, P = unknown>(target: Address<M> & MayServe<P>): PidAt<M, P> | undefined;
export function whereis<M>(target: Address<M>): Pid<M> | undefined;
export function whereis(target: string): Pid | undefined {
  checkArgument("whereis", "name", target, address);
  refuseKeyedAddress("whereis", target);
  return seededOrder === undefined ? pidOf(target) : seededOrder.read(nameKey(target), pidOf(target));
}

export function adoptName(process: Process, claimed: string): void {
  process.extras.names ??= new Set();
  process.extras.names.add(claimed);
}

export function register(process: Process, wanted: string): void {
  if (isLimited) {
    uninterrupted(register, process, wanted);
    return;
  }
  checkArgument("self.register", "name", wanted, name);
  if (process.phase === Phase.Dead) return;
  claimName(wanted, process.pid);
  adoptName(process, wanted);
}

export function unregister(process: Process, registered: string): void {
  if (isLimited) {
    uninterrupted(unregister, process, registered);
    return;
  }
  checkArgument("self.unregister", "name", registered, name);
  if (process.extras.names?.delete(registered)) releaseName(registered, process.pid);
}

export function releaseNames(process: Process): void {
  for (const registered of process.extras.names ?? []) releaseName(registered, process.pid);
  process.extras.names = undefined;
}

/** Frees the names that a lost thread had. */
export function sweepNames(thread: number): void {
  for (const [registered, holder] of registeredNames()) {
    const pid = holder as Pid;
    if (homeOf(pid) === thread) releaseName(registered, pid);
    // The lost thread may have claimed the name and never sent the spawn frame; then no process would release the name.
    else if (isForeign(pid) || creatorOf(pid) === thread)
      watch(pid, new Callback(() => releaseName(registered, pid)));
  }
}
