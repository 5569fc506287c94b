/** The names that the processes of this thread hold. The shared table of names is in registry/names.ts. */

import type { Address, Pid } from "../base/types.ts";
import { address, name } from "../definition/arguments.ts";
import { checkArgument } from "../errors/options.ts";
import { creatorOf, homeOf, isForeign } from "../memory/pid.ts";
import { claimName, pidOf, registeredNames, releaseName } from "../registry/names.ts";
import { Phase, type Process } from "./process.ts";
import { watch } from "./watch.ts";
import { Callback } from "./watcher.ts";

/** The process that holds a name. A pid is given back as it is. */
export function whereis<M>(target: Address<M>): Pid<M> | undefined {
  checkArgument("whereis", "name", target, address);
  return pidOf(target) as Pid<M> | undefined;
}

export function adoptName(process: Process, claimed: string): void {
  process.extras.names ??= new Set();
  process.extras.names.add(claimed);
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
  for (const [held, holder] of registeredNames()) {
    const pid = holder as Pid;
    if (homeOf(pid) === thread) releaseName(held, pid);
    // It may have died between claiming the name and sending the spawn; then no process would release it.
    else if (isForeign(pid) || creatorOf(pid) === thread)
      watch(pid, new Callback(() => releaseName(held, pid)));
  }
}
