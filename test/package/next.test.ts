// Next.js's standalone output, built with the configuration in the docs, and run with the project deleted.
import { readFileSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, inject, it, onTestFinished } from "vitest";
import { freePort } from "../support/http.ts";
import { ROOT, start } from "../support/program.ts";
import { installApp, writeFolder } from "./support.ts";

const [, CONFIG] = readFileSync(join(ROOT, "docs/threads.md"), "utf8").match(
  /^```js\n(\/\/ next\.config\.mjs\n.*?)^```/ms,
);

const SOURCES = {
  "next.config.mjs": CONFIG,
  "lib/twice.js": "export const twice = (n) => n * 2;",
  "lib/work.js": `
    import { threadId } from "node:worker_threads";
    import { defineServer, defineTask } from "hornbeam";
    import { twice } from "./twice";
    export const work = defineTask(import.meta.url, "work", (n) => threadId > 0 && twice(n));
    export const Counter = defineServer(import.meta.url, "Counter", { init: (count) => ({ count }), calls: { get: (state) => state.count } });`,
  "app/layout.js": "export default ({ children }) => <html><body>{children}</body></html>;",
  "app/page.js": `
    import { Task } from "hornbeam";
    import { work } from "../lib/work";
    export const dynamic = "force-dynamic";
    export default async () => <p>{"answer " + (await Task.async(work, 21))}</p>;`,
  "app/tasks/route.js": `
    import { call, defineTask, Task } from "hornbeam";
    import { child, Supervisor } from "hornbeam/supervisor";
    import { Counter, work } from "../../lib/work";
    const add = defineTask(import.meta.url, "work", (n) => n + 1);
    export async function GET() {
      await Supervisor.start([child(Counter, 20, { name: "counter" })]);
      return Response.json(await Task.async(work, await Task.async(add, await call("counter", "get")), { placement: "dedicated" }));
    }`,
  "app/observer/route.js": `
    import { startObserver } from "hornbeam/observer";
    export async function GET() {
      const observer = await startObserver();
      return new Response(await (await fetch(observer.url)).text());
    }`,
  "pages/api/task.js": `
    import { Task } from "hornbeam";
    import { work } from "../../lib/work";
    export default async (_, response) => response.json(await Task.async(work, 21));`,
};

const env = { NODE_ENV: "production", NEXT_TELEMETRY_DISABLED: "1" };

// The build with webpack takes three times as long, so only one version of Node runs it.
const BUNDLERS = process.versions.node.startsWith("20.") ? ["turbopack", "webpack"] : ["turbopack"];

let app;

beforeAll(() => {
  app = installApp("next", inject("tarball"), "next@16.5", "react@19", "react-dom@19").app;
});

it.for(BUNDLERS)("built by %s, its routes and pages use threads", async (bundler) => {
  writeFolder(app, SOURCES);
  const args = ["node_modules/next/dist/bin/next", "build", `--${bundler}`];
  const built = await start(process.execPath, args, { cwd: app, env, timeout: 280_000 }).result;
  expect(built).toMatchObject({ code: 0, stderr: expect.not.stringContaining("hornbeam/dist") });
  const cwd = join(inject("scratch"), `standalone by ${bundler}`);
  renameSync(join(app, ".next/standalone"), cwd);
  for (const name of ["app", "lib", "pages", ".next"]) rmSync(join(app, name), { recursive: true });

  const port = await freePort();
  const server = start(process.execPath, ["server.js"], {
    cwd,
    env: { ...env, HOSTNAME: "127.0.0.1", PORT: String(port) },
  });
  onTestFinished(() => void server.child.kill("SIGKILL"));
  await server.printed("Ready");
  const get = async (path) => (await fetch(`http://127.0.0.1:${port}${path}`)).text();
  expect(await get("/")).toContain("answer 42");
  expect(await get("/tasks")).toBe("42");
  expect(await get("/api/task")).toBe("42");
  expect(await get("/observer")).toContain("Supervision tree");
});
