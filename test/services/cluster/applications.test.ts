import { asyncStream, call, exited } from "hornbeam";
import { Cluster } from "hornbeam/cluster";
import { child, Supervisor } from "hornbeam/supervisor";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { start } from "../../support/program.ts";
import { listen, useRuntime } from "../../support/runtime.ts";
import { Counter, Flusher, labours, Singleton } from "./fixtures.js";
import { ask, clusterOf, next, on } from "./support.ts";

const PATIENTLY = { timeout: 30_000 };
const BACKOFF = { min: 10, max: 100 };

async function bootingApplication(drainDelay) {
  const { server } = await clusterOf([]);
  const up = next("node.up", "b");
  const args = ["test/services/cluster/application.js", server.url, String(drainDelay)];
  const program = start(process.execPath, args, { timeout: 110_000 });
  onTestFinished(async () => {
    program.child.kill("SIGKILL");
    await program.result;
  });
  await up;
  return { ...program, finishBoot: () => program.child.stdin.write("\n") };
}

describe("a node that is an application", () => {
  useRuntime();

  it('gets work under "cluster" only between its boot and its drain, but by name at any time', async () => {
    const b = await bootingApplication(100_000);
    // A stream gives every scheduler that it may use an input before it gives any a second.
    const places = async () => {
      const outcomes = await asyncStream([1, 2, 3], labours, { placement: "cluster" }).toArray();
      return outcomes.map(({ value }) => value.node).sort();
    };
    expect([await places(), await ask("b", "nodes")]).toEqual([["a", "a", "a"], ["a"]]);
    b.finishBoot();
    await vi.waitFor(async () => expect(await places()).toEqual(["a", "a", "b"]), PATIENTLY);
    b.child.kill("SIGTERM");
    await vi.waitFor(async () => expect(await places()).toEqual(["a", "a", "a"]), PATIENTLY);
    expect(await ask("b", "nodes")).toEqual(["a"]);
  });

  it("lets other nodes' children finish their terminate as it stops, at the cost of one restart", async () => {
    const b = await bootingApplication(0);
    b.finishBoot();
    using heard = listen("supervisor.child.init.exception");
    const children = ["x", "y", "z"].map((id) => child(Flusher, id, { id, backoff: BACKOFF, ...on("b") }));
    const top = await Supervisor.start(children, { maxRestarts: 1 });
    b.child.kill("SIGTERM");
    const { code, stdout, stderr } = await b.result;
    expect([code, stderr, stdout.trim().split("\n").sort()]).toEqual([
      0,
      "",
      ["flushed x: shutdown", "flushed y: shutdown", "flushed z: shutdown"],
    ]);
    await heard.take(6);
    expect(await Supervisor.countChildren(top)).toMatchObject({ specs: 3, active: 0 });
  });
});

describe("an outage of NATS counts as one restart", () => {
  useRuntime({ logger: false });

  it("for children on any number of nodes", async () => {
    const nodes = ["b", "c", "d"];
    const { server } = await clusterOf(nodes);
    const children = nodes.map((name) =>
      child(Counter, 0, { id: name, name, backoff: BACKOFF, ...on(name) }),
    );
    await Supervisor.start(children, { maxRestarts: 1 });
    await Promise.all([...nodes.map(exited), server.stop()]);
    await server.start();
    const places = () => Promise.all(nodes.map((name) => call(name, "where")));
    await vi.waitFor(async () => expect(await places()).toEqual(nodes), PATIENTLY);
  });

  it("for the holders of names, which cannot start until it is over", async () => {
    const { server } = await clusterOf([], { silenceTimeout: 3000 });
    using heard = listen("supervisor.child.init.exception");
    const names = ["x", "y", "z"];
    const children = names.map((name) => child(Singleton, name, { id: name, name, backoff: BACKOFF }));
    await Supervisor.start(children, { maxRestarts: 1 });
    await server.stop();
    await heard.take(20);
    await server.start();
    const holders = () => Promise.all(names.map(async (name) => call(await Cluster.whereis(name), "where")));
    await vi.waitFor(async () => expect(await holders()).toEqual(["a", "a", "a"]), PATIENTLY);
  });
});
