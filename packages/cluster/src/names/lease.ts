/**
 * A node's hold on its own name, and with it on its processes' cluster names: `{ node, id, timeout }` in the
 * bucket, rewritten at every heartbeat.
 *
 * Others count it as expired `timeout` after the server stored it. The node itself counts it as lapsed well before
 * that, from when it began the write, so it has given up its names before another node can take them.
 */
import { setTimeout as pause } from "node:timers/promises";
import { ownNodeId } from "../../../runtime/src/cluster-api.ts";
import { clock, describe, failure, Timeout } from "../../../runtime/src/internal.ts";
import type { JoinConfig } from "../options.ts";
import { type Entry, explainUnreadable, keyFor, type Store } from "./store.ts";

/**
 * The share of the timeout for which this node trusts its lease. The rest is for ending the holders of names,
 * whose threads may first have to be replaced.
 */
const VALID_SHARE = 0.6;
const MAX_LATE_WRITES = 10;
const POLL_MS = 100;
const LAST_RENEWAL_MS = 500;

/** The id of the node whose lease this is, unless it had expired by `now`. */
function holderOf({ fields: { id, timeout }, time }: Entry, now: number): string | undefined {
  return typeof id === "string" && typeof timeout === "number" && now - time <= timeout ? id : undefined;
}

export class Lease {
  readonly #store: Store;
  readonly #key: string;
  readonly #fields: { node: string; id: string; timeout: number };
  readonly #onLapse: () => void;
  readonly #expiry = new Timeout(() => this.#lapse(), false);
  #revision = 0;
  #renewal: Promise<unknown> | undefined;
  #isStopped = false;

  constructor(store: Store, { node, silenceTimeout }: JoinConfig, onLapse: () => void) {
    this.#store = store;
    this.#key = keyFor("node", node);
    this.#fields = { node, id: ownNodeId(), timeout: silenceTimeout };
    this.#onLapse = onLapse;
  }

  /** Reads the clock, because after a freeze the expiry timer may be overdue. If it is, the lease lapses now. */
  isValid(): boolean {
    if (this.#expiry.isSet && clock() >= this.#expiry.deadline) this.#lapse();
    return this.#expiry.isSet;
  }

  /**
   * Another lease on this name may be left over from a crash. So this waits until that lease expires, or throws if
   * it is renewed.
   */
  async acquire(): Promise<void> {
    let first: Entry | undefined;
    for (let late = 0; !this.isValid(); ) {
      if (late === MAX_LATE_WRITES) {
        const problem = `JetStream answers too slowly for a silenceTimeout of ${this.#fields.timeout} ms; raise it`;
        throw failure("start_failed", `Cluster.join: ${problem}`);
      }
      const rival = await this.#write().catch((cause) => {
        throw failure("start_failed", `Cluster.join: JetStream failed: ${describe(cause)}`, { cause });
      });
      if (rival === undefined) {
        late++;
        continue;
      }
      if (rival.isUnreadable)
        throw failure(
          "already_started",
          `Cluster.join: the node name ${describe(this.#fields.node)} ${explainUnreadable(this.#key)}`,
        );
      first ??= rival;
      if (rival.revision !== first.revision) {
        const fix = "Give each node a name of its own, or none.";
        throw failure(
          "already_started",
          `Cluster.join: the node name ${describe(this.#fields.node)} is in use. ${fix}`,
        );
      }
      await pause(POLL_MS);
    }
  }

  /** Never rejects. It does not wait for the previous renewal, which may have been lost. */
  async renew(): Promise<"taken" | "failed" | undefined> {
    if (this.#isStopped) return undefined;
    this.#store.checkSettings();
    const renewal = this.#write().then(
      (rival) => rival && ("taken" as const),
      () => {
        // The server may have come back without its store.
        this.#store.ensureBucket().catch(() => {});
        return "failed" as const;
      },
    );
    this.#renewal = renewal;
    return renewal;
  }

  /** Lets a renewal that is under way finish, so that `release` knows the last revision. */
  async stopRenewing(): Promise<void> {
    this.#isStopped = true;
    await Promise.race([this.#renewal, pause(LAST_RENEWAL_MS, undefined, { ref: false })]);
  }

  /** A lease that has lapsed is left to expire, because its revision may belong to a store that has since been lost. */
  async release(): Promise<void> {
    const wasValid = this.#expiry.isSet;
    this.#isStopped = true;
    this.#expiry.cancel();
    if (wasValid) await this.#store.remove(this.#key, this.#revision);
  }

  /** Whether the node named `node` may still have its lease under this `id`. A restarted node has a new id. */
  async isHeldBy(node: string, id: string): Promise<boolean> {
    const now = await this.#store.now();
    const entry = await this.#store.get(keyFor("node", node));
    return entry.isUnreadable || holderOf(entry, now) === id;
  }

  /** The ids of the other nodes that have a lease. Expired leases are removed. */
  async others(): Promise<string[]> {
    const now = await this.#store.now();
    const keys = (await this.#store.keys("node")).filter((key) => key !== this.#key);
    const entries = await Promise.all(keys.map((key) => this.#store.get(key)));
    return entries.flatMap((entry, index) => {
      const id = holderOf(entry, now);
      if (id === undefined && entry.revision > 0 && !entry.isUnreadable)
        this.#store.remove(keys[index], entry.revision);
      return id ?? [];
    });
  }

  /** Writes the lease. If another node has the name, returns that node's entry instead. */
  async #write(): Promise<Entry | undefined> {
    const began = clock();
    const entry = await this.#store.get(this.#key);
    if (entry.fields.id !== this.#fields.id) {
      this.#lapse();
      if (entry.isUnreadable) return entry;
      if (entry.revision > 0 && holderOf(entry, await this.#store.now()) !== undefined) return entry;
    }
    if (this.#isStopped) return undefined;
    const revision = await this.#store.swap(this.#key, this.#fields, entry.revision);
    if (revision === undefined) return undefined;
    this.#revision = revision;
    // Called for its side effect: an overdue lapse must end the holders of names before the lease is extended.
    this.isValid();
    const left = began + this.#fields.timeout * VALID_SHARE - clock();
    if (left > 0) this.#expiry.set(left);
    return undefined;
  }

  #lapse(): void {
    this.#expiry.cancel();
    this.#onLapse();
  }
}
