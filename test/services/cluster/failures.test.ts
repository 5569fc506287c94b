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
import { child, Supervisor } from "hornbeam/supervisor";
import { describe, expect, it, vi } from "vitest";
import { act, idle } from "../../runtime/fixtures.js";
import {
  actor,
  inbox,
  listen,
  logs,
  rejectionOf,
  setWord,
  sharedWords,
  useRuntime,
  whenSet,
} from "../../support/runtime.ts";
import { Counter, failsOn, labours, outlivesOwner, seizes } from "./fixtures.js";
import { ask, clusterOf, faultyWayTo, next, on, SILENCE } from "./support.ts";

const LOST = { code: "exit", reason: "noconnection" };
const INPUTS = Array.from({ length: 1500 }, (_, n) => ({ n }));
const PATIENTLY = { timeout: 30_000 };

/** Everything that can wait on a node. `lost` settles once each has been told "noconnection". */
async function stakesIn(node) {
  const counter = await Server.start(Counter, 0, { ...on(node), name: `counter on ${node}` });
  const watcher = actor(0);
  await watcher.ask("all", ["trap", true], ["link", counter], ["monitor", counter]);
  const waits = [
    call(counter, "never", undefined, { timeout: Infinity }),
    Task.async(act, { does: "hang" }, on(node)),
  ];
  const errors = Promise.all(waits.map(rejectionOf));
  await call(counter, "where");
  async function lost() {
    expect(await errors).toMatchObject([LOST, LOST]);
    expect([await watcher.next(), await watcher.next()]).toMatchObject([
      { type: "EXIT", from: counter, reason: "noconnection" },
      { type: "DOWN", pid: counter, reason: "noconnection" },
    ]);
    expect(whereis(`counter on ${node}`)).toBeUndefined();
  }
  return { counter, lost };
}

/** Does `harm` in the middle of a cluster stream and a run of calls to "b", none of which has a timeout. */
async function amidTraffic(harm) {
  const { counter, lost } = await stakesIn("b");
  let harmed;
  const callers = Array.from({ length: 16 }, async () => {
    for (;;) await call(counter, "add", 1, { timeout: Infinity });
  }).map(rejectionOf);
  const outcomes = await asyncStream(INPUTS, labours, {
    placement: "cluster",
    ordered: false,
    retry: { attempts: 5 },
    onProgress({ done }) {
      if (done === 200) harmed = harm();
    },
  }).toArray();
  await Promise.all([harmed, lost()]);
  expect(await Promise.all(callers)).toMatchObject(callers.map(() => LOST));
  expect(outcomes.map(({ index, value }) => [index, value?.n]).sort(([a], [b]) => a - b)).toEqual(
    INPUTS.map(({ n }) => [n, n]),
  );
  return counter;
}

describe("in mid-traffic, every call settles and every input is delivered once", () => {
  useRuntime();

  it("when a node is killed; and its successor is a new node", async () => {
    const { b, add } = await clusterOf(["b", "c"], { silenceTimeout: SILENCE });
    const down = next("node.down", "b");
    const counter = await amidTraffic(() => b.signal("SIGKILL"));
    expect([await down, Cluster.nodes()]).toEqual([{ node: "b", reason: "silent" }, ["c"]]);
    await add("b");
    expect(await call(await Server.start(Counter, 0, on("b")), "where")).toBe("b");
    await expect(call(counter, "where")).rejects.toMatchObject(LOST);
  });

  it("when a node is frozen and resumed; and it then carries on", async () => {
    const { b } = await clusterOf(["b", "c"], { silenceTimeout: SILENCE });
    const counter = await amidTraffic(async () => {
      b.signal("SIGSTOP");
      await next("node.down", "b");
      b.signal("SIGCONT");
      await next("node.up", "b");
    });
    // It was linked to a process here, so its own node ended it, by the time that its scheduler answers.
    await ask("b", "nodes");
    expect(await exited(counter)).toBe("noproc");
    expect(await call(await Server.start(Counter, 0, on("b")), "where")).toBe("b");
  });

  it.each(["SIGINT", "SIGKILL"])(
    "when NATS restarts after a %s; and the nodes meet again",
    async (signal) => {
      const { server } = await clusterOf(["b", "c"], { silenceTimeout: SILENCE });
      const survivor = await Server.start(Counter, 7, on("c"));
      await amidTraffic(async () => {
        const down = next("node.down", "b");
        await server.stop(signal);
        expect(await down).toMatchObject({ reason: "disconnected" });
        await Promise.all([next("node.up", "b"), next("node.up", "c"), server.start()]);
      });
      expect(await call(survivor, "add", 1)).toBe(8);
    },
  );

  it("when NATS drops one message, which is taken for a lost connection", async () => {
    const { server, add } = await clusterOf(["c"]);
    const way = await faultyWayTo(server);
    await add("b", { servers: way.url });
    const a = spawn(idle).slice(1).split(".")[0];
    const down = next("node.down", "b");
    await amidTraffic(() => {
      way.filter = (subject, body) => {
        if (!subject.endsWith(a) || body.length < 50) return true;
        way.filter = () => true;
        return false;
      };
      return next("node.up", "b");
    });
    expect(await down).toMatchObject({ reason: "gap" });
  });
});

