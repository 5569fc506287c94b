import { defineTable, exited, kill, Task } from "hornbeam";
import { describe, expect, it, vi } from "vitest";
import { start } from "../support/program.ts";
import { sharedWords, useRuntime, whenSet } from "../support/runtime.ts";
import { churn, isWhole } from "./table-fixtures.js";

const ROUNDS = 8;

describe("a table whose writers are killed", () => {
  useRuntime({ killGrace: 0 });

  it.each([
    // Small values in long buckets, and then values so large that a few leaked ones would use up the spare memory.
    { placement: "dedicated", whenFull: "refuse", maxBytes: 2 ** 13, keys: 100, longest: 40 },
    { placement: "dedicated", whenFull: "evict", maxBytes: 2 ** 20, keys: 4, longest: 2 ** 19 },
    { placement: "auto", whenFull: "evict", maxBytes: 2 ** 14, keys: 300, longest: 300 },
  ])("has no torn value, and loses no room: %j", async ({ placement, whenFull, maxBytes, keys, longest }) => {
    const options = { whenFull, maxBytes };
    const table = defineTable("churn", options);
    let [increments, faults] = [0, 0];
    const all = [];
    for (let round = 0; round < ROUNDS; round++) {
      const writers = [];
      for (const seed of [round * 2, round * 2 + 1]) {
        const words = sharedWords();
        writers.push(Task.start(churn, { options, seed, keys, longest, words }, { placement }));
        all.push(words);
        await whenSet(words);
      }
      for (const writer of writers) {
        for (const [key, value] of table) if (!isWhole(key, value)) faults++;
        const end = exited(writer);
        kill(writer);
        await end;
      }
    }

    // A thread runs on for a moment after its process has ended, and only then is its last write cleared up.
    await vi.waitFor(() => {
      table.clear();
      expect([table.size, table.bytes]).toEqual([0, 0]);
      for (const digit of "123") table.set("all", digit.repeat(maxBytes * 0.85));
      table.delete("all");
      for (let key = 0; key < maxBytes / 64; key++) table.set(key, key);
      expect([table.size, [...table.keys()].length]).toEqual([maxBytes / 64, maxBytes / 64]);
    }, 10_000);
    for (const words of all) [increments, faults] = [increments + words[1], faults + words[2]];
    const unacknowledged = defineTable("counts", { maxBytes: 1024 }).get("count") - increments;
    expect([faults, unacknowledged >= 0, unacknowledged <= all.length]).toEqual([0, true, true]);
  });
});

describe("a table's memory", () => {
  /** How many MiB the resident memory of a new program grows by in `work`, after it has been run once with few keys. */
  async function growthOf(options, work) {
    const source = `
      import { defineTable } from "hornbeam";
      const table = defineTable("flat", ${JSON.stringify(options)});
      const work = ${work};
      const resident = () => (gc(), process.memoryUsage.rss() / 2 ** 20);
      work(table, 0, 200_000);
      const before = resident();
      work(table, 200_000, 1_000_000);
      console.log(resident() - before);`;
    const flags = ["--expose-gc", "--max-semi-space-size=1", "--input-type=module", "--eval", source];
    const result = await start(process.execPath, flags).result;
    expect(result).toMatchObject({ code: 0, stderr: "" });
    return Number(result.stdout);
  }

  it("stays flat while keys come and go, and values change size", async () => {
    const work = (table, from, to) => {
      for (let key = from; key < to; key++) {
        table.set(key, "x".repeat([2000, 10, 300, 70, 1000][Math.floor(key / 100_000) % 5]));
        table.delete(key - 5000);
      }
    };
    expect(await growthOf({}, work)).toBeLessThan(12);
  });

  it("stays flat while ever-new keys expire unread, far below maxBytes", async () => {
    const work = (table, from, to) => {
      for (let key = from; key < to; key++) table.increment(key);
    };
    expect(await growthOf({ ttl: 5, maxBytes: 2 ** 28 }, work)).toBeLessThan(12);
  });
});
