import { rmSync } from "node:fs";
import { join } from "node:path";
import { connect } from "@nats-io/transport-node";
import { call, exited, kill, run, Server, send, spawn, Task, whereis } from "hornbeam";
import { Cluster } from "hornbeam/cluster";
import { child, Supervisor } from "hornbeam/supervisor";
import { describe, expect, it, vi } from "vitest";
import { double } from "../../runtime/fixtures.js";
import { channel, inbox, listen, logs, useRuntime } from "../../support/runtime.ts";
import { contender, Singleton } from "./fixtures.js";
import { ask, clusterOf, faultyWayTo, next, on, SILENCE } from "./support.ts";

const PATIENTLY = { timeout: 30_000, interval: 20 };

const takeOver = (name) => vi.waitFor(() => Server.start(Singleton, name), PATIENTLY);

describe("a cluster name", () => {
  useRuntime();

  it("goes to one of the nodes that race for it, and again each time that its holder ends", async () => {
    await clusterOf(["b", "c"]);
    const results = inbox();
    const names = Array.from({ length: 20 }, (_, n) => `name ${n}`);
    for (let round = 0; round < 5; round++) {
      const pids = ["a", "b", "c", "a", "b", "c"].map((node) => spawn(contender, results.pid, on(node)));
      for (const name of names) for (const pid of pids) send(pid, name);
      const all = await results.take(names.length * pids.length);
      for (const name of names) {
        const winners = all.filter((result) => result.name === name && result.code === undefined);
        expect(winners).toHaveLength(1);
        expect([await Cluster.whereis(name), await ask("c", "whereis", name)]).toEqual([
          winners[0].pid,
          winners[0].pid,
        ]);
      }
      expect(new Set(all.map(({ code }) => code))).toEqual(new Set([undefined, "already_started"]));
      const ends = pids.map(exited);
      pids.forEach(kill);
      await Promise.all(ends);
    }
  });

  it("is free by the time that its holder's supervisor restarts it, on any node", async () => {
    await clusterOf(["b", "c"]);
    using heard = listen("supervisor.child.init.stop", "supervisor.child.init.exception");
    await Supervisor.start([child(Singleton, "leader", { placement: "cluster" })], { maxRestarts: 50 });
    for (let round = 0; round < 50; round++) {
      const { event, pid } = await heard.next();
      expect([event, await Cluster.whereis("leader")]).toEqual(["supervisor.child.init.stop", pid]);
      kill(pid);
    }
  });

  it("can be any text, can be given back, and leaves nothing in the bucket", async () => {
    const { server } = await clusterOf([]);
    const names = ["a.b *>\r\nPUB x", "界".repeat(300), "\ud800", "\ud801"];
    await run(async (self) => {
      for (const name of [...names, names[0]]) await Cluster.register(self, name);
      for (const name of [...names, self.pid]) expect(await Cluster.whereis(name)).toBe(self.pid);
      await Cluster.unregister(self, names[2]);
      expect([await Cluster.whereis(names[2]), await Cluster.whereis(names[3])]).toEqual([
        undefined,
        self.pid,
      ]);
      await Cluster.leave();
      await expect(Cluster.register(self, "x")).rejects.toMatchObject({ code: "noconnection" });
    });
    const client = await connect({ servers: server.url });
    const { state } = (
      await client.request("$JS.API.STREAM.INFO.KV_hornbeam-default", '{"subjects_filter":">"}')
    ).json();
    await client.close();
    expect(Object.keys(state.subjects)).toEqual(["$KV.hornbeam-default.clock"]);
  });

  it.each([
    ["leaves", () => Cluster.leave()],
    ["loses its gateway", () => kill(whereis("hornbeam.cluster"))],
  ])("is given up by its holder when its node %s", async (_, harm) => {
    await clusterOf(["b"], { silenceTimeout: SILENCE });
    const end = exited(await Server.start(Singleton, "leader"));
    harm();
    expect(await end).toBe("noconnection");
  });

  it("stays with its holder while a long message crawls out", async () => {
    const { server } = await clusterOf(["b"]);
    const way = await faultyWayTo(server);
    await Cluster.leave();
    await Cluster.join({ servers: way.url, silenceTimeout: SILENCE });
    const holder = await Server.start(Singleton, "leader");
    // The first megabyte alone takes longer than a lease lasts.
    way.bytesPerMs = 1_400_000 / SILENCE;
    await Task.async(double, "1".repeat(2.5e6), on("b"));
    expect([await Cluster.whereis("leader"), logs]).toEqual([holder, []]);
  });

  it.each(["SIGKILL", "SIGSTOP"])(
    "goes to one of those that are racing for it as its node gets %s",
    async (signal) => {
      const { b } = await clusterOf(["b", "c"], { silenceTimeout: SILENCE });
      await Server.start(Singleton, "leader", on("b"));
      const results = inbox();
      const racers = ["a", "c", "a", "c"].map((node) => spawn(contender, results.pid, on(node)));
      let winners = [];
      while (winners.length === 0) {
        for (const pid of racers) send(pid, "leader");
        b.signal(signal);
        winners = (await results.take(racers.length)).filter(({ code }) => code === undefined);
      }
      expect(winners.map(({ pid }) => pid)).toEqual([await Cluster.whereis("leader")]);
    },
  );

  it("is freed when its node is killed", async () => {
    const { b } = await clusterOf(["b"], { silenceTimeout: SILENCE });
    await Server.start(Singleton, "leader", on("b"));
    b.signal("SIGKILL");
    const successor = await takeOver("leader");
    expect(await Cluster.whereis("leader")).toBe(successor);
  });

  it("is given up by a holder that is cut off, before another can take it", async () => {
    const { server, add } = await clusterOf([], { silenceTimeout: SILENCE });
    const way = await faultyWayTo(server);
    const b = await add("b", { servers: way.url });
    await Server.start(Singleton, "leader", on("b"));
    const order = [];
    b.printed(/gave up leader: noconnection/).then(() => order.push("given up"));
    way.isCut = true;
    const successor = await takeOver("leader");
    expect(order).toEqual(["given up"]);
    way.isCut = false;
    await next("node.up", "b");
    expect(await vi.waitFor(() => ask("b", "whereis", "leader"), PATIENTLY)).toBe(successor);
  });

  it("stays with its holder when only their connection is lost", async () => {
    const { server, add } = await clusterOf([], { silenceTimeout: SILENCE });
    const way = await faultyWayTo(server);
    await add("b", { servers: way.url });
    const holder = await Server.start(Singleton, "leader", on("b"));
    way.filter = (subject) => !subject.startsWith("hornbeam.");
    await next("node.down", "b");
    await expect(Server.start(Singleton, "leader")).rejects.toMatchObject({ reason: { pid: holder } });
  });

  it("is given up by a frozen holder as it wakes", async () => {
    const { b } = await clusterOf(["b"], { silenceTimeout: SILENCE });
    await Server.start(Singleton, "leader", on("b"));
    b.signal("SIGSTOP");
    const successor = await takeOver("leader");
    b.signal("SIGCONT");
    await Promise.all([b.printed(/gave up leader: noconnection/), next("node.up", "b")]);
    expect(await ask("b", "whereis", "leader")).toBe(successor);
  });

  it("is not taken from its new holder by one who had it in a store that was lost", async () => {
    // With no heartbeat, this node does not notice the loss, and so cannot be first to take the name again.
    const { server, add } = await clusterOf([], { silenceTimeout: 1_000_000 });
    await run(async (self) => {
      // The old store's revisions are then well beyond the new one's.
      for (let n = 0; n < 30; n++) await Cluster.register(self, `name ${n}`);
      await Cluster.register(self, "leader");
      const client = await connect({ servers: server.url });
      await client.request("$JS.API.STREAM.DELETE.KV_hornbeam-default");
      await client.close();
      await add("b");
      const successor = await Server.start(Singleton, "leader", on("b"));
      await Cluster.unregister(self, "leader");
      expect(await ask("b", "whereis", "leader")).toBe(successor);
    });
  });

  it("is pointed to by the error for a name that is not on this node", async () => {
    await clusterOf([]);
    await Server.start(Singleton, "leader");
    await expect(call("leader", "where")).rejects.toThrow("await Cluster.whereis(name)");
    expect(() => send("leader", "hello")).toThrow("await Cluster.whereis(name)");
  });

  // A read of a bucket that another node is making crashes nats-server 2.9, in about one such race in forty.
  it("is not read on a new connection until a write has shown that the bucket is whole", async () => {
    const { server } = await clusterOf([]);
    const way = await faultyWayTo(server);
    const uses = channel();
    way.filter = (subject, body) => {
      if (/^\$KV\.|MSG\.GET/.test(subject)) uses.put(subject);
      return body;
    };
    await Cluster.leave();
    await Cluster.join({ servers: way.url, silenceTimeout: 1_000_000 });
    expect(await uses.next()).toBe("$KV.hornbeam-default.clock");
    await server.stop();
    uses.values.length = 0;
    await server.start();
    expect(await uses.next()).toBe("$KV.hornbeam-default.clock");
  });

  it("outlasts a quick restart of NATS, but not the loss of its store", async () => {
    // No beat comes within the test, so a renewal that fails must be tried again by itself.
    const { server } = await clusterOf(["b"], { silenceTimeout: 1_000_000 });
    const holder = await Server.start(Singleton, "leader", on("b"));
    const own = await Server.start(Singleton, "deputy");
    await server.stop();
    await expect(Cluster.whereis("leader")).rejects.toMatchObject({ code: "noconnection" });
    await Promise.all([next("node.up", "b"), server.start()]);
    expect([await Cluster.whereis("leader"), await call(holder, "where")]).toEqual([holder, "b"]);

    const end = exited(own);
    await server.stop();
    rmSync(join(server.cwd, "store"), { recursive: true });
    await server.start();
    expect(await end).toBe("noconnection");
    await takeOver("deputy");
  });
});
