import { createHash } from "node:crypto";
import { Kvm } from "@nats-io/kv";
import { connect } from "@nats-io/transport-node";
import { exited, run, Server } from "hornbeam";
import { Cluster } from "hornbeam/cluster";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { logs, rejectionOf, useRuntime } from "../../support/runtime.ts";
import { nats } from "../servers.ts";
import { Singleton } from "./fixtures.js";
import { SILENCE } from "./support.ts";

const BUCKET = "hornbeam-default";

const keyFor = (kind, name) => `${kind}.${createHash("sha256").update(name, "utf16le").digest("base64url")}`;

/** A server, and a bucket on it as an operator would make it. */
async function withBucket(settings = {}) {
  const { url: servers } = await nats();
  const client = await connect({ servers });
  onTestFinished(() => client.close());
  const bucket = await new Kvm(client).create(BUCKET, settings);
  const change = async (changes) => {
    const config = { ...(await bucket.status()).streamInfo.config, ...changes };
    const reply = await client.request(`$JS.API.STREAM.UPDATE.KV_${BUCKET}`, JSON.stringify(config));
    expect(reply.json().error).toBeUndefined();
  };
  return { servers, bucket, change, read: async (key) => (await bucket.get(key))?.string() };
}

describe("the bucket's entries", () => {
  useRuntime();

  it("carry a version", async () => {
    const { servers, read } = await withBucket();
    await Cluster.join({ servers, node: "a" });
    const pid = await Server.start(Singleton, "leader");
    expect(JSON.parse(await read(keyFor("name", "leader")))).toEqual({
      version: 1,
      name: "leader",
      pid,
      node: "a",
    });
    expect(JSON.parse(await read(keyFor("node", "a")))).toMatchObject({ version: 1, node: "a" });
  });

  it.each([
    ["of a later version", '{"version":2,"pid":"<gone.0.0.1>","node":"gone","id":"gone","timeout":1}'],
    ["of an unknown form", '{"holder":"someone"}'],
    ["that are not JSON", "\u0001binary"],
  ])("are never overwritten or removed: those %s", async (_, text) => {
    const { servers, bucket, read } = await withBucket();
    const keys = [keyFor("name", "leader"), keyFor("node", "later")];
    for (const key of keys) await bucket.put(key, text);
    await bucket.put(keyFor("name", "its job"), '{"pid":"<later.0.0.1>","node":"later"}');
    const unreadable = {
      code: "already_started",
      message: expect.stringMatching(/cannot read\. Upgrade this node.*delete the key/),
    };
    expect(await rejectionOf(Cluster.join({ servers, node: "later" }))).toMatchObject(unreadable);
    await Cluster.join({ servers, node: "a" });
    expect(await Cluster.whereis("leader")).toBeUndefined();
    await run(async (self) => {
      expect(await rejectionOf(Cluster.register(self, "leader"))).toMatchObject(unreadable);
      expect(await rejectionOf(Cluster.register(self, "its job"))).toMatchObject({ pid: "<later.0.0.1>" });
    });
    await Cluster.leave();
    expect(await Promise.all(keys.map(read))).toEqual([text, text]);
    expect(logs.map(({ message }) => message)).toEqual([expect.stringContaining("cannot read")]);
  });

  it("may have fields that are unknown, and are free once deleted", async () => {
    const { servers, bucket } = await withBucket();
    await bucket.put(keyFor("name", "stale"), '{"version":1,"pid":"<gone.0.0.1>","node":"gone","since":5}');
    await bucket.put(keyFor("name", "deleted"), "unreadable");
    await bucket.delete(keyFor("name", "deleted"));
    await Cluster.join({ servers });
    for (const name of ["stale", "deleted"])
      expect(await Server.start(Singleton, name)).toBe(await Cluster.whereis(name));
  });
});

describe("the bucket's settings", () => {
  useRuntime();

  it.each([
    ["has a TTL", { max_age: 60e9, duplicate_window: 1e9 }],
    ["discards old entries", { discard: "old", max_bytes: 1e6 }],
  ])("fail the join if it %s", async (flaw, changes) => {
    const { servers, change } = await withBucket();
    await change(changes);
    expect(await rejectionOf(Cluster.join({ servers }))).toMatchObject({
      code: "start_failed",
      message: expect.stringContaining(`"${BUCKET}" ${flaw}`),
    });
  });

  it("end the holders of names while it has a TTL that was set later", async () => {
    const { servers, change } = await withBucket();
    await Cluster.join({ servers, silenceTimeout: SILENCE });
    const end = exited(await Server.start(Singleton, "leader"));
    await change({ max_age: 60e9, duplicate_window: 1e9 });
    expect(await end).toBe("noconnection");
    expect(logs[0].message).toContain("has a TTL");
    expect((await rejectionOf(Server.start(Singleton, "leader"))).message).toContain("has a TTL");
    await change({ max_age: 0 });
    expect(await vi.waitFor(() => Server.start(Singleton, "leader"), 30_000)).toBe(
      await Cluster.whereis("leader"),
    );
  });

  const account = (limits) =>
    `accounts { A { users: [{ user: u, password: p }], jetstream: { max_bytes_required: true, ${limits} } } }`;

  it.each(["", "max_file: 2MB"])("suit an account that requires max_bytes: %s", async (limits) => {
    const { port } = await nats({ config: account(limits) });
    await Cluster.join({ servers: `u:p@127.0.0.1:${port}` });
    expect(await Server.start(Singleton, "leader")).toBe(await Cluster.whereis("leader"));
  });

  it("are explained if such an account has no room", async () => {
    const { port } = await nats({ config: account("max_file: 100KB") });
    expect((await rejectionOf(Cluster.join({ servers: `u:p@127.0.0.1:${port}` }))).message).toMatch(
      /requires max_bytes.*raise the limit/,
    );
  });
});
