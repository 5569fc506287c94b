import { nkeys } from "@nats-io/transport-node";
import { call, defineTask, exited, kill, Task } from "hornbeam";
import { Cluster } from "hornbeam/cluster";
import { Health } from "hornbeam/health";
import { child, Supervisor } from "hornbeam/supervisor";
import { describe, expect, it, vi } from "vitest";
import { double } from "../../runtime/fixtures.js";
import { freePort } from "../../support/http.ts";
import { listen, logs, rejectionOf, useRuntime } from "../../support/runtime.ts";
import { nats } from "../servers.ts";
import { seedOf } from "./credentials.ts";
import { Counter } from "./fixtures.js";
import { clusterOf, faultyWayTo, next, on, SILENCE, startNode } from "./support.ts";

const PATIENTLY = { timeout: 30_000 };

async function refusal(options) {
  const { code, message } = await rejectionOf(Cluster.join(options));
  expect([Cluster.node(), logs]).toEqual([undefined, []]);
  return `${code}: ${message}`;
}

describe("joining", () => {
  useRuntime();

  it("says so when there is no server, without quoting a password", async () => {
    const text = await refusal({ servers: `nats://me:hunter2@127.0.0.1:${await freePort()}` });
    expect(text).toMatch(
      /^noconnection: .*no connection to NATS at nats:\/\/127\.0\.0\.1:\d+ .*Check servers/,
    );
    expect(text).not.toContain("hunter2");
  });

  it("says so when JetStream is off", async () => {
    const { url } = await nats({ flags: [] });
    expect(await refusal({ servers: url })).toMatch(/^start_failed: .*JetStream is not available.*-js/);
  });

  it("says so when the password is wrong, and takes the right one as an option or in the URL", async () => {
    const { url } = await nats({ flags: ["-js", "--user", "me", "--pass", "p@ss"] });
    for (const given of [undefined, { user: "me", pass: "wrong" }])
      expect(await refusal({ servers: url, nats: given })).toMatch(
        /^start_failed: .*refused the credentials/,
      );
    await Cluster.join({ servers: url, node: "a", nats: { user: "me", pass: "p@ss" } });
    await startNode("b", { servers: `${url.replace("//", "//me:p%40ss@")}, ${url}` });
    expect(Cluster.nodes()).toEqual(["b"]);
  });

  it("keeps the credentials in a server's address, with or without a scheme, and never shows them", async () => {
    const password = "a/b#c%,d@e";
    const { port } = await nats({ flags: ["-js", "--user", "me", "--pass", password] });
    const at = (own, secret = password) => `me:${secret}@127.0.0.1:${own}`;
    expect(await refusal({ servers: at(port, "wrong/secret") })).toMatch(
      /at 127\.0\.0\.1:\d+ refused the credentials/,
    );
    const encoded = at(port, encodeURIComponent(password));
    for (const servers of [
      encoded,
      `${encoded},${encoded}`,
      [`127.0.0.1:${port}`, `nats://${encoded}`],
      at(port),
    ]) {
      await Cluster.join({ servers, node: "a" });
      expect(Cluster.node()).toBe("a");
      await Cluster.leave();
    }
  });

  it("signs in with an NKey, from a seed", async () => {
    const [user, stranger] = [nkeys.createUser(), nkeys.createUser()];
    const { url: servers } = await nats({
      config: `authorization { users: [{ nkey: ${user.getPublicKey()} }] }`,
    });
    expect(await refusal({ servers, nkeySeed: seedOf(stranger) })).toMatch(/refused the credentials/);
    expect(await refusal({ servers, nkeySeed: "hunter2" })).toMatch(/^invalid_option: (?!.*hunter2)/);
    expect(await refusal({ servers, creds: "no such file" })).toMatch(/^invalid_option: .*credentials file/);
    await Cluster.join({ servers, nkeySeed: seedOf(user) });
    await startNode("b", { servers, nkeySeed: seedOf(user) });
    expect(Cluster.nodes()).toEqual(["b"]);
  });

  it("says so when the node's name is in use, but takes one that a crash left behind", async () => {
    const { server, b } = await clusterOf(["b"], { silenceTimeout: SILENCE });
    await expect(Cluster.join({ servers: server.url })).rejects.toThrow('already joined, as "a"');
    await Cluster.leave();
    expect(await refusal({ servers: server.url, node: "b" })).toMatch(/^already_started: .*"b" is in use/);
    b.signal("SIGKILL");
    await Cluster.join({ servers: server.url, node: "b" });
    expect(Cluster.node()).toBe("b");
  });

  it("has met the nodes of its own cluster by the time that it resolves, and no others", async () => {
    const { server } = await clusterOf(["b", "c.*> \n"]);
    await Cluster.leave();
    await Cluster.join({ servers: [server.url], cluster: "other" });
    expect(Cluster.nodes()).toEqual([]);
    await Cluster.leave();
    await Cluster.join({ servers: server.url });
    expect(Cluster.nodes()).toEqual(["b", "c.*> \n"]);
    expect(await Task.async(double, 2, on("c.*> \n"))).toBe(4);
  });

  it("says so when JetStream is too slow for the timeout", async () => {
    const way = await faultyWayTo(await nats());
    way.latency = 40;
    expect(await refusal({ servers: way.url, silenceTimeout: 100 })).toMatch(
      /^start_failed: .*silenceTimeout/,
    );
  });

  it("is undone by a leave, or by its child's end, that comes while it is under way", async () => {
    const { url: servers } = await nats();
    await Promise.all([Cluster.join({ servers }), Cluster.leave()]);
    expect(Cluster.node()).toBeUndefined();
    using spawned = listen("process.spawn");
    const start = rejectionOf(Supervisor.start([Cluster.child({ servers })]));
    kill((await spawned.take(2))[1].pid);
    await start;
    await Cluster.join({ servers, node: "successor" });
    expect(Cluster.node()).toBe("successor");
  });

  it("checks its options", async () => {
    const servers = `127.0.0.1:${await freePort()}`;
    expect(await refusal(undefined)).toContain("servers must be a URL");
    expect(await refusal({ servers, cluster: "a.*" })).toContain("cluster must be");
    expect(await refusal({ servers, expose: [() => {}] })).toContain("a list of definitions");
    expect(await refusal({ servers, nats: { authenticator() {} } })).toContain(
      "nats.authenticator is a function",
    );
    const namesake = defineTask(import.meta.url, "double", () => 0);
    expect(await refusal({ servers, expose: [double, namesake] })).toContain("rename one");
  });

  it("is undone for a node whose name was taken while it was frozen", async () => {
    const { b, add } = await clusterOf(["b"], { silenceTimeout: SILENCE });
    b.signal("SIGSTOP");
    await add("b");
    b.signal("SIGCONT");
    expect(await b.result).toMatchObject({ stderr: expect.stringContaining("another node took its name") });
    await vi.waitFor(async () => expect(await Task.async(double, 2, on("b"))).toBe(4), PATIENTLY);
  });

  it("can be a supervised child, ahead of children on other nodes", async () => {
    const { server } = await clusterOf(["b"]);
    await Cluster.leave();
    using heard = listen("supervisor.child.init.stop");
    const children = [
      Cluster.child({ servers: server.url, node: "a" }),
      child(Counter, 0, { name: "counter", ...on("b") }),
    ];
    const top = await Supervisor.start(children, { strategy: "rest_for_one", maxRestarts: 5 });
    const [first] = await heard.take(2);
    const end = exited("counter");
    kill(first.pid);
    await end;
    await vi.waitFor(async () => expect(await call("counter", "where")).toBe("b"), PATIENTLY);
    await Supervisor.stop(top);
    expect(Cluster.node()).toBeUndefined();
  });
});

describe("the cluster's health check", () => {
  useRuntime();

  it("follows the connection and the number of nodes", async () => {
    await Health.start({
      name: "health",
      checks: { any: Cluster.check(), two: Cluster.check({ minNodes: 2 }) },
    });
    const read = async () => {
      await Health.refresh("health");
      return Health.read("health").checks;
    };
    expect((await read()).any).toMatchObject({ status: "outage", message: "This node is in no cluster" });
    const { server } = await clusterOf(["b"]);
    expect(await read()).toMatchObject({
      any: { status: "ok", data: { nodes: ["b"] } },
      two: { status: "outage", message: "Other nodes connected: 1, of the 2 needed" },
    });
    await Promise.all([next("node.down", "b"), server.stop()]);
    expect((await read()).any).toMatchObject({ status: "outage", message: "NATS cannot be reached" });
    await Promise.all([next("node.up", "b"), server.start()]);
    await vi.waitFor(async () => expect((await read()).any.status).toBe("ok"), PATIENTLY);
  });
});
