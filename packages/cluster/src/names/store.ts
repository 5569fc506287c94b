/** The cluster's bucket in JetStream KV. Every change is a compare-and-swap, and nodes need no other consensus. */
import { createHash } from "node:crypto";
import { setTimeout as pause } from "node:timers/promises";
import type { KV, Kvm } from "@nats-io/kv";
import type { NatsConnection } from "@nats-io/transport-node";
import { clock, rules } from "../../../runtime/src/internal.ts";

export interface Entry {
  /** Empty if the key is absent, deleted or unreadable. */
  fields: Record<string, unknown>;
  /** 0 if it is absent. */
  revision: number;
  /** When it was written, by the server's clock. */
  time: number;
}

/** JetStream's codes for a write whose expected revision was not the last. */
const CONFLICTS: readonly unknown[] = [10071, 10164];
const REMOVE_TIMEOUT_MS = 1000;
/** How long a bucket that another node is making may take to accept writes, and how often that is tried. */
const BUCKET_READY_TIMEOUT_MS = 2000;
const POLL_MS = 20;

export class Store {
  readonly #nats: NatsConnection;
  readonly #manager: Kvm;
  readonly #bucket: string;
  #kv!: KV;
  /**
   * nats-server 2.9 can crash on a read of a bucket that another node is just making, whereas a write is only refused.
   * So on each new connection, and after any failure, a write must succeed before anything is read or purged.
   */
  #isVerified = false;

  static async open(nats: NatsConnection, manager: Kvm, cluster: string): Promise<Store> {
    const store = new Store(nats, manager, `hornbeam-${cluster}`);
    await store.ensureBucket();
    for (const deadline = clock() + BUCKET_READY_TIMEOUT_MS; !store.#isVerified; ) {
      await store.#touch().catch((error) => (clock() < deadline ? pause(POLL_MS) : Promise.reject(error)));
    }
    return store;
  }

  private constructor(nats: NatsConnection, manager: Kvm, bucket: string) {
    this.#nats = nats;
    this.#manager = manager;
    this.#bucket = bucket;
  }

  /** Requires a successful write before the next read, because the server may have restarted without its store. */
  markUnverified(): void {
    this.#isVerified = false;
  }

  async ensureBucket(): Promise<void> {
    this.markUnverified();
    // A direct read may come from a replica that is behind.
    const create = () => this.#manager.create(this.#bucket, { history: 1, allow_direct: false });
    // Nodes that start together race to make it, and the losers find it made.
    this.#kv = await create().catch(create);
  }

  async get(key: string): Promise<Entry> {
    if (!this.#isVerified) await this.#touch();
    const entry = await this.#kv.get(key);
    if (entry === null) return { fields: {}, revision: 0, time: 0 };
    return { fields: fieldsOf(entry.string()), revision: entry.revision, time: entry.created.getTime() };
  }

  /** The new revision, or undefined if the key has changed since `revision`. */
  async swap(key: string, fields: object, revision: number): Promise<number | undefined> {
    try {
      return await this.#kv.put(key, JSON.stringify(fields), { previousSeq: revision });
    } catch (error) {
      if (CONFLICTS.includes(Object(error).code)) return undefined;
      throw error;
    }
  }

  /**
   * Removes a key unless it has changed since `revision`. A KV delete would leave a marker for ever, so this purges
   * the stream beneath. It never rejects, since an entry that stays behind is found to be stale.
   */
  async remove(key: string, revision: number): Promise<void> {
    const request = JSON.stringify({ filter: `$KV.${this.#bucket}.${key}`, seq: revision + 1 });
    if (!this.#isVerified) return;
    await this.#nats
      .request(`$JS.API.STREAM.PURGE.KV_${this.#bucket}`, request, { timeout: REMOVE_TIMEOUT_MS })
      .catch(() => {});
  }

  /**
   * Like `remove`, for a revision that was not just read. If the store has been lost since, its revisions have
   * started over, and purging up to an old revision would remove a successor's entry. So this reads the entry
   * first.
   */
  async removeOwn(key: string, revision: number, pid: string): Promise<void> {
    const timeout = pause(REMOVE_TIMEOUT_MS, undefined, { ref: false });
    const entry = await Promise.race([this.get(key), timeout]).catch(() => undefined);
    if (entry?.revision === revision && entry.fields.pid === pid) await this.remove(key, revision);
  }

  /** The server's time, so that no node's clock matters. */
  async now(): Promise<number> {
    await this.#touch();
    return (await this.get("clock")).time;
  }

  async keys(kind: string): Promise<string[]> {
    const keys: string[] = [];
    for await (const key of await this.#kv.keys(`${kind}.*`)) keys.push(key);
    return keys;
  }

  async #touch(): Promise<void> {
    await this.#kv.put("clock", "");
    this.#isVerified = true;
  }
}

/** Any text can be a name, but a key is part of a subject, which is short and has a syntax. */
export function keyFor(kind: "node" | "name", name: string): string {
  return `${kind}.${createHash("sha256").update(name, "utf16le").digest("base64url")}`;
}

function fieldsOf(text: string): Record<string, unknown> {
  try {
    const fields = JSON.parse(text);
    return rules.isRecord(fields) ? fields : {};
  } catch {
    return {};
  }
}
