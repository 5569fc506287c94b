// Jest runs each test file in a `vm` context, with its own `require`, globals and `process`.
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, inject, it } from "vitest";
import { ROOT } from "../support/program.ts";
import { installApp, node, writeFolder } from "./support.ts";

const WORK = `
const { threadId } = require("node:worker_threads");
const { defineError, defineServer, defineTask, Task } = require("hornbeam");

class Declined extends Error {}
defineError(__filename, Declined);
exports.Declined = Declined;
exports.echo = defineTask(__filename, "echo", (value) => value);
exports.thread = defineTask(__filename, "thread", () => threadId);
exports.setting = defineTask(__filename, "setting", () => process.env.SETTING);
exports.marks = defineTask(__filename, "marks", (bytes) => void bytes.fill(7));
exports.fails = defineTask(__filename, "fails", () => { throw new Declined("no"); });
exports.asksMain = defineTask(__filename, "asksMain", () => Task.async(require("./late.js").late, 0, { placement: "main" }).await());
exports.Counter = defineServer(__filename, "Counter", { init: (count) => ({ count }), calls: { get: (state) => state.count } });
`;

const BEHAVIOUR = `
const { call, defineTask, exited, HornbeamError, Server, spawn, Task } = require("hornbeam");
const { asksMain, Declined, echo, fails, marks, setting, thread } = require("./work.js");

process.env.SETTING = "from the test";

test.each(["auto", "dedicated", 0])("a task runs on a thread, placed %s", async (placement) => {
  expect(await Task.async(thread, 0, { placement })).toBeGreaterThan(0);
  expect(await Task.async(setting, 0, { placement })).toBe("from the test");
});

test.each(["auto", "local"])("values come back in the test's own classes, placed %s", async (placement) => {
  const plain = { list: [{ a: 1 }], map: new Map([[1, new Set([2])]]), date: new Date(5), bytes: Buffer.from("x") };
  const value = { ...plain, few: new Float64Array(2), many: new Float64Array(5000), error: new RangeError("far") };
  const copy = await Task.async(echo, value, { placement });
  expect(copy).toStrictEqual(value);
  expect(copy.error).toBeInstanceOf(RangeError);
  const point = new (class { x = 1; })();
  expect(await Task.async(echo, point, { placement })).toStrictEqual({ x: 1 });
  await expect(Task.async(fails, 0, { placement }).await()).rejects.toBeInstanceOf(Declined);
});

test("shared memory stays shared, even once it has been to a thread and back", async () => {
  const bytes = await Task.async(echo, Buffer.from(new SharedArrayBuffer(1)));
  await Task.async(marks, bytes);
  expect(bytes[0]).toBe(7);
});

test("the library's errors are errors", async () => {
  const error = await call("nobody", "get").catch((error) => error);
  expect([error instanceof Error, error instanceof HornbeamError]).toEqual([true, true]);
});

test("a stray error ends its process, and not the test", async () => {
  const pid = spawn(async (self) => {
    setTimeout(() => { throw new Error("stray"); });
    await self.receive();
  });
  expect((await exited(pid)).message).toBe("stray");
});

test("a computeLimit stops a handler", async () => {
  const server = await Server.start({ init: () => ({}), computeLimit: 50, calls: { spin() { for (;;); } } });
  await expect(call(server, "spin")).rejects.toThrow(/comput/);
});

test("the main thread loads a module that only a thread has asked for", async () => {
  expect(await Task.async(asksMain)).toBe("late");
});

test("fake timers and resetModules leave it running", async () => {
  jest.useFakeTimers();
  jest.resetModules();
  expect(await require("hornbeam").Task.async(echo, 1)).toBe(1);
  expect(await Task.async(require("./work.js").echo, 2, { placement: "dedicated" })).toBe(2);
  jest.useRealTimers();
});

const inTestFile = defineTask(__filename, "inTestFile", () => {});
test("a definition in a test file is told to move", async () => {
  await expect(Task.async(inTestFile).await()).rejects.toThrow("a module of its own");
});

test.each(["supervisor", "health", "observer", "cluster"])("hornbeam/%s loads", (name) => {
  expect(Object.keys(require("hornbeam/" + name))).not.toEqual([]);
});
`;

