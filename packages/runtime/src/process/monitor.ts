import { Ending } from "../base/ending.ts";
import type { Address, Down, Pid, Ref } from "../base/types.ts";
import { isRecord } from "../errors/options.ts";
import { newRef } from "../memory/pid.ts";
import { pidOf } from "../registry/names.ts";
import { isLimited, uninterrupted } from "../scheduler/compute-limit.ts";
import { Phase, type Process } from "./process.ts";
import { unwatch, watch } from "./watch.ts";
import { Watcher } from "./watcher.ts";

/** A watcher that puts a `Down` in its holder's mailbox. */
export class Monitor extends Watcher {
  readonly ref: Ref = newRef();
  readonly #holder: Process;

  constructor(holder: Process) {
    super();
    this.#holder = holder;
    holder.extras.monitors ??= new Map();
    holder.extras.monitors.set(this.ref, this);
  }

  settle(_ending: Ending, reason: unknown): void {
    const holder = this.#holder;
    if (!holder.extras.monitors?.delete(this.ref) || !holder.isAlive) return;
    holder.mailbox.force({ type: "DOWN", ref: this.ref, pid: this.target, reason } satisfies Down);
  }

  cancel(): void {
    this.#holder.extras.monitors?.delete(this.ref);
    unwatch(this);
  }
}

export function monitor(holder: Process, target: Address): Ref {
  if (isLimited) return uninterrupted(monitor, holder, target);
  if (holder.phase === Phase.Dead) return newRef();
  const watcher = new Monitor(holder);
  const pid = pidOf(target);
  if (pid !== undefined) watch(pid, watcher);
  else {
    // No pid stands behind the name, so the `Down` carries the name.
    watcher.target = target as Pid;
    watcher.settle(Ending.Exited, "noproc");
  }
  return watcher.ref;
}

export function demonitor(holder: Process, ref: Ref, flush: boolean): void {
  if (isLimited) {
    uninterrupted(demonitor, holder, ref, flush);
    return;
  }
  const active = holder.knownExtras?.monitors?.get(ref);
  if (active !== undefined) active.cancel();
  else if (flush) {
    holder.knownMailbox?.take(
      (message) => isRecord(message) && message.type === "DOWN" && message.ref === ref,
    );
  }
}
