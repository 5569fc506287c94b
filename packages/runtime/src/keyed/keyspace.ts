/**
 * What a keyed supervisor publishes to every thread, and which thread each key belongs to.
 *
 * A key's thread follows from its hash. Every message for the key goes there, in its sender's order, and that thread
 * alone starts and stops the key's server. So no race with a start or a stop needs a lock.
 */

import type { Pid } from "../base/types.ts";
import { type Definition, definitionByKey } from "../definition/definition.ts";
import { sharedObjects } from "../memory/shared-objects.ts";
import { SharedTable } from "../memory/table.ts";
import { here, isLive, threadIn } from "../memory/thread-table.ts";
import { threadHooks } from "../process/hooks.ts";
import { keyedPrefix } from "../process/keyed-address.ts";
import { pidOf } from "../registry/names.ts";

/** What the supervisor shares under its pid. */
export interface KeyspaceSettings {
  /** The `key` of the servers' definition. */
  definition: string;
  /** The supervisor's name in crash reports. */
  title: string;
  /** The slots over which the keys are spread. */
  slots: number[];
  /** For each of those, the thread that last counted there, and then its number of servers. */
  counts: Int32Array;
  maxChildren: number;
  stopAfterIdle: number;
  /** How long a server gets for an idle stop, or for `stopKey`. */
  stopTimeout: number;
  /** If a key has one server in the whole cluster: the module that provides `clusterNames`. */
  clusterModule: string | undefined;
}

/** The registered name of the supervisor for a definition of this name. */
export function keyspaceName(definitionName: string): string {
  return `hornbeam.keyed ${definitionName}`;
}

export class Keyspace {
  readonly supervisor: Pid;
  readonly settings: KeyspaceSettings;
  readonly code: Definition;
  /** What all its addresses begin with. */
  readonly prefix: string;

  /** Undefined unless the supervisor is running. */
  static named(definitionName: string): Keyspace | undefined {
    const supervisor = pidOf(keyspaceName(definitionName));
    if (supervisor === undefined) return undefined;
    if (!sharedObjects.has(supervisor)) threadHooks.readNotices();
    const settings = sharedObjects.get(supervisor) as KeyspaceSettings | undefined;
    return settings && new Keyspace(supervisor, settings);
  }

  constructor(supervisor: Pid, settings: KeyspaceSettings) {
    this.supervisor = supervisor;
    this.settings = settings;
    this.code = definitionByKey(settings.definition);
    this.prefix = keyedPrefix(this.code.name);
  }

  threadFor(address: string): number {
    const { slots } = this.settings;
    return threadIn(
      slots[slots.length === 1 ? 0 : SharedTable.hash(address, this.prefix.length) % slots.length],
    );
  }

  /** How many servers there are on all threads. Those of a lost thread do not count. */
  get size(): number {
    const { counts } = this.settings;
    let size = 0;
    for (let index = 0; index < counts.length; index += 2)
      if (isLive(Atomics.load(counts, index))) size += Atomics.load(counts, index + 1);
    return size;
  }

  /** Says how many servers this thread has. */
  publishCount(count: number): void {
    const { slots, counts } = this.settings;
    const index = slots.indexOf(here.slot) * 2;
    if (index < 0 || !isLive(here.id)) return;
    Atomics.store(counts, index + 1, count);
    Atomics.store(counts, index, here.id);
  }
}
