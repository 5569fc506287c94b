/**
 * A node's hold on its own name, and with it on its processes' cluster names: `{ node, id, timeout }` in the bucket,
 * rewritten at every beat.
 *
 * Others count it as expired `timeout` after the server stored it. The node itself counts it as lapsed well before
 * that, from when it began the write, so it has let go by the time that anyone takes over.
 */
import { setTimeout as pause } from "node:timers/promises";
import { ownNodeId } from "../../../runtime/src/cluster-api.ts";
import { clock, describe, failure, Timeout } from "../../../runtime/src/internal.ts";
import type { Plan } from "../options.ts";
import { type Entry, keyFor, type Store } from "./store.ts";

/** The rest of the timeout is for ending the holders, whose threads may first have to be replaced. */
const SHARE_HELD = 0.6;
const MOST_LATE_WRITES = 10;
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

  constructor(store: Store, { node, silenceTimeout }: Plan, onLapse: () => void) {
    this.#store = store;
    this.#key = keyFor("node", node);
    this.#fields = { node, id: ownNodeId(), timeout: silenceTimeout };
    this.#onLapse = onLapse;
  }

  /** It looks at the clock, since after a freeze the alarm may not yet have rung. */
  isBlocked(): boolean {
    if (this.#expiry.isSet && clock() >= this.#expiry.deadline) this.#lapse();
    return this.#expiry.isSet;
  }

  /** A rival's lease may be what a crash left behind. So this waits for it to expire, or to be renewed. */
  async acquire(): Promise<void> {
    let first: Entry | undefined;
    for (let late = 0; !this.isBlocked(); ) {
      if (late === MOST_LATE_WRITES) {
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

  /** Never rejects. It does not wait for the last renewal, which may have been lost. */
  async renew(): Promise<"taken" | "failed" | undefined> {
    if (this.#isStopped) return undefined;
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

  /** One that has lapsed is left to expire: its revision may be of a store that has since been lost. */
  async release(): Promise<void> {
    const wasHeld = this.#expiry.isSet;
    this.#isStopped = true;
    this.#expiry.cancel();
    if (wasHeld) await this.#store.remove(this.#key, this.#revision);
  }

  /** Whether that run of a node still has its lease. */
  async isHeldBy(node: string, id: string): Promise<boolean> {
    const now = await this.#store.now();
    return holderOf(await this.#store.get(keyFor("node", node)), now) === id;
  }

  /** The ids of the other nodes that have one. Those that have expired are cleared away. */
  async others(): Promise<string[]> {
    const now = await this.#store.now();
    const keys = (await this.#store.keys("node")).filter((key) => key !== this.#key);
    const entries = await Promise.all(keys.map((key) => this.#store.get(key)));
    return entries.flatMap((entry, index) => {
      const id = holderOf(entry, now);
      if (id === undefined && entry.revision > 0) this.#store.remove(keys[index], entry.revision);
      return id ?? [];
    });
  }

  /** Gives the entry of a rival that has the name. */
  async #write(): Promise<Entry | undefined> {
    const began = clock();
    const entry = await this.#store.get(this.#key);
    if (entry.fields.id !== this.#fields.id) {
      this.#lapse();
      if (entry.revision > 0 && holderOf(entry, await this.#store.now()) !== undefined) return entry;
    }
    if (this.#isStopped) return undefined;
    const revision = await this.#store.swap(this.#key, this.#fields, entry.revision);
    if (revision === undefined) return undefined;
    this.#revision = revision;
    // A lapse that is due must be acted on before a new hold begins.
    this.isBlocked();
    const left = began + this.#fields.timeout * SHARE_HELD - clock();
    if (left > 0) this.#expiry.set(left);
    return undefined;
  }

  #lapse(): void {
    this.#expiry.cancel();
    this.#onLapse();
  }
}
