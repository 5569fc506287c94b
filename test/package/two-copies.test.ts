// A library and the program that uses it, each with its own installed copy.
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, inject, it } from "vitest";
import { installApp, node, writeFolder } from "./support.ts";

const LIBRARY = `
import { threadId } from "node:worker_threads";
import { defineError, defineProcess, defineServer, defineTask, spawn, Task } from "hornbeam";
export * as theirs from "hornbeam";
export * as theirSupervisor from "hornbeam/supervisor";

export class Declined extends Error {}
defineError(import.meta.url, Declined);
export const double = defineTask(import.meta.url, "double", (n) => {
  if (n < 0) throw new Declined("negative");
  return threadId > 0 && n * 2;
});
export const waits = defineProcess(import.meta.url, "waits", (self) => self.receive());
export const Counter = defineServer(import.meta.url, "Counter", { init: (count) => ({ count }), calls: { get: (state) => state.count } });
export const linksTo = (self) => void spawn(waits, undefined, { link: self });
`;

const USES = `
import { asyncStream, call, defineTask, exited, kill, main, run, send, Server, spawn, Task } from "hornbeam";
import { child, Pool, Supervisor } from "hornbeam/supervisor";
import { Counter, Declined, double, linksTo, theirs, theirSupervisor, waits } from "./library/index.mjs";

const own = defineTask(import.meta.url, "own", (n) => n);
const nested = defineTask(import.meta.url, "nested", (n) => Task.async(double, n).await());
const links = defineTask(import.meta.url, "links", (_, self) => linksTo(self) ?? 42);
const then42 = async (promise) => (await promise, 42);

const uses = {
  task: () => Task.async(double, 21),
  "own task in theirs": () => theirs.Task.async(own, 42),
  stream: async () => { for await (const value of asyncStream([21], double).values()) return value; },
  process: () => then42(spawn(waits)),
  server: async () => call(await Server.start(Counter, 42), "get"),
  child: () => then42(child(waits)),
  "child spec": async () => {
    await Supervisor.start([theirSupervisor.child(Counter, 42, { name: "a" })]);
    return call("a", "get");
  },
  "plain child spec": async () => {
    await Supervisor.start([theirSupervisor.child({ init: () => ({}), calls: { get: () => 42 } }, 0, { name: "plain" })]);
    return call("plain", "get");
  },
  "supervisor spec": async () => {
    await Supervisor.start([theirSupervisor.Supervisor.child([theirSupervisor.child(Counter, 42, { name: "b" })], { id: "inner" })]);
    return call("b", "get");
  },
  pool: async () => {
    await theirSupervisor.Supervisor.start([theirSupervisor.Pool.child({ name: "pool", limit: 1 })]);
    return Pool.run("pool", own, 42);
  },
  "definition in a message": async () => (await Task.async(own, double)) === double && 42,
  "task handle": async () => (await Task.awaitMany([theirs.Task.async(double, 21)]))[0],
  self: () => run((self) => linksTo(self) ?? 42),
  name: async () => {
    await theirs.Server.start(Counter, 42, { name: "c" });
    return call("c", "get");
  },
  "call to a pid": async () => call(await theirs.Server.start(Counter, 42), "get"),
  "send to a pid": () => then42(send(theirs.spawn(waits), "hello")),
  "kill a pid": () => then42(kill(theirs.spawn(waits))),
  "wait for a pid": async () => {
    const pid = theirs.spawn(waits);
    const reason = exited(pid);
    theirs.kill(pid);
    return (await reason) === "killed" && 42;
  },
  "error class": () => Task.async(double, -1).await().catch((error) => { if (error instanceof Declined) return 42; throw error; }),
  "task on a thread": () => Task.async(nested, 21),
  "self on a dedicated thread": () => Task.async(links, 0, { placement: "dedicated" }),
};

main(async () => {
  const results = {};
  for (const [name, use] of Object.entries(uses)) {
    try {
      results[name] = await use();
    } catch (error) {
      results[name] = error.message;
    }
  }
  console.log(JSON.stringify(results));
});
`;

const all = (results, expected) => Object.fromEntries(Object.keys(results).map((name) => [name, expected]));

describe("a library's copy", () => {
  let app;

  beforeAll(() => {
    app = installApp("two copies", inject("tarball")).app;
  });

  async function runBeside(name, change) {
    const folder = writeFolder(join(app, name), { "program.mjs": USES, "library/index.mjs": LIBRARY });
    const copy = join(folder, "library/node_modules/hornbeam");
    cpSync(join(app, "node_modules/hornbeam"), copy, { recursive: true });
    const core = join(copy, "dist/runtime/src/core.js");
    writeFileSync(core, change(readFileSync(core, "utf8")));
    const { code, stdout, stderr } = await node(folder, "program.mjs");
    expect(code, stderr).toBe(0);
    return { results: JSON.parse(stdout), stderr, copy };
  }

  it("of the same build works with the program's", async () => {
    const { results, stderr } = await runBeside("same", (code) => code);
    expect(results).toEqual(all(results, 42));
    expect(stderr).not.toContain("copies");
  });

  it("of another build is named, with the fix, wherever the two meet", async () => {
    const { results, stderr, copy } = await runBeside("other", (code) =>
      code.replace(/build: "\w+"/, 'build: "other"'),
    );
    expect(results).toEqual(
      all(results, expect.stringMatching(/Two different copies of Hornbeam .* "npm dedupe"/)),
    );
    expect(results.task).toContain(copy);
    expect(stderr.match(/HornbeamWarning: Two different copies/g)).toHaveLength(1);
  });
});
