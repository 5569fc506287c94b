/**
 * Finds a key's server in the cluster, or makes one here. The server itself holds a cluster name for its key. It is
 * registered before its `init`, and the name is freed only after its `terminate`, or with its node's lease.
 */

import { clock } from "../base/clock.ts";
import { Ending, Signal } from "../base/ending.ts";
import type { Owner, Pid } from "../base/types.ts";
import { failure, hasCode } from "../errors/hornbeam-error.ts";
import { loadModule } from "../loader/loader.ts";
import { isForeign } from "../memory/pid.ts";
import { scheduleExit } from "../process/exit.ts";
import { describeAddress, splitKeyedAddress } from "../process/keyed-address.ts";
import type { Process } from "../process/process.ts";
import { clusterNodes, nodeOf } from "../registry/nodes.ts";
import { Timeout } from "../timers/timeout.ts";
import type { Partition } from "./partition.ts";

/** What `hornbeam/cluster` provides, on each thread that imports it. */
export interface ClusterNames {
  /** The URL of that module, for other threads to import. */
  module: string;
  whereis(name: string): Promise<Pid | undefined>;
  register(owner: Owner, name: string): Promise<void>;
}

/** What the cluster name of a key begins with. */
export const KEY_NAME_PREFIX = "hornbeam.keyed ";

export let clusterNames: ClusterNames | undefined;

export function useClusterNames(names: ClusterNames): void {
  clusterNames = names;
}

/** While the holder's node or JetStream cannot be reached, requests wait this long, and the pause between tries doubles. */
const GIVE_UP_MS = 60_000;
const FIRST_PAUSE_MS = 5;
const LONGEST_PAUSE_MS = 250;
/** A longer name is hashed, since a cluster name has a limit and a key has none. */
const LONGEST_NAME = 256;

/**
 * Gives the pid of the key's server on another node, or a suspended process from `create` that now holds the key. Undefined
 * if there is no server, and `create` declined or the partition has been aborted.
 */
export async function claimKey(
  partition: Partition,
  address: string,
  create: () => Process | undefined,
): Promise<Pid | Process | undefined> {
  if (clusterNames === undefined) await loadModule(partition.keyspace.settings.clusterModule as string);
  const { whereis, register } = clusterNames as ClusterNames;
  const name = clusterNameOf(address);
  const deadline = clock() + GIVE_UP_MS;
  for (let pause = FIRST_PAUSE_MS; !partition.isAborted; pause = Math.min(LONGEST_PAUSE_MS, pause * 2)) {
    let server: Process | undefined;
    let cause: unknown;
    try {
      const holder = await whereis(name);
      // A holder whose node is not connected may still be running, until its lease expires.
      if (holder !== undefined && isForeign(holder) && nodeOf(holder) !== undefined) return holder;
      if (holder === undefined) {
        server = partition.isAborted ? undefined : create();
        if (server === undefined) return undefined;
        await register(server, name);
        if (server.isAlive) return server;
      }
    } catch (error) {
      if (server !== undefined)
        scheduleExit(server, Ending.Exited, "normal", Signal.Quiet | Signal.NotRunning);
      const mayPass =
        hasCode(error, "already_started") || hasCode(error, "noconnection") || hasCode(error, "noproc");
      if (!mayPass || clusterNodes().length === 0) throw error;
      cause = error;
    }
    if (clock() > deadline) {
      const message = `No server for ${describeAddress(address)} could be reached or started within ${GIVE_UP_MS} ms`;
      throw failure("noconnection", message, { reason: "noconnection", cause });
    }
    await new Promise<void>((resolve) => new Timeout(resolve).set(pause));
  }
  return undefined;
}

function clusterNameOf(address: string): string {
  const text = JSON.stringify(splitKeyedAddress(address));
  if (text.length <= LONGEST_NAME) return KEY_NAME_PREFIX + text;
  return (
    KEY_NAME_PREFIX + process.getBuiltinModule("node:crypto").createHash("sha256").update(text).digest("hex")
  );
}
