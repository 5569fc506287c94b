import { createSecretKey, randomBytes } from "node:crypto";
import {
  asyncStream,
  call,
  cast,
  exited,
  kill,
  processInfo,
  run,
  Server,
  send,
  spawn,
  Task,
  whereis,
} from "hornbeam";
import { Cluster } from "hornbeam/cluster";
import { child, Pool, Supervisor, TaskSupervisor } from "hornbeam/supervisor";
import { expect, it, vi } from "vitest";
import {
  act,
  counts,
  crashes,
  double,
  echo,
  identity,
  idle,
  isPaymentError,
  nested,
  PaymentError,
  whichThread,
} from "../../runtime/fixtures.js";
import { actor, inbox, listen, logs, onEveryLayout, rejectionOf, thrownBy } from "../../support/runtime.ts";
import { Counter, exitsWithSharedMemory, labours, whichNode } from "./fixtures.js";
import { ask, clusterOf, on } from "./support.ts";

const numbers = (count) => Array.from({ length: count }, (_, n) => n);

onEveryLayout("processes on other nodes", (schedulers) => {
  const cluster = (names, options) => clusterOf(names, { config: { schedulers }, ...options });

  it("run tasks and servers, and are known by their node", async () => {
    await cluster(["b"]);
    expect([Cluster.node(), Cluster.nodes(), await ask("b", "nodes")]).toEqual(["a", ["b"], ["a"]]);
    expect(
      await Task.awaitMany(["a", "b"].map((node) => Task.async(whichNode, undefined, on(node)))),
    ).toEqual(["a", "b"]);
    const counter = await Server.start(Counter, 1, on("b"));
    cast(counter, "add", 2);
    expect([await call(counter, "add", 4), Cluster.node(counter)]).toEqual([7, "b"]);
    expect(await processInfo(counter)).toMatchObject({ pid: counter, label: "Counter" });
    await Server.stop(counter);
    expect([await processInfo(counter), await exited(counter)]).toEqual([undefined, "noproc"]);
    await expect(call(counter, "where")).rejects.toMatchObject({ code: "noproc" });
    await expect(Server.start(Counter, -1, on("b"))).rejects.toMatchObject({
      code: "start_failed",
      reason: expect.any(RangeError),
    });
  });

  it("get copies of everything that threads do, however long, cut to fit max_payload", async () => {
    await cluster(["b"], { server: { config: "max_payload: 2048" } });
    const value = {
      text: ["é".repeat(20_000), "\ud800界".repeat(9000)],
      bytes: [randomBytes(9000), new Float64Array(3000).fill(0.5), new ArrayBuffer(10_000)],
      others: [new Map([[1n, new Set([new Date(5), /x/g])]]), new TypeError("no", { cause: 1 })],
    };
    value.self = value;
    expect(await Task.async(identity, value, on("b"))).toEqual(value);
    // Past the window, so that the sender has to wait for acknowledgements.
    const large = randomBytes(10_000_000);
    expect((await Task.async(identity, large, on("b"))).equals(large)).toBe(true);
    expect(await Task.async(isPaymentError, new PaymentError("x"), on("b"))).toBe(true);
    const declined = Task.async(act, { does: "decline", value: "x" }, on("b"));
    expect(await rejectionOf(declined)).toBeInstanceOf(PaymentError);
  });

  it("refuse, to its sender, what cannot leave a machine", async () => {
    await cluster(["b"]);
    const counter = await Server.start(Counter, 0, on("b"));
    for (const bound of [new Int32Array(new SharedArrayBuffer(4)), createSecretKey("key")])
      expect(() => send(counter, { bound })).toThrow(
        /message.bound is a \w+, which cannot go to another node/,
      );
    await expect(call(counter, "shared")).rejects.toMatchObject({ code: "not_copyable" });
    const parent = actor("main");
    await parent.ask("trap", true);
    await parent.ask("spawnWith", "link", exitsWithSharedMemory, undefined, on("b"));
    expect(await parent.next()).toMatchObject({ type: "EXIT", reason: { code: "not_copyable" } });
    expect(await call(counter, "add", 1)).toBe(1);
  });

  it("get each sender's messages in order, and its exit after them", async () => {
    await cluster(["b", "c"]);
    const end = inbox();
    const first = ["b", "c", "a", "c", "b"].reduce((to, node) => spawn(echo, to, on(node)), end.pid);
    for (const n of numbers(20_000)) send(first, n);
    expect(await end.take(20_000)).toEqual(numbers(20_000));
    await run(async (self) => {
      spawn(counts, { to: self.pid, from: "b", count: 5000, padding: 2000 }, { ...on("b"), monitor: self });
      let count = 0;
      while ((await self.receive()).type !== "DOWN") count++;
      expect(count).toBe(5000);
    });
  });

  it("are linked and monitored from the moment of their start, and can be killed", async () => {
    await cluster(["b"]);
    await run(async (self) => {
      self.trapExit = true;
      const pid = spawn(crashes, "boom", { ...on("b"), link: self, monitor: self });
      expect([await self.receive(), await self.receive()]).toMatchObject([
        { type: "EXIT", from: pid, reason: "boom" },
        { type: "DOWN", pid, reason: "boom" },
      ]);
    });
    const pid = spawn(idle, undefined, on("b"));
    const end = exited(pid);
    kill(pid);
    expect(await end).toBe("killed");
  });

  it("start only if exposed, by name, wherever the definition came from", async () => {
    await cluster(["b", "c"]);
    expect(thrownBy(() => Task.async(whichThread, undefined, on("b")))).toMatchObject({
      code: "load_failed",
      message: expect.stringContaining("Cluster.join({ expose })"),
    });
    expect(await Task.async(nested, { work: double, input: 4, options: on("c") }, on("b"))).toBe(8);
    await expect(Task.async(nested, { work: whichThread }, on("b")).await()).rejects.toThrow(
      "not exposed on this one",
    );
    expect(thrownBy(() => spawn(idle, undefined, on("z")))).toMatchObject({
      code: "noconnection",
      message: expect.stringContaining('"b", "c"'),
    });
    expect(() => spawn(() => {}, undefined, on("b"))).toThrow("plain code stays");
    const pool = await Pool.start({ limit: 1 });
    expect(() => Pool.async(pool, double, 1, on("b"))).toThrow("on this node");
  });

  it("are supervised under a name on the supervisor's node", async () => {
    await cluster(["b"]);
    using heard = listen("supervisor.child.init.stop");
    const top = await Supervisor.start([child(Counter, 10, { name: "counter", ...on("b") })], {
      maxRestarts: 50,
    });
    for (let round = 0; round < 50; round++) {
      const { pid } = await heard.next();
      expect([whereis("counter"), await call("counter", "add", 1), Cluster.node(pid)]).toEqual([
        pid,
        11,
        "b",
      ]);
      kill(pid);
    }
    const { pid } = await heard.next();
    await Supervisor.stop(top);
    expect([whereis("counter"), await processInfo(pid), logs]).toEqual([undefined, undefined, []]);
  });

  it('spread over all nodes under placement: "cluster"', async () => {
    await cluster(["b", "c"]);
    const pids = numbers(60).map(() => spawn(idle, undefined, { placement: "cluster" }));
    expect(new Set(pids.map((pid) => Cluster.node(pid)))).toEqual(new Set(["a", "b", "c"]));

    const inputs = numbers(600).map((n) => ({ n, ms: 10, slowOn: "b" }));
    const values = (await asyncStream(inputs, labours, { placement: "cluster" }).toArray()).map(
      ({ value }) => value,
    );
    expect(values.map(({ n }) => n)).toEqual(numbers(600));
    const [a, b, c] = ["a", "b", "c"].map((name) => values.filter(({ node }) => node === name).length);
    expect(b).toBeGreaterThan(0);
    expect(b).toBeLessThan(Math.min(a, c));

    await asyncStream([1], whichThread, { placement: "cluster" }).toArray();
    expect(logs).toMatchObject([{ message: expect.stringContaining('no other node exposes "whichThread"') }]);
  });

  it("in a stream fail, time out and stop as they would here", async () => {
    await cluster(["b"]);
    const before = await ask("b", "count");
    const inputs = [{ does: "throw", value: "x" }, { value: new SharedArrayBuffer(1) }];
    expect(await asyncStream(inputs, act, on("b")).toArray()).toMatchObject([
      { kind: "error", reason: "x" },
      { reason: { code: "not_copyable" } },
    ]);
    expect(await asyncStream([{ does: "hang" }], act, { ...on("b"), timeout: 200 }).toArray()).toMatchObject([
      { kind: "timeout" },
    ]);
    const tasks = await TaskSupervisor.start({ maxChildren: 3 });
    const options = { ...on("b"), maxConcurrency: 3 };
    const doubled = await TaskSupervisor.asyncStream(tasks, numbers(100), double, options).toArray();
    expect(doubled.map(({ value }) => value)).toEqual(numbers(100).map((n) => n * 2));
    for await (const _ of asyncStream([{ value: 1 }, { does: "hang" }, { does: "hang" }], act, options))
      break;
    await vi.waitFor(async () => expect(await ask("b", "count")).toBe(before), 30_000);
  });

  it("count against their node's maxProcesses", async () => {
    await cluster(["b"], { config: { schedulers, maxProcesses: 10 } });
    const starts = await Promise.allSettled(numbers(20).map(() => Server.start(Counter, 0, on("b"))));
    expect(starts[0].status).toBe("fulfilled");
    expect(starts[19].reason).toMatchObject({ code: "start_failed", reason: { code: "system_limit" } });
  });
});
