// The commonest ways in which people build and run a program, each tried on the packed package.
import { mkdirSync, realpathSync, symlinkSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { beforeAll, describe, expect, inject, it } from "vitest";
import { ROOT } from "../support/program.ts";
import { installApp, node } from "./support.ts";

const DEFINITIONS = (location) => `
import { threadId } from "node:worker_threads";
import { defineError, defineServer, defineTask } from "hornbeam";

export class Declined extends Error {}
defineError(${location}, Declined);
export const work = defineTask(${location}, "work", (n: number) => {
  if (n < 0) throw new Declined("negative");
  return [n * 2, threadId];
});
export const Counter = defineServer(${location}, "Counter", { init: (count: number) => ({ count }), calls: { get: (state) => state.count } });
`;

const PROGRAM = (extension) => `
import { type AddressOf, call, main, Task } from "hornbeam";
import { child, Supervisor } from "hornbeam/supervisor";
import { Counter, Declined, work } from "./definitions${extension}";

main(async (self) => {
  const counter: AddressOf<typeof Counter> = "counter";
  await Supervisor.start([child(Counter, 21, { name: counter })], { link: self });
  const [answer, thread] = await Task.async(work, await call(counter, "get"), { placement: "dedicated" });
  const outcome = await Task.async(work, -1).yield(Infinity);
  const error = outcome?.ok === false ? (outcome.reason as Error) : undefined;
  console.log(String(answer), String(thread > 0), String(error instanceof Declined));
  if (process.argv.includes("--stack")) console.log(error?.stack);
});
`;

const SUITE = `
import { configure, shutdown, Task } from "hornbeam";
import { afterEach, expect, it } from "vitest";
import { Declined, work } from "./definitions";

afterEach(shutdown);
it.each([0, 2])("runs with %i schedulers", async (schedulers) => {
  configure({ schedulers });
  const [answer, thread] = await Task.async(work, 21);
  expect([answer, thread > 0]).toEqual([42, schedulers > 0]);
  await expect(Task.async(work, -1).await()).rejects.toBeInstanceOf(Declined);
});
`;

const WORKS = { code: 0, stdout: "42 true true\n" };
const tool = (path) => join(ROOT, "node_modules", path);

let app;

/** Writes the program into a folder of the app, as ES modules or as CommonJS. */
function project(name, { type = "module", extension = ".js" } = {}) {
  const folder = join(app, name);
  mkdirSync(folder);
  const compilerOptions = {
    strict: true,
    module: "nodenext",
    outDir: "out",
    rootDir: ".",
    sourceMap: true,
    types: ["node"],
    typeRoots: [tool("@types")],
  };
  writeFileSync(join(folder, "package.json"), JSON.stringify({ type }));
  writeFileSync(join(folder, "tsconfig.json"), JSON.stringify({ compilerOptions, files: ["program.ts"] }));
  writeFileSync(
    join(folder, "definitions.ts"),
    DEFINITIONS(type === "module" ? "import.meta.url" : "__filename"),
  );
  writeFileSync(join(folder, "program.ts"), PROGRAM(extension));
  return folder;
}

async function compiled(name, options) {
  const folder = project(name, options);
  expect(await node(folder, tool("typescript/bin/tsc"))).toMatchObject({ code: 0, stdout: "" });
  return folder;
}

async function bundled(name, options) {
  const folder = project(name);
  // The esbuild that tsx depends on.
  const { build } = createRequire(realpathSync(join(app, "node_modules/tsx/package.json")))("esbuild");
  await build({
    absWorkingDir: folder,
    entryPoints: ["program.ts"],
    outfile: "out.mjs",
    bundle: true,
    minify: true,
    platform: "node",
    format: "esm",
    ...options,
  });
  return node(folder, "out.mjs");
}

describe("from a path with spaces and accents, a program with definitions runs", () => {
  beforeAll(() => {
    app = installApp("tôol chains", inject("tarball")).app;
    // The checkout's locked copies: resolving vitest's optional peers afresh takes npm minutes.
    for (const tool of ["tsx", "vitest"])
      symlinkSync(join(ROOT, "node_modules", tool), join(app, "node_modules", tool));
  });

  it.each(["module", "commonjs"])("under tsx and --import tsx, as %s", async (type) => {
    const folder = project(`tsx ${type}`, { type });
    for (const how of ["../node_modules/tsx/dist/cli.mjs", "--import=tsx"])
      expect(await node(folder, how, "program.ts")).toMatchObject(WORKS);
  });

  it.runIf(process.features.typescript)("under Node's own type stripping", async () => {
    expect(await node(project("stripped", { extension: ".ts" }), "program.ts")).toMatchObject(WORKS);
  });

  it.each(["module", "commonjs"])("type-checked and compiled by tsc, as %s", async (type) => {
    expect(await node(await compiled(`tsc ${type}`, { type }), "out/program.js")).toMatchObject(WORKS);
  });

  it("with --max-old-space-size and --enable-source-maps, and through a symlink", async () => {
    const folder = await compiled("flags");
    const { stdout } = await node(
      folder,
      "--max-old-space-size=256",
      "--enable-source-maps",
      "out/program.js",
      "--stack",
    );
    expect(stdout).toMatch(/^42 true true\n.*negative\n.*definitions\.ts:8/);
    symlinkSync(folder, join(app, "link"));
    for (const flags of [[], ["--preserve-symlinks", "--preserve-symlinks-main"]])
      expect(await node(app, ...flags, "link/out/program.js")).toMatchObject(WORKS);
  });

  it("bundled and minified by esbuild, with hornbeam external", async () => {
    expect(await bundled("external", { external: ["hornbeam"] })).toMatchObject(WORKS);
  });

  it("or, with hornbeam inlined, gives one error that says to mark it external", async () => {
    const { code, stderr } = await bundled("inlined");
    expect([code, stderr.match(/^\[hornbeam\].*/gm)]).toEqual([
      1,
      [expect.stringContaining("Mark it external")],
    ]);
  });

  it.each(["forks", "threads"])(
    "inside a vitest suite that uses %s, on real threads and on none",
    async (pool) => {
      const folder = project(`vitest ${pool}`);
      writeFileSync(
        join(folder, "work.test.ts"),
        SUITE.replace(
          "thread > 0",
          pool === "forks" ? "$&" : 'thread !== (await import("node:worker_threads")).threadId',
        ),
      );
      const { code, stdout } = await node(
        folder,
        "../node_modules/vitest/vitest.mjs",
        "run",
        `--pool=${pool}`,
        "--testTimeout=60000",
      );
      expect([code, stdout]).toEqual([0, expect.stringContaining("2 passed")]);
    },
  );
});

describe("the tarball", () => {
  it.each([
    ["publint", "publint/src/cli.js", "--strict"],
    ["@arethetypeswrong/cli", "@arethetypeswrong/cli/dist/index.js"],
  ])("satisfies %s", async (_, path, ...flags) => {
    expect(await node(ROOT, join("test/node_modules", path), inject("tarball"), ...flags)).toMatchObject({
      code: 0,
    });
  });
});
