import { call, processInfo, Server, spawn, Task } from "hornbeam";
import { describe, expect, it, vi } from "vitest";
import { onEveryLayout, useRuntime } from "../support/runtime.ts";
import { computesInTimers, computesOnce, family, Room, talks, waitsForEver } from "./busy-fixtures.js";

const cpuTimeOf = async (pid) => (await processInfo(pid)).cpuTime;

onEveryLayout("cpuTime", () => {
  it("goes to the process that computed, and not to a neighbour that only talked or waited", async () => {
    const [busy, quiet] = await Promise.all(
      [0, 1].map(() => Server.start(Room, undefined, { placement: 0 })),
    );
    for (let n = 0; n < 10; n++)
      await Promise.all([call(quiet, "thread"), call(busy, "compute", 30), call(quiet, "thread")]);
    const [busyTime, quietTime] = [await cpuTimeOf(busy), await cpuTimeOf(quiet)];
    expect(busyTime).toBeGreaterThanOrEqual(290);
    expect(quietTime).toBeLessThan(busyTime / 2);
  });
});

describe("across threads", () => {
  useRuntime();

  const threadsOf = async (code, placement) => {
    const threads = await Task.async(family, { code, placement }, { placement: 0 });
    return [...new Set(threads)].map((id) => threads.filter((other) => other === id).length);
  };

  it("time spent in Node's own callbacks is sampled", async () => {
    const pid = spawn(computesInTimers, undefined, { placement: 0 });
    await vi.waitFor(async () => expect(await cpuTimeOf(pid)).toBeGreaterThan(200), 30_000);
  });

  it("siblings stay together until their definition has been seen to compute, and then spread", async () => {
    expect(await threadsOf(computesOnce)).toEqual([10]);
    await vi.waitFor(async () => expect(await threadsOf(computesOnce)).toHaveLength(2), 30_000);
  });

  it("siblings that only talk stay together", async () => {
    for (let round = 0; round < 3; round++) await threadsOf(talks);
    // A pause of the machine can make one window of their steps look long, and the next window corrects that.
    await vi.waitFor(async () => expect(await threadsOf(talks)).toEqual([10]), 30_000);
  });

  it('"spread" uses every scheduler from the first start', async () => {
    expect(await threadsOf(talks, "spread")).toHaveLength(2);
  });

  it("a scheduler that computes is passed over for one that only has more processes", async () => {
    const busy = await Server.start(Room, undefined, { placement: 0 });
    for (let n = 0; n < 50; n++) await Server.start(Room, undefined, { placement: 1 });
    await vi.waitFor(async () => {
      for (let n = 0; n < 30; n++) await call(busy, "compute", 10);
      expect((await processInfo(spawn(waitsForEver))).scheduler).toBe(1);
    }, 30_000);
  });
});
