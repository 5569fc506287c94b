import { Task } from "hornbeam";
import { Cluster } from "hornbeam/cluster";
import { describe, expect, it, vi } from "vitest";
import { rejectionOf, useRuntime } from "../../support/runtime.ts";
import { countsClosed, yieldsRows } from "./fixtures.js";
import { clusterOf, on } from "./support.ts";

async function collect(input, seen = [], options = {}) {
  for await (const { n } of Task.iterate(yieldsRows, input, { ...on("b"), ...options })) seen.push(n);
  return seen;
}

describe("Task.iterate on another node", () => {
  useRuntime();

  it("gives the values in order, an error after them, and runs the finally at a break", async () => {
    await clusterOf(["b"]);
    expect(await collect({ count: 20_000 })).toEqual([...Array(20_000).keys()]);
    expect(await collect({ count: 5 }, [], { window: 1, windowBytes: Infinity })).toEqual([0, 1, 2, 3, 4]);
    const seen = [];
    expect(await rejectionOf(collect({ count: 2, last: "error" }, seen))).toMatchObject({
      name: "RangeError",
      count: 2,
    });
    expect((await rejectionOf(collect({ count: 1, last: "shared" }, seen))).code).toBe("not_copyable");
    expect(seen).toEqual([0, 1, 0]);
    for await (const _ of Task.iterate(yieldsRows, {}, on("b"))) break;
    expect(await Task.async(countsClosed, undefined, on("b"))).toBe(5);
  });

  it("ends with an error when the node is lost", async () => {
    const { b } = await clusterOf(["b"]);
    const error = await rejectionOf(collect({}, { push: (n) => n === 10 && b.signal("SIGKILL") }));
    expect(error).toMatchObject({ code: "exit", reason: "noconnection" });
  });

  it("closes the generator when the consumer's node leaves", async () => {
    const { server } = await clusterOf(["b"]);
    await Task.iterate(yieldsRows, {}, on("b"))[Symbol.asyncIterator]().next();
    await Cluster.leave();
    await Cluster.join({ node: "again", servers: server.url });
    await vi.waitFor(async () => expect(await Task.async(countsClosed, undefined, on("b"))).toBe(1), 10_000);
  });
});