// Each of these leaves its server running, and counts the threads that Node has.
const ONE_OF_MANY = `
const { call, configure } = require("hornbeam");
const { child, Supervisor } = require("hornbeam/supervisor");

test("the file has a runtime of its own, and earlier files' threads end", async () => {
  configure({ schedulers: 1 });
  await Supervisor.start([child(require("./work.js").Counter, 21, { name: "counter" })]);
  expect(await call("counter", "get")).toBe(21);
  while (process.report.getReport().workers.length > 1) await new Promise(setImmediate);
});
`;

let app;

function jest(name, files, ...flags) {
  const folder = writeFolder(join(app, name), { "package.json": "{}", ...files });
  return node(folder, ...flags, "../node_modules/jest/bin/jest.js", "--runInBand", "--testTimeout=60000");
}

function expectToPass({ code, stderr }, summary) {
  expect(stderr).toMatch(summary);
  expect(stderr).not.toMatch(/did not exit|(?<!Experimental)Warning/);
  expect(code).toBe(0);
}

beforeAll(() => {
  app = installApp("jest", inject("tarball"), "jest@30.5", "@babel/preset-typescript@7.29").app;
});

it("with no configuration, tests use threads as a program does, and Jest exits", async () => {
  const late = `exports.late = require("hornbeam").defineTask(__filename, "late", () => "late");`;
  const result = await jest("default", { "work.js": WORK, "late.js": late, "work.test.js": BEHAVIOUR });
  expectToPass(result, /Tests: +16 passed, 16 total/);
});

it("simulations run, beside Jest's fake timers", async () => {
  const test = `
    const { spawn, send } = require("hornbeam");
    const { explore, simulate } = require("hornbeam/testing");
    jest.useFakeTimers();
    test("a day passes", async () => {
      expect(await simulate((self, simulation) => self.sleep(86400000).then(simulation.now))).toBe(86400000);
    });
    test("real I/O is waited for", async () => {
      expect(await simulate(async () => (await require("node:fs/promises").stat(".")).isDirectory())).toBe(true);
    });
    test("a race is found", async () => {
      const race = async (self) => {
        for (const n of [1, 2]) spawn(() => send(self.pid, n));
        expect(await self.receive()).toBe(1);
      };
      await expect(explore(race)).rejects.toMatchObject({ seed: expect.any(Number) });
    });`;
  expectToPass(await jest("simulation", { "simulation.test.js": test }), /3 passed, 3 total/);
});

it("many test files in one process leave nothing behind", async () => {
  // Node warns of an eleventh listener.
  const files = Array.from({ length: 12 }, (_, index) => [`${index}.test.js`, ONE_OF_MANY]);
  expectToPass(await jest("many", { "work.js": WORK, ...Object.fromEntries(files) }), /12 passed, 12 total/);
});

it("with ES modules, import and require reach one runtime", async () => {
  const test = `
    import { Task } from "hornbeam";
    import work from "./work.js";
    test("runs", async () => expect(await Task.async(work.thread)).toBeGreaterThan(0));`;
  const files = { "work.js": WORK, "work.test.mjs": test };
  expectToPass(await jest("modules", files, "--experimental-vm-modules"), /1 passed, 1 total/);
});

it("TypeScript that Babel compiles asks for tsx, and runs on threads with it", async () => {
  const babel = { presets: ["@babel/preset-typescript"], plugins: ["@babel/transform-modules-commonjs"] };
  const files = {
    "babel.config.json": JSON.stringify(babel),
    "twice.ts": "export const twice = (n: number) => n * 2;",
    "work.ts": `
      import { defineTask } from "hornbeam";
      import { twice } from "./twice";
      export const work = defineTask(__filename, "work", twice);`,
    "work.test.ts": `
      import { Task } from "hornbeam";
      import { work } from "./work";
      test("runs", async () => expect(await Task.async(work, 21)).toBe(42));`,
  };
  expect(await jest("typescript", files)).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("install tsx"),
  });
  symlinkSync(join(ROOT, "node_modules/tsx"), join(app, "node_modules/tsx"));
  expectToPass(await jest("typescript", files), /1 passed, 1 total/);
});
