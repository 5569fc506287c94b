// Installs the package outside the checkout, as a user would. It needs git and the npm registry.
import { readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, describe, expect, inject, it } from "vitest";
import { freePort } from "../support/http.ts";
import { ROOT } from "../support/program.ts";
import { snippets } from "../support/snippets.ts";
import { install, installApp, node } from "./support.ts";

const [{ code: program, output }] = snippets();
const readme = readFileSync(join(ROOT, "README.md"), "utf8");
const origins = {
  "a tarball, by the README's lines": () => inject("readme"),
  "a git URL": () => {
    const [, origin] = readme.match(/`npm install (\S*URL)`/);
    return installApp("app from git", origin.replace("URL", pathToFileURL(inject("repository")).href));
  },
};

describe.each(Object.keys(origins))("installed from %s", (origin) => {
  let app, stderr;

  beforeAll(() => {
    ({ app, stderr } = origins[origin]());
    for (const name of ["program.mts", "program.ts"]) writeFileSync(join(app, name), program);
  });

  it("it has no script that npm warns of", () => {
    expect(stderr).not.toMatch(/npm warn.*(script|prepare)/i);
    // Only npm 11 and later warn, and these are the scripts that they look for.
    const { scripts } = JSON.parse(readFileSync(join(app, "node_modules/hornbeam/package.json"), "utf8"));
    expect(Object.keys(scripts).filter((name) => /^(prepare|(pre|post)?install)$/.test(name))).toEqual([]);
  });

  it.runIf(process.features.typescript)("the README's program runs under plain node", async () => {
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

  it("the cluster asks for the NATS client, and finds it once it is installed", async () => {
    writeFileSync(
      join(app, "joins.mjs"),
      `import { Cluster } from "hornbeam/cluster";
       await Cluster.join({ servers: "127.0.0.1:${await freePort()}" }).catch((error) => console.log(error.message));`,
    );
    expect(await node(app, "joins.mjs")).toMatchObject({
      code: 0,
      stdout: expect.stringContaining("npm install @nats-io"),
    });
    for (const name of ["transport-node", "kv"]) install(app, `@nats-io/${name}@3.4`);
    expect(await node(app, "joins.mjs")).toMatchObject({
      code: 0,
      stdout: expect.stringContaining("no connection to NATS"),
    });
  });

  it("the observer brings its page along", async () => {
    writeFileSync(
      join(app, "observed.mjs"),
      `import { startObserver } from "hornbeam/observer";
       const observer = await startObserver();
       console.log(await (await fetch(observer.url)).text());
       await observer.close();`,
    );
    expect(await node(app, "observed.mjs")).toMatchObject({
      code: 0,
      stdout: expect.stringContaining("Supervision tree"),
    });
  });

  describe("with tsx", () => {
    beforeAll(() => install(app, `tsx@${createRequire(import.meta.url)("tsx/package.json").version}`));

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
