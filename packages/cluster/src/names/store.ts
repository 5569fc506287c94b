/** The cluster's bucket in JetStream KV. Every change is a compare-and-swap, and nodes need no other consensus. */

import { createHash } from "node:crypto";
import { setTimeout as pause } from "node:timers/promises";
import type { KV, Kvm } from "@nats-io/kv";
import type { NatsConnection } from "@nats-io/transport-node";
import { clock, failure, log, rules } from "../../../runtime/src/internal.ts";
import { recordWith } from "../wire/frame.ts";
import { createBucket, flawOf } from "./bucket.ts";

export interface Entry {
  /** Empty if the key is absent, deleted or unreadable. */
  fields: Record<string, unknown>;
  /** It has a form that this version does not know. It may be in use, so it must be neither overwritten nor removed. */
  isUnreadable: boolean;
  /** 0 if it is absent. */
  revision: number;
  /** When it was written, by the server's clock. */
  time: number;
}

/** An entry with no version has this one. Fields may be added within a version, since readers ignore those they do not know. */
const VERSION = 1;

/** The fields that each kind of entry must have. */
const FORMS: Record<string, rules.Rule> = {
  node: recordWith({ id: rules.required(rules.text), timeout: rules.required(rules.interval) }),
  name: recordWith({ pid: rules.required(rules.pid), node: rules.required(rules.text) }),
};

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
  /** What is wrong with the bucket's settings, with the fix. Nothing is written to it meanwhile. */
  problem: string | undefined;

  static async open(nats: NatsConnection, manager: Kvm, cluster: string): Promise<Store> {
    const store = new Store(nats, manager, `hornbeam-${cluster}`);
    await store.ensureBucket();
    for (const deadline = clock() + BUCKET_READY_TIMEOUT_MS; !store.#isVerified; ) {
      await store.#touch().catch((error) => (clock() < deadline ? pause(POLL_MS) : Promise.reject(error)));
    }
    const problem = await store.#findProblem();
    if (problem !== undefined) throw failure("start_failed", `Cluster.join: ${problem}`);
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
    this.#kv = await createBucket(this.#manager, this.#bucket);
  }

  /** The settings can be changed, or the bucket made anew, while this node is running. It never rejects. */
  async checkSettings(): Promise<void> {
    const problem = await this.#findProblem().catch(() => this.problem);
    if (problem !== undefined && this.problem === undefined)
      log("error", {}, `Cluster names are given up, as ${problem}`);
    this.problem = problem;
  }

  async #findProblem(): Promise<string | undefined> {
    const flaw = await flawOf(this.#kv);
    const fix = "Remove that setting, or delete the bucket so that it is made anew.";
    return (
      flaw && `the KV bucket "${this.#bucket}" ${flaw}, so a name could be lost while it is held. ${fix}`
    );
  }

  async get(key: string): Promise<Entry> {
    if (!this.#isVerified) await this.#touch();
    const entry = await this.#kv.get(key);
    if (entry === null) return { fields: {}, isUnreadable: false, revision: 0, time: 0 };
    const fields = entry.operation === "PUT" && entry.length > 0 ? fieldsOf(key, entry.string()) : {};
    return {
      fields: fields ?? {},
      isUnreadable: fields === undefined,
      revision: entry.revision,
      time: entry.created.getTime(),
    };
  }

  /** The new revision, or undefined if the key has changed since `revision`. */
  async swap(key: string, fields: object, revision: number): Promise<number | undefined> {
    if (this.problem !== undefined) throw new Error(this.problem);
    try {
      return await this.#kv.put(key, JSON.stringify({ version: VERSION, ...fields }), {
        previousSeq: revision,
      });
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

/** Undefined if the entry is unreadable. */
function fieldsOf(key: string, text: string): Record<string, unknown> | undefined {
  try {
    const fields = JSON.parse(text);
    return FORMS[key.split(".")[0]].test(fields) && (fields.version ?? VERSION) === VERSION
      ? fields
      : undefined;
  } catch {
    return undefined;
  }
}

/** The end of the message for a name whose entry is unreadable. */
export function explainUnreadable(key: string): string {
  return (
    "has an entry that this version of Hornbeam cannot read. Upgrade this node; or, if no node uses that entry, " +
    `delete the key "${key}" from the cluster's bucket.`
  );
}
