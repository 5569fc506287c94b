/**
 * Cluster-wide names: `{ name, pid, node }` in the bucket, taken by compare-and-swap.
 *
 * An entry alone proves nothing, since its holder may have gone without removing it. It is valid if the holder's
 * node confirms it or, when that node cannot be asked, for as long as that node's lease is valid.
 */

import { Ending, isPid, KEY_NAME_PREFIX, nodeIdOf } from "../../../runtime/src/cluster-api.ts";
import { exited, HornbeamError, type Pid } from "../../../runtime/src/index.ts";
import {
  describe,
  failure,
  isForeign,
  log,
  onProcessEnd,
  stopServer,
  terminate,
} from "../../../runtime/src/internal.ts";
import type { Mesh } from "../gateway/mesh.ts";
import { NodeOp } from "../wire/frame.ts";
import type { Lease } from "./lease.ts";
import { isLiveRegistrant, removeRegistrant } from "./registrants.ts";
import { type Entry, explainUnreadable, keyFor, type Store } from "./store.ts";

/** How long a keyed server gets to stop when its node leaves. */
const KEY_STOP_MS = 5000;

interface Registration {
  pid: Pid;
  stopWatching: () => void;
  /** Undefined while it is being claimed. */
  revision: number | undefined;
}

export class Names {
  readonly #store: Store;
  readonly #lease: Lease;
  readonly #mesh: Mesh;
  readonly #registrations = new Map<string, Registration>();
  /** The last operation queued for each name. This node's operations on one name run one at a time. */
  readonly #queues = new Map<string, Promise<unknown>>();
  #isLeaving = false;

  constructor(store: Store, lease: Lease, mesh: Mesh) {
    this.#store = store;
    this.#lease = lease;
    this.#mesh = mesh;
  }

  /** True even before the entry is written, so that another node cannot mistake a new entry for a stale one. */
  holds(name: string, pid: Pid): boolean {
    return this.#registrations.get(name)?.pid === pid && isLiveRegistrant(pid);
  }

  register(name: string, pid: Pid): Promise<void> {
    return this.#enqueue(name, () => this.#withStore("Cluster.register", () => this.#register(name, pid)));
  }

