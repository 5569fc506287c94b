// Installs the package outside the checkout, as a user would. It needs git and the npm registry.
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { ROOT, start } from "../support/program.ts";
import { snippets } from "../support/snippets.ts";

const scratch = mkdtempSync(join(tmpdir(), "hornbeam-"));
const source = join(scratch, "source");
const [{ code: program, output }] = snippets();
const stripsTypes = Boolean(process.features.typescript);

/** Without npm's variables, which would point a nested npm back at this checkout. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(([key]) => !/^npm_(package|lifecycle|config_local)/.test(key)),
);
const sh = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, env, encoding: "utf8", stdio: "pipe" });
const node = (cwd, ...args) => start(process.execPath, args, { cwd }).result;

beforeAll(() => {
  // A repository of the working tree as it stands, with nothing installed or built.
  for (const file of sh(ROOT, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard").split(
    "\0",
  )) {
    if (file && existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(source, file));
  }
  sh(source, "git", "init", "--quiet");
  sh(source, "git", "add", ".");
  sh(
    source,
    "git",
    "-c",
    "user.name=test",
    "-c",
    "user.email=test@example.com",
    "commit",
    "--quiet",
    "--message=test",
  );
  sh(source, "npm", "pack", "--pack-destination", scratch);
});
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

const origins = {
  "a tarball": () =>
    join(
      scratch,
      readdirSync(scratch).find((name) => name.endsWith(".tgz")),
    ),
  "a git URL": () => `git+${pathToFileURL(source)}`,
};

describe.each(Object.keys(origins))("installed from %s", (origin) => {
  const app = join(scratch, `app from ${origin} é`);

  beforeAll(() => {
    mkdirSync(app);
    writeFileSync(join(app, "package.json"), '{ "private": true }');
    sh(app, "npm", "install", "--no-audit", "--no-fund", origins[origin]());
    for (const name of ["program.mts", "program.ts"]) writeFileSync(join(app, name), program);
  });

  it.runIf(stripsTypes)("the README's program runs under plain node", async () => {
    expect(await node(app, "program.mts")).toMatchObject({ code: 0, stdout: output });
  });

  it("require() works, with __filename", async () => {
    writeFileSync(
      join(app, "program.cjs"),
      `const { defineTask, main, Task } = require("hornbeam");
       const work = defineTask(__filename, "work", (n) => n + 1);
       main(async () => console.log(String(await Task.async(work, await Task.async(work, 0), { placement: "dedicated" }))));`,
    );
    expect(await node(app, "program.cjs")).toMatchObject({ code: 0, stdout: "2\n" });
  });

  it("every subpath but otel loads with no optional peer, and its code runs on threads", async () => {
    writeFileSync(
      join(app, "service.cjs"),
      `const { Health, healthServer, listeningPort } = require("hornbeam/health");
       const { Supervisor } = require("hornbeam/supervisor");
       Supervisor.start([Health.child({ name: "h" }), healthServer("h", { name: "s", host: "127.0.0.1", port: 0 })]).then(async (top) => {
         console.log(await (await fetch("http://127.0.0.1:" + (await listeningPort("s")) + "/readyz")).text());
         await Supervisor.stop(top);
       });`,
    );
    expect(await node(app, "service.cjs")).toMatchObject({ code: 0, stdout: "ok\n" });
  });

  describe("with tsx", () => {
    beforeAll(() => void sh(app, "npm", "install", "--no-audit", "--no-fund", "tsx"));

    it("a CommonJS project can use the subpaths", async () => {
      expect(await node(app, "node_modules/tsx/dist/cli.mjs", "service.cjs")).toMatchObject({
        code: 0,
        stdout: "ok\n",
      });
    });

    it.each([
      ["node_modules/tsx/dist/cli.mjs", "program.mts"],
      ["node_modules/tsx/dist/cli.mjs", "program.ts"],
      ["--import=tsx", "program.mts"],
      ["--import=tsx", "program.ts"],
    ])("the README's program runs as %s %s", async (...args) => {
      expect(await node(app, ...args)).toMatchObject({ code: 0, stdout: output, stderr: "" });
    });
  });
});