describe("a node", () => {
  useRuntime();

  it.each(["leave", "shutdown"])("that calls %s() is down at once, and its program ends", async (how) => {
    const { b, add } = await clusterOf(["b"], { silenceTimeout: 600_000 });
    const { lost } = await stakesIn("b");
    const down = next("node.down", "b");
    ask("b", how).catch(() => {});
    expect(await down).toEqual({ node: "b", reason: "left" });
    if (how === "leave") await lost();
    else expect(await b.result).toMatchObject({ code: 0, stderr: "" });
    // With that timeout, this would wait for minutes if it had kept its name.
    await add("b");
  });

  it("for which too much is queued is disconnected, and all that waited on it is told", async () => {
    const { server } = await clusterOf(["b"]);
    const [counter, sink] = [await Server.start(Counter, 0, on("b")), spawn(idle, undefined, on("b"))];
    const way = await faultyWayTo(server);
    await Cluster.leave();
    await Cluster.join({ servers: way.url, maxQueueBytes: 2e6 });
    for (let round = 0; round < 5; round++) {
      send(sink, Buffer.alloc(1.5e6));
      expect(await call(counter, "add", 0)).toBe(0);
    }
    way.bytesPerMs = 500;
    const [down, end] = [next("node.down", "b"), exited(sink)];
    const waiting = rejectionOf(call(counter, "never", undefined, { timeout: Infinity }));
    for (let n = 0; n < 50; n++) send(sink, Buffer.alloc(100_000));
    expect([(await down).reason, await end, (await waiting).reason]).toEqual([
      "overflow",
      "noconnection",
      "noconnection",
    ]);
    expect(logs.at(-1).message).toContain("maxQueueBytes is 2000000");
    way.bytesPerMs = Infinity;
    expect(await vi.waitFor(() => call(counter, "add", 1), 30_000)).toBe(1);
  });

  it("that leaves has first delivered all that it sent, however slow its line, and though more is being sent", async () => {
    const { server } = await clusterOf(["b"]);
    const [counter, sink] = [await Server.start(Counter, 0, on("b")), spawn(idle, undefined, on("b"))];
    const way = await faultyWayTo(server);
    await Cluster.leave();
    await Cluster.join({ servers: way.url });
    way.bytesPerMs = 500;
    send(sink, Buffer.alloc(1.5e6));
    cast(counter, "add", 1);
    const flood = setInterval(() => send(sink, Buffer.alloc(50_000)), 10);
    await Cluster.leave();
    clearInterval(flood);
    expect([Cluster.nodes(), Cluster.node(), await exited(counter)]).toEqual([[], undefined, "noconnection"]);
    await Promise.all([next("node.up", "b"), Cluster.join({ servers: server.url })]);
    expect(await call(counter, "add", 0)).toBe(1);
  });

  it.each([[], ["unlink"]])(
    "leaves no half of a link that is made again before its loss is heard of: %s",
    async (...steps) => {
      const { server } = await clusterOf(["b"]);
      const [here, there, words] = [actor(0), actor({ node: "b" }), sharedWords()];
      await there.ask("trap", true);
      await here.ask("all", ["trap", true], ["link", there.pid]);
      const relinked = here.ask("all", ["block", words], ...[...steps, "link"].map((op) => [op, there.pid]));
      await whenSet(words);
      await Cluster.leave();
      await Cluster.join({ servers: server.url });
      setWord(words, 1);
      await relinked;
      await there.ask("nothing");
      const counts = await Promise.all(
        [here, there].map(async ({ pid }) => (await processInfo(pid)).links.length),
      );
      expect(counts).toEqual([steps.length, steps.length]);
    },
  );

  it('does not excuse a child that itself exits with "noconnection"', async () => {
    await clusterOf(["b"]);
    const failing = child(act, { does: "exit", value: "noconnection" }, { restart: "permanent", ...on("b") });
    expect(await exited(await Supervisor.start([failing]))).toBe("shutdown");
  });

  it("is waited for by children that have a backoff", async () => {
    const { add } = await clusterOf(["b"]);
    using heard = listen("supervisor.child.init.exception");
    const options = { ...on("b"), backoff: { min: 10, max: 50 } };
    await Supervisor.start(["x", "y", "z"].map((name) => child(Counter, 0, { id: name, name, ...options })));
    ask("b", "leave").catch(() => {});
    await heard.take(20);
    await add("b");
    await vi.waitFor(async () => expect(await call("z", "where")).toBe("b"), PATIENTLY);
  });

  it("whose last message is dropped is found out by its heartbeat", async () => {
    const { server, add } = await clusterOf([], { silenceTimeout: SILENCE });
    const way = await faultyWayTo(server);
    await add("b", { servers: way.url });
    const counter = await Server.start(Counter, 0x7eadbee0, on("b"));
    way.filter = (_subject, body) => !body.includes(Buffer.from("efbead7e", "hex"));
    await expect(call(counter, "add", 15, { timeout: Infinity })).rejects.toMatchObject(LOST);
    expect(logs).toMatchObject([{ message: 'Node "b" is down: NATS dropped a message from it' }]);
  });

  it("whose main thread is held for longer than its timeout stays up, and serves", async () => {
    await clusterOf(["b"], { silenceTimeout: SILENCE });
    using heard = listen("node.down");
    const counter = await Server.start(Counter, 0, on("b"));
    const main = inbox();
    await ask("b", "holdMain", { ms: SILENCE * 2, to: main.pid });
    expect([await main.next(), await call(counter, "add", 1), main.values]).toEqual(["held", 1, []]);
    expect([await main.next(), heard.values]).toEqual(["free", []]);
  });

  it("that is lost fails its inputs, where there is no retry", async () => {
    const { b } = await clusterOf(["b"], { silenceTimeout: SILENCE });
    const onProgress = ({ done }) => done === 50 && b.signal("SIGKILL");
    const outcomes = await asyncStream(INPUTS, labours, { ...on("b"), onProgress }).toArray();
    expect(outcomes.map(({ index }) => index)).toEqual(INPUTS.map(({ n }) => n));
    expect([outcomes[0], outcomes.at(-1)]).toMatchObject([
      { ok: true },
      { ok: false, kind: "exit", reason: "noconnection", input: INPUTS.at(-1) },
    ]);
  });

  it("that fails every task at once is not given their retries", async () => {
    await clusterOf(["b"]);
    const options = { placement: "cluster", retry: { attempts: 2 } };
    const outcomes = await asyncStream(Array(300).fill("b"), failsOn, options).toArray();
    expect(outcomes.map(({ ok }) => ok)).toEqual(Array(300).fill(true));
  });

  it("that is lost counts as one restart, and its children move to other nodes", async () => {
    const { b } = await clusterOf(["b"], { silenceTimeout: SILENCE });
    const names = Array.from({ length: 30 }, (_, n) => `counter ${n}`);
    const children = names.map((name) => child(Counter, 0, { id: name, name, placement: "cluster" }));
    await Supervisor.start(children, { maxRestarts: 1 });
    const places = async () => new Set(await Promise.all(names.map((name) => call(name, "where"))));
    expect(await places()).toEqual(new Set(["a", "b"]));
    b.signal("SIGKILL");
    await next("node.down", "b");
    await vi.waitFor(async () => expect(await places()).toEqual(new Set(["a"])), PATIENTLY);
  });

  it("ends a stream's tasks once their stream's node is gone", async () => {
    const { server } = await clusterOf(["b"]);
    const before = await ask("b", "count");
    const started = inbox();
    const stream = asyncStream([{ does: "hang", tell: started.pid }], act, on("b")).toArray();
    await started.next();
    await Cluster.leave();
    expect(await stream).toMatchObject([{ reason: "noconnection" }]);
    await Cluster.join({ servers: server.url });
    await vi.waitFor(async () => expect(await ask("b", "count")).toBe(before), PATIENTLY);
  });

  it("reports the crash of a task whose owner's node has gone", async () => {
    const { b } = await clusterOf(["b"]);
    let logged = "";
    b.child.stderr.on("data", (text) => (logged += text));
    const started = inbox();
    const error = rejectionOf(Task.async(outlivesOwner, started.pid, on("b")));
    await started.next();
    await Cluster.leave();
    expect(await error).toMatchObject(LOST);
    await vi.waitFor(() => expect(logged).toMatch(/"outlivesOwner" .* crashed: Error: unheard/), PATIENTLY);
  });

  it("tells other nodes of a lost scheduler, and takes their restarts on its successor", async () => {
    await clusterOf(["b"]);
    using heard = listen("supervisor.child.exit", "supervisor.child.init.stop");
    await Supervisor.start([child(Counter, 0, { name: "counter", ...on("b") })], { maxRestarts: 1 });
    await expect(ask("b", "loseThread")).rejects.toMatchObject({ reason: "scheduler_down" });
    expect((await heard.take(3))[1]).toMatchObject({ reason: "scheduler_down" });
    expect(await call("counter", "where")).toBe("b");
  });

  it("sees another node's kill through, even to a process that holds its thread", async () => {
    await clusterOf(["b"], { config: { killGrace: 100 } });
    const started = inbox();
    const task = Task.async(seizes, started.pid, on("b"));
    await started.next();
    expect(await task.shutdown("brutal_kill")).toBeUndefined();
    expect(await ask("b", "nodes")).toEqual(["a"]);
  });

  it("that loses its gateway tells everyone, and can join again", async () => {
    const { server } = await clusterOf(["b"]);
    const { lost } = await stakesIn("b");
    const down = run(async (self) => {
      self.monitor("hornbeam.cluster");
      kill(whereis("hornbeam.cluster"));
      await self.receive();
    });
    await Promise.all([lost(), down]);
    await vi.waitFor(() => Cluster.join({ servers: server.url, node: "a" }), PATIENTLY);
    expect(await ask("b", "nodes")).toEqual(["a"]);
  });
});
