/**
 * Cluster-wide names: `{ name, pid, node }` in the bucket, taken by compare-and-swap.
 *
 * An entry alone proves nothing, since its holder may have gone without removing it. It stands if the holder's node
 * says that it does or, when that node cannot be asked, for as long as that node's lease does.
 */

import { Ending, isPid, nodeIdOf } from "../../../runtime/src/cluster-api.ts";
import { exited, HornbeamError, type Pid } from "../../../runtime/src/index.ts";
import { describe, failure, isForeign, log, onProcessEnd, terminate } from "../../../runtime/src/internal.ts";
import type { Mesh } from "../gateway/mesh.ts";
import { NodeOp } from "../wire/frame.ts";
import { forgetClaimant, isLiveClaimant } from "./claimants.ts";
import type { Lease } from "./lease.ts";
import { type Entry, keyFor, type Store } from "./store.ts";

interface Holding {
  pid: Pid;
  stopWatching: () => void;
  /** Undefined while it is being claimed. */
  revision: number | undefined;
}

export class Names {
  readonly #store: Store;
  readonly #lease: Lease;
  readonly #mesh: Mesh;
  readonly #holdings = new Map<string, Holding>();
  /** This node's claims on one name take turns. */
  readonly #turns = new Map<string, Promise<unknown>>();
  #isRetired = false;

  constructor(store: Store, lease: Lease, mesh: Mesh) {
    this.#store = store;
    this.#lease = lease;
    this.#mesh = mesh;
  }

  /** A claim counts from before it is written, so that no rival takes a new entry for a stale one. */
  holds(name: string, pid: Pid): boolean {
    return this.#holdings.get(name)?.pid === pid && isLiveClaimant(pid);
  }

  register(name: string, pid: Pid): Promise<void> {
    return this.#inTurn(name, () => this.#reaching("Cluster.register", () => this.#register(name, pid)));
  }

  unregister(name: string, pid: Pid): Promise<void> {
    return this.#inTurn(name, async () => {
      if (this.#holdings.get(name)?.pid === pid) await this.#release(name);
    });
  }

  whereis(name: string): Promise<Pid | undefined> {
    return this.#reaching("Cluster.whereis", async () => {
      const entry = await this.#store.get(keyFor("name", name));
      const holder = await this.#holderOf(name, entry);
      if (holder === undefined && entry.revision > 0)
        this.#store.remove(keyFor("name", name), entry.revision);
      return holder;
    });
  }

  /** The lease has lapsed. A holder keeps its name until it has really ended. */
  giveUp(): void {
    for (const [name, { pid, revision }] of this.#holdings) {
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

  /** Takes no more claims, and ends every holder but one, which knows that the node is leaving. */
  async retire(spared: Pid | undefined): Promise<void> {
    this.#isRetired = true;
    const ends: Promise<unknown>[] = [];
    for (const [name, { pid, revision }] of this.#holdings) {
      if (revision === undefined) this.#release(name);
      else if (pid !== spared) {
        ends.push(exited(pid));
        terminate(pid, "noconnection");
      }
    }
    await Promise.all(ends);
  }

  async releaseAll(): Promise<void> {
    await Promise.all([...this.#holdings.keys()].map((name) => this.#release(name)));
  }

  async #register(name: string, pid: Pid): Promise<void> {
    if (this.#isRetired || !this.#lease.isBlocked()) throw new Error("This node's lease has lapsed");
    const earlier = this.#holdings.get(name);
    if (earlier !== undefined && isLiveClaimant(earlier.pid)) {
      if (earlier.pid === pid) return;
      throw taken(name, earlier.pid);
    }
    this.#release(name);
    const holding = this.#hold(name, pid);
    const isCurrent = () => this.#holdings.get(name) === holding;
    try {
      while (holding.revision === undefined && isCurrent()) {
        const revision = await this.#claim(name, pid);
        // Whatever has ended the claim meanwhile, a lapse included, has also let go of it.
        this.#lease.isBlocked();
        holding.revision = revision;
      }
    } catch (error) {
      if (isCurrent()) this.#release(name);
      throw error;
    }
    if (isCurrent()) return;
    this.#erase(name, holding);
    if (isLiveClaimant(pid)) throw new Error("This node's lease has lapsed");
    throw failure("noproc", `Cluster.register: the owner ${pid} has ended`);
  }

  /** The entry's revision, or undefined if another write came first. */
  async #claim(name: string, pid: Pid): Promise<number | undefined> {
    const key = keyFor("name", name);
    const entry = await this.#store.get(key);
    const holder = await this.#holderOf(name, entry);
    if (holder !== undefined && holder !== pid) throw taken(name, holder);
    return this.#store.swap(key, { name, pid, node: this.#mesh.profile().name }, entry.revision);
  }

  async #holderOf(name: string, { fields: { pid, node } }: Entry): Promise<Pid | undefined> {
    if (!isPid(pid) || typeof node !== "string") return undefined;
    const stands = isForeign(pid)
      ? ((await this.#askHolder(name, pid)) ?? (await this.#lease.isHeldBy(node, nodeIdOf(pid))))
      : this.holds(name, pid);
    return stands ? pid : undefined;
  }

  /** Undefined if its node cannot be asked. */
  #askHolder(name: string, pid: Pid): Promise<boolean | undefined> {
    return new Promise((resolve) => {
      const ledger = this.#mesh.ledgerFor(pid);
      if (ledger === undefined) resolve(undefined);
      else
        ledger.ask(NodeOp.Holds, pid, name, (how, holds) =>
          resolve(how === Ending.Returned ? holds === true : undefined),
        );
    });
  }

  #hold(name: string, pid: Pid): Holding {
    const holding: Holding = { pid, stopWatching() {}, revision: undefined };
    // Listed first, since a process that has already ended is reported at once.
    this.#holdings.set(name, holding);
    holding.stopWatching = onProcessEnd(pid, () => {
      forgetClaimant(pid);
      this.#release(name);
    });
    return holding;
  }

  async #release(name: string): Promise<void> {
    const holding = this.#holdings.get(name);
    if (holding === undefined) return;
    this.#holdings.delete(name);
    holding.stopWatching();
    await this.#erase(name, holding);
  }

  async #erase(name: string, { pid, revision }: Holding): Promise<void> {
    if (revision !== undefined) await this.#store.removeOwn(keyFor("name", name), revision, pid);
  }

  #inTurn(name: string, work: () => Promise<void>): Promise<void> {
    const result = (this.#turns.get(name) ?? Promise.resolve()).then(work);
    const turn: Promise<unknown> = result
      .catch(() => {})
      .then(() => this.#turns.get(name) === turn && this.#turns.delete(name));
    this.#turns.set(name, turn);
    return result;
  }

  /** Gives every failure to reach the bucket one code. */
  async #reaching<T>(caller: string, work: () => Promise<T>): Promise<T> {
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
