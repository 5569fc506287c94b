// Each bundle is moved, and its sources are deleted, before it runs.
import { renameSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { promisify } from "node:util";
import { beforeAll, expect, inject, it } from "vitest";
import { installApp, node, writeFolder } from "./support.ts";

const SOURCES = {
  "define.mjs": `
    import { defineTask } from "hornbeam";
    export const defineWork = (url, body) => defineTask(url, "work", body);`,
  "doubles.mjs": `
    import { threadId } from "node:worker_threads";
    import { defineError, defineTask } from "hornbeam";
    export class Declined extends Error {}
    defineError(import.meta.url, Declined);
    export const work = defineTask(import.meta.url, "work", (n) => {
      if (n < 0) throw new Declined("negative");
      return threadId > 0 && n * 2;
    });`,
  // Its definition has the same name, and is made through a helper.
  "adds.mjs": `
    import { defineWork } from "./define.mjs";
    export const work = defineWork(import.meta.url, (n) => n + 1);`,
  "app.mjs": `
    import { call, defineServer, main, Task } from "hornbeam";
    import { child, Supervisor } from "hornbeam/supervisor";
    import { work as add } from "./adds.mjs";
    import { Declined, work as double } from "./doubles.mjs";
    const Counter = defineServer(import.meta.url, "Counter", { init: (count) => ({ count }), calls: { get: (state) => state.count } });
    main(async (self) => {
      await Supervisor.start([child(Counter, 20, { name: "counter" })], { link: self });
      const answer = await Task.async(double, await Task.async(add, await call("counter", "get")), { placement: "dedicated" });
      console.log(String(answer), String((await Task.async(double, -1).yield(Infinity)).reason instanceof Declined));
    });`,
  "awaits.mjs": `
    import "./slow.mjs";
    import { defineTask, main, Task } from "hornbeam";
    const answers = defineTask(import.meta.url, "answers", () => "42 true");
    await main(async () => console.log(await Task.async(answers)));`,
  "slow.mjs": "await new Promise((resolve) => setTimeout(resolve, 50));",
  "lazy.mjs": `
    import { main, Task } from "hornbeam";
    main(async () => Task.async((await import("./adds.mjs")).work, 1));`,
};

const MODULES = { experiments: { outputModule: true }, output: { module: true }, externalsType: "module" };
const SPLIT = { splitChunks: { chunks: "all", minSize: 0, cacheGroups: { tasks: { test: /doubles/ } } } };

let app;
let builds = 0;

async function deployed({ entry = "app.mjs", ...options }) {
  const folder = join(app, String(++builds));
  const context = writeFolder(join(folder, "src"), SOURCES);
  const extension = options.output ? "mjs" : "cjs";
  const stats = await promisify(createRequire(join(app, "index.js"))("webpack"))({
    mode: "production",
    target: "node20",
    externals: [/^hornbeam($|\/)/],
    externalsType: "commonjs",
    context,
    entry: `./${entry}`,
    ...options,
    output: { path: join(folder, "dist"), filename: `[name].${extension}`, ...options.output },
  });
  expect(stats.toJson().errors).toEqual([]);
  rmSync(context, { recursive: true });
  renameSync(join(folder, "dist"), join(folder, "moved"));
  return node(folder, `moved/main.${extension}`);
}

beforeAll(() => {
  app = installApp("wébpack app", inject("tarball"), "webpack@5.114").app;
});

it.each([
  ["as CommonJS", {}],
  ["as an ES module", MODULES],
  ["in development mode", { mode: "development" }],
  ["split into chunks", { optimization: SPLIT }],
  ["with top-level await", { entry: "awaits.mjs" }],
  ["with hornbeam loaded by import()", { externalsType: "import" }],
])("a bundle runs without its sources, %s", async (_, options) => {
  expect(await deployed(options)).toMatchObject({ code: 0, stdout: "42 true\n", stderr: "" });
});

it("a definition behind import() is told to be imported statically", async () => {
  const { code, stderr } = await deployed({ entry: "lazy.mjs" });
  expect([code, stderr]).toEqual([1, expect.stringContaining("by import statements")]);
});

it("with hornbeam inlined, the error says to mark it external", async () => {
  const { code, stderr } = await deployed({ mode: "none", externals: [] });
  expect([code, stderr]).toEqual([1, expect.stringContaining("Mark it external")]);
});
