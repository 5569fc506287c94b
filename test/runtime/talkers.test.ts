import { processInfo, Server, spawn, Task } from "hornbeam";
import { describe, expect, it } from "vitest";
import { start } from "../support/program.ts";
import { useRuntime } from "../support/runtime.ts";
import { idle } from "./fixtures.js";
import { SlowToImport } from "./slow-to-import-fixtures.js";
import { startsServers } from "./talker-fixtures.js";

async function placesOf(pids) {
  return new Set(await Promise.all(pids.map(async (pid) => (await processInfo(pid)).scheduler)));
}

// A scheduler that the operating system pauses for 20 ms is rightly avoided, which overrides the rules tested here.
describe("processes that talk to each other", { retry: 4 }, () => {
  useRuntime();

  it("start on one scheduler if each is given the one before, and are spread if not", async () => {
    const chain = [spawn(idle)];
    while (chain.length < 300)
      chain.push(spawn(idle, chain.length % 2 ? { next: chain.at(-1) } : chain.at(-1)));
    // Before any are inspected, which would make their scheduler the busier one.
    const others = Array.from({ length: 1000 }, () => spawn(idle, { next: chain[0] }));
    expect((await placesOf(chain)).size).toBe(1);
    expect((await placesOf(others)).size).toBe(2);
  });

  it("are not kept away from a scheduler by a long import that it has finished", async () => {
    await Server.start(SlowToImport, undefined, { placement: 0 });
    const pids = Array.from({ length: 100 }, () => spawn(idle));
    expect((await placesOf(pids)).size).toBe(2);
  });

  it("a process keeps the servers that it starts beside it, up to about a thousand", async () => {
    const pids = await Task.async(startsServers, 1200, { placement: 0 });
    expect(await placesOf(pids.slice(0, 100))).toEqual(new Set([0]));
    expect((await placesOf(pids)).size).toBe(2);
  });
});

it("values are copied the same when Node forbids generated code", async () => {
  const args = ["--disallow-code-generation-from-strings", "test/programs/no-generated-code.js"];
  expect(await start(process.execPath, args).result).toMatchObject({ code: 0, stdout: "true,true,true\n" });
});
