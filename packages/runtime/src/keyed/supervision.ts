/** What a keyed supervisor does in the runtime: it publishes its keyspace, and asks the threads that have its keys. */

import { Ending } from "../base/ending.ts";
import type { Pid, Self } from "../base/types.ts";
import { type Definition, definitionFor } from "../definition/definition.ts";
import type { Placement } from "../definition/types.ts";
import { describe, failure, hasCode } from "../errors/hornbeam-error.ts";
import { invalid } from "../errors/options.ts";
import { Field, HOST, here, read, threadIn } from "../memory/thread-table.ts";
import { checkPlacement } from "../placement/threads.ts";
import { startProcess } from "../process/start.ts";
import { Callback } from "../process/watcher.ts";
import { hasWriter } from "../transport/peers.ts";
import { clusterNames } from "./cluster-claim.ts";
import { Keyspace, type KeyspaceSettings, keyspaceName } from "./keyspace.ts";
import { Partition, partitions } from "./partition.ts";

export interface KeyspaceOptions
  extends Pick<KeyspaceSettings, "title" | "maxChildren" | "stopAfterIdle" | "stopTimeout"> {
  code: Definition;
  placement: Placement;
}

/** Makes `self` the one supervisor of a definition's keys. It must then share the keyspace's settings under its pid. */
export function claimKeyspace(
  self: Pick<Self, "pid" | "register">,
  { code, placement, ...rest }: KeyspaceOptions,
): Keyspace {
  const caller = "KeyedSupervisor";
  const slots = slotsFor(caller, code, placement);
  try {
    self.register(keyspaceName(code.name));
  } catch (error) {
    if (!hasCode(error, "already_started")) throw error;
    const problem = `a definition named ${describe(code.name)} already has a keyed supervisor on this node`;
    throw failure(
      "already_started",
      `${caller}: ${problem}. Keys go by that name, so rename one if they differ.`,
      { pid: error.pid },
    );
  }
  const counts = new Int32Array(new SharedArrayBuffer(slots.length * 8));
  const clusterModule = placement === "cluster" ? clusterNames?.module : undefined;
  return new Keyspace(self.pid, { ...rest, definition: code.key, slots, counts, clusterModule });
}

function slotsFor(caller: string, code: Definition, placement: Placement): number[] {
  if (placement === "dedicated" || typeof placement === "object")
    throw invalid(
      caller,
      "placement",
      `"auto", "spread", "local", "main", "cluster" or a scheduler's number`,
      placement,
    );
  if (placement === "cluster" && clusterNames === undefined)
    throw failure(
      "invalid_option",
      `${caller}: placement "cluster" needs a cluster; import "hornbeam/cluster", and join`,
    );
  checkPlacement(caller, code, placement);
  if (here.schedulers === 0 || placement === "main") return [HOST];
  if (placement === "local") return [here.slot];
  if (typeof placement === "number") return [placement + 1];
  return Array.from({ length: here.schedulers }, (_, index) => index + 1);
}

interface Order {
  supervisor: Pid;
  settings: KeyspaceSettings;
  /** Given to stop the servers, and left out to list them. */
  grace?: number | "brutal_kill";
}

const PARTITION_TASK: Definition = Object.assign(
  definitionFor("hornbeam:keyed", "keyed partition", "task", { builtIn: true }),
  {
    ready: true,
    body({ supervisor, settings, grace }: Order) {
      if (grace === undefined) return partitions.get(supervisor)?.list();
      // One that is made now is closed too, so that no request can start a server after this.
      return (partitions.get(supervisor) ?? new Partition(new Keyspace(supervisor, settings))).stop(grace);
    },
  },
);

/** The key and pid of each server on this node. */
export async function listKeys({ supervisor, settings }: Keyspace): Promise<[key: string, pid: Pid][]> {
  return (await onEachThread({ supervisor, settings })).flatMap((list) => (list ?? []) as [string, Pid][]);
}

/** What this thread has already sent to a key is handled before its server stops. */
export async function stopKeys(
  { supervisor, settings }: Keyspace,
  grace: number | "brutal_kill",
): Promise<void> {
  await onEachThread({ supervisor, settings, grace });
}

/** A thread that has never started has no keys, and nor has one that is lost meanwhile. */
function onEachThread(order: Order): Promise<unknown[]> {
  const started = order.settings.slots.filter(
    (slot) =>
      slot === HOST ||
      read(slot, Field.Loading) > 0 ||
      read(slot, Field.Booted) === 1 ||
      hasWriter(threadIn(slot)),
  );
  const runOn = (slot: number) =>
    new Promise((resolve) => {
      const resultWatcher = new Callback((ending, value) =>
        resolve(ending === Ending.Returned ? value : undefined),
      );
      const site = { node: undefined, thread: threadIn(slot) };
      startProcess({
        code: PARTITION_TASK,
        arg: order,
        kind: "task",
        placement: "local",
        site,
        resultWatcher,
      });
    });
  return Promise.all(started.map(runOn));
}
