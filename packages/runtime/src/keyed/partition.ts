/** The keys of one supervisor that belong to this thread. It is made by the first request for any of them. */

import type { Pid } from "../base/types.ts";
import { describe, failure } from "../errors/hornbeam-error.ts";
import { onProcessEnd } from "../process/watch.ts";
import { log } from "../report/log.ts";
import { Timeout } from "../timers/timeout.ts";
import { Entry } from "./entry.ts";
import type { Keyspace } from "./keyspace.ts";

/** Idle servers are looked for this many times in each `stopAfterIdle`, which spares every message a reading of the clock. */
const SWEEPS_PER_IDLE = 4;

/**
 * By address. An entry stays until its server has ended, even if its supervisor ends first. So a supervisor's successor
 * never starts a second server for a key.
 */
export const entries: Map<string, Entry> = new Map();

/** By the pid of their supervisor. */
export const partitions: Map<Pid, Partition> = new Map();

export class Partition {
  readonly keyspace: Keyspace;
  /** False once its supervisor has begun to stop. */
  isOpen = true;
  /** Set once whatever is left is being ended by force. */
  isAborted = false;
  readonly #entries = new Set<Entry>();
  readonly #sweeper = new Timeout(() => this.#sweep(), false);
  #servers = 0;
  #onEmpty: (() => void) | undefined;

  constructor(keyspace: Keyspace) {
    const { supervisor } = keyspace;
    this.keyspace = keyspace;
    partitions.set(supervisor, this);
    const gone = () => {
      partitions.delete(supervisor);
      this.abort("killed");
    };
    onProcessEnd(supervisor, gone, true);
  }

  entryFor(address: string): Entry {
    let entry = entries.get(address);
    if (entry === undefined) {
      entry = new Entry(this, address);
      entries.set(address, entry);
    } else entry.moveTo(this);
    this.#entries.add(entry);
    const { stopAfterIdle } = this.keyspace.settings;
    if (!this.#sweeper.isSet) this.#sweeper.set(stopAfterIdle / SWEEPS_PER_IDLE);
    return entry;
  }

  /** For an entry that has no server and no request left. */
  remove(entry: Entry): void {
    if (entries.get(entry.address) === entry) entries.delete(entry.address);
    this.#entries.delete(entry);
    if (this.#entries.size === 0) this.#onEmpty?.();
  }

  /** Counts a server that is about to start, or throws `max_children`. */
  addServer(): void {
    const { maxChildren, title } = this.keyspace.settings;
    // Counted before the others are read, so that of two threads which race for the last place, one sees the other.
    this.keyspace.publishCount(++this.#servers);
    if (maxChildren === Infinity || this.keyspace.size <= maxChildren) return;
    this.removeServer();
    throw failure(
      "max_children",
      `Keyed supervisor ${describe(title)} already has its maxChildren of ${maxChildren}`,
    );
  }

  removeServer(): void {
    this.keyspace.publishCount(--this.#servers);
  }

  /** The keys whose servers are here, with their pids. */
  list(): [key: string, pid: Pid][] {
    return [...this.#entries].flatMap(({ key, server }) =>
      server?.isAlive ? [[key, server.pid] as [string, Pid]] : [],
    );
  }

  /** Takes no more requests. Each server handles those that it has and then stops, or is killed after `grace`. */
  async stop(grace: number | "brutal_kill"): Promise<void> {
    this.isOpen = false;
    if (this.#entries.size === 0) return;
    const emptied = new Promise<void>((resolve) => {
      this.#onEmpty = resolve;
    });
    const deadline = new Timeout(() => {
      const { title } = this.keyspace.settings;
      if (this.#servers > 0)
        log(
          "warn",
          { name: title },
          `Keyed supervisor ${describe(title)} killed ${this.#servers} of its servers, which had not stopped within ${grace} ms`,
        );
      this.abort("killed");
    });
    if (grace === "brutal_kill") this.abort("killed");
    else {
      deadline.set(grace);
      for (const entry of this.#entries) entry.stop("shutdown");
    }
    await emptied;
    deadline.cancel();
  }

  abort(reason: "killed" | "shutdown"): void {
    this.isOpen = false;
    this.isAborted = true;
    this.#sweeper.cancel();
    for (const entry of this.#entries) if (entry.partition === this) entry.abort(reason);
  }

  #sweep(): void {
    for (const entry of this.#entries) entry.stopIfIdleFor(SWEEPS_PER_IDLE);
    if (this.#entries.size > 0) this.#sweeper.set(this.keyspace.settings.stopAfterIdle / SWEEPS_PER_IDLE);
  }
}