  unregister(name: string, pid: Pid): Promise<void> {
    return this.#enqueue(name, async () => {
      if (this.#registrations.get(name)?.pid === pid) await this.#release(name);
    });
  }

  whereis(name: string): Promise<Pid | undefined> {
    return this.#withStore("Cluster.whereis", async () => {
      const key = keyFor("name", name);
      const entry = await this.#store.get(key);
      const holder = await this.#holderOf(name, entry);
      if (entry.isUnreadable) this.#mesh.warn(unreadable(name, key));
      else if (holder === undefined && entry.revision > 0) this.#store.remove(key, entry.revision);
      return holder;
    });
  }

  /** Ends every holder, because the lease has lapsed. Each keeps its name until it has really ended. */
  endHolders(): void {
    for (const [name, { pid, revision }] of this.#registrations) {
      if (revision === undefined) this.#release(name);
      else {
        log(
          "warn",
          { name, pid },
          `Ending ${pid}, as this node is cut off and cannot keep the name ${describe(name)}`,
        );
        terminate(pid, "noconnection");
      }
    }
  }

  /** Refuses further claims, and ends every holder except `spared`, the process that called `leave`. */
  async prepareToLeave(spared: Pid | undefined): Promise<void> {
    this.#isLeaving = true;
    const ends: Promise<unknown>[] = [];
    for (const [name, { pid, revision }] of this.#registrations) {
      if (revision === undefined) this.#release(name);
      else if (pid !== spared) {
        const end = () => terminate(pid, "noconnection");
        ends.push(exited(pid));
        // A keyed server saves its state in `terminate`, and its successor must not start before that is over.
        if (name.startsWith(KEY_NAME_PREFIX))
          stopServer("Cluster.leave", pid, "shutdown", { timeout: KEY_STOP_MS }).catch(end);
        else end();
      }
    }
    await Promise.all(ends);
  }

  async releaseAll(): Promise<void> {
    await Promise.all([...this.#registrations.keys()].map((name) => this.#release(name)));
  }

  async #register(name: string, pid: Pid): Promise<void> {
    if (this.#isLeaving || !this.#lease.isValid())
      throw new Error(this.#store.problem ?? "This node's lease has lapsed");
    const earlier = this.#registrations.get(name);
    if (earlier !== undefined && isLiveRegistrant(earlier.pid)) {
      if (earlier.pid === pid) return;
      throw taken(name, earlier.pid);
    }
    this.#release(name);
    const registration = this.#addRegistration(name, pid);
    const isCurrent = () => this.#registrations.get(name) === registration;
    try {
      while (registration.revision === undefined && isCurrent()) {
        const revision = await this.#claim(name, pid);
        // Called for its side effect: an overdue lapse releases this claim, so that `isCurrent` sees it.
        this.#lease.isValid();
        registration.revision = revision;
      }
    } catch (error) {
      if (isCurrent()) this.#release(name);
      throw error;
    }
    if (isCurrent()) return;
    this.#erase(name, registration);
    if (isLiveRegistrant(pid)) throw new Error("This node's lease has lapsed");
    throw failure("noproc", `Cluster.register: the owner ${pid} has ended`);
  }

  /** The entry's revision, or undefined if another write came first. */
  async #claim(name: string, pid: Pid): Promise<number | undefined> {
    const key = keyFor("name", name);
    const entry = await this.#store.get(key);
    if (entry.isUnreadable) throw failure("already_started", unreadable(name, key));
    const holder = await this.#holderOf(name, entry);
    if (holder !== undefined && holder !== pid) throw taken(name, holder);
    return this.#store.swap(key, { name, pid, node: this.#mesh.nodeInfo().name }, entry.revision);
  }

  async #holderOf(name: string, { fields: { pid, node } }: Entry): Promise<Pid | undefined> {
    if (!isPid(pid) || typeof node !== "string") return undefined;
    const isValid = isForeign(pid)
      ? ((await this.#askHolder(name, pid)) ?? (await this.#lease.isHeldBy(node, nodeIdOf(pid))))
      : this.holds(name, pid);
    return isValid ? pid : undefined;
  }

  /** Asks the pid's node whether the pid holds the name. Undefined if that node cannot be asked. */
  #askHolder(name: string, pid: Pid): Promise<boolean | undefined> {
    return new Promise((resolve) => {
      const tracker = this.#mesh.trackerFor(pid);
      if (tracker === undefined) resolve(undefined);
      else
        tracker.ask(NodeOp.Holds, pid, name, (how, holds) =>
          resolve(how === Ending.Returned ? holds === true : undefined),
        );
    });
  }

  #addRegistration(name: string, pid: Pid): Registration {
    const registration: Registration = { pid, stopWatching() {}, revision: undefined };
    // Store the registration first, because `onProcessEnd` calls back at once for a process that has already ended.
    this.#registrations.set(name, registration);
    registration.stopWatching = onProcessEnd(pid, () => {
      removeRegistrant(pid);
      this.#release(name);
    });
    return registration;
  }

  async #release(name: string): Promise<void> {
    const registration = this.#registrations.get(name);
    if (registration === undefined) return;
    this.#registrations.delete(name);
    registration.stopWatching();
    await this.#erase(name, registration);
  }

  async #erase(name: string, { pid, revision }: Registration): Promise<void> {
    if (revision !== undefined) await this.#store.removeOwn(keyFor("name", name), revision, pid);
  }

  #enqueue(name: string, work: () => Promise<void>): Promise<void> {
    const result = (this.#queues.get(name) ?? Promise.resolve()).then(work);
    const turn: Promise<unknown> = result
      .catch(() => {})
      .then(() => this.#queues.get(name) === turn && this.#queues.delete(name));
    this.#queues.set(name, turn);
    return result;
  }

  /** Runs `work`, and turns any failure to reach the bucket into a `noconnection` error. */
  async #withStore<T>(caller: string, work: () => Promise<T>): Promise<T> {
    try {
      if (!this.#mesh.isOnline) throw new Error("NATS is away");
      return await work();
    } catch (cause) {
      if (cause instanceof HornbeamError) throw cause;
      const message = `${caller}: JetStream cannot be reached (${describe(cause)}). Try again once it is back.`;
      throw failure("noconnection", message, { cause, reason: "noconnection" });
    }
  }
}

function taken(name: string, pid: Pid): Error {
  return failure("already_started", `The cluster name ${describe(name)} is held by ${pid}`, { pid });
}

function unreadable(name: string, key: string): string {
  return `The cluster name ${describe(name)} ${explainUnreadable(key)}`;
}
