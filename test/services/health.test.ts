import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import https from "node:https";
import { join } from "node:path";
import { createServer } from "node:tls";
import { exited, kill, Task, whereis } from "hornbeam";
import { checks, Health, healthHandler } from "hornbeam/health";
import { child, Pool, Supervisor } from "hornbeam/supervisor";
import { Redis } from "ioredis";
import memjs from "memjs";
import pg from "pg";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { stateOf, statusOf } from "../health/run-once.ts";
import { double, idle } from "../runtime/fixtures.js";
import { get, listen, serve } from "../support/http.ts";
import { useRuntime } from "../support/runtime.ts";
import { memcached, postgres, redis, scratchFolder } from "./servers.ts";

const ignore = () => {};

async function followsTheServer(server, runs) {
  const entries = Object.entries(runs).map(([name, run]) => [name, { run, every: 20, timeout: 1000 }]);
  await Health.start({ name: "health", checks: Object.fromEntries(entries) });
  const url = `${await serve(healthHandler("health"))}/readyz`;
  const becomes = (answer) => vi.waitFor(async () => expect(await get(url)).toEqual(answer), 60_000);
  await becomes([200, "ok"]);
  await server.stop();
  await becomes([503, `${entries.map(([name]) => `[-]${name} failed\n`).join("")}readyz check failed\n`]);
  await server.start();
  await becomes([200, "ok"]);
}

describe("readiness follows the real server", () => {
  useRuntime();

  it("of Postgres, through pg", async () => {
    const server = await postgres();
    const pool = new pg.Pool({ host: "127.0.0.1", port: server.port, user: "test", database: "postgres" }).on(
      "error",
      ignore,
    );
    onTestFinished(() => pool.end());
    await followsTheServer(server, {
      plain: checks.sql(pool),
      rows: checks.sql(pool, { query: "VALUES (1), (2)", rows: 2 }),
    });
    await Health.add("health", "wrong", checks.sql(pool, { rows: 2 }));
    expect((await Health.refresh("health")).checks.wrong.message).toBe("The query gave 1 rows, not 2");
  });

  it("of Redis, through ioredis", async () => {
    const server = await redis();
    const client = new Redis(server.port, "127.0.0.1").on("error", ignore);
    onTestFinished(() => client.disconnect());
    await followsTheServer(server, {
      redis: checks.redis(client),
      write: checks.redis(client, { write: true }),
      ping: checks.ping(client),
    });
    expect(await client.ttl(await client.randomkey())).toBeGreaterThan(0);
  });

  it("of memcached, through memjs", async () => {
    const server = await memcached();
    const client = memjs.Client.create(`127.0.0.1:${server.port}`, { logger: { log: ignore } });
    onTestFinished(() => client.close());
    await followsTheServer(server, { memcached: checks.memcached(client) });
  });
});

describe("with real tools", () => {
  useRuntime();

  it("promtool accepts /metrics, whatever the checks are called", async () => {
    const awkward = 'say "hi"\\ \n\ttab \ud800 é';
    await Supervisor.start([
      Health.child({ name: "health", checks: { [awkward]: ignore, pushed: {} } }),
      Pool.child({ name: 'a "pool"', limit: 3 }),
      child(idle, undefined, { name: "worker", placement: "main" }),
    ]);
    const end = exited("worker");
    kill(whereis("worker"));
    await Promise.all([end, Health.refresh("health"), Task.async(double, 1)]);
    const [, text] = await get(`${await serve(healthHandler("health", { metrics: true }))}/metrics`);
    expect(spawnSync("promtool", ["check", "metrics"], { input: text, encoding: "utf8" })).toMatchObject({
      status: 0,
      stdout: "",
      stderr: "",
    });
    for (const line of [
      'health_check_status{check="say \\"hi\\"\\\\ \\n\ttab \ufffd é"} 0',
      'pool_limit{pool="a \\"pool\\""} 3',
      "restarts_total 1",
    ]) {
      expect(text).toContain(`\nhornbeam_${line}\n`);
    }
  });

  it("the tls check grades a certificate from openssl by its expiry, and refuses one it cannot trust", async () => {
    const cwd = scratchFolder();
    const request =
      "req -x509 -newkey rsa:2048 -nodes -days 10 -subj /CN=test -addext subjectAltName=IP:127.0.0.1 -keyout key -out cert";
    execFileSync("openssl", request.split(" "), { cwd, stdio: "pipe" });
    const [key, cert] = ["key", "cert"].map((name) => readFileSync(join(cwd, name)));
    const port = await listen(createServer({ key, cert }, (socket) => socket.on("error", ignore)));
    const check = (options) => checks.tls({ host: "127.0.0.1", port, ca: cert, ...options });
    const all = {
      fine: check({ warningDays: 5 }),
      soon: check(),
      critical: check({ criticalDays: 11 }),
      untrusted: check({ ca: undefined }),
    };
    expect((await Health.refresh(await Health.start({ checks: all }))).checks).toMatchObject({
      fine: { status: "ok" },
      soon: { status: "minor", message: "Its certificate expires in 9 days" },
      critical: { status: "outage" },
      untrusted: { status: "outage", reason: "crash" },
    });
    vi.stubEnv("NODE_TLS_REJECT_UNAUTHORIZED", "0");
    onTestFinished(() => void vi.unstubAllEnvs());
    expect(await statusOf(all.untrusted)).toBe("outage");
  });

  it("the tls check warns of an issuer that expires first, and http verifies the name in its Host header", async () => {
    const cwd = scratchFolder();
    for (const request of [
      "-days 3 -subj /CN=issuer -keyout ca-key -out ca",
      "-days 90 -subj /CN=shop -addext subjectAltName=DNS:shop.test -CA ca -CAkey ca-key -keyout key -out cert",
    ]) {
      execFileSync("openssl", `req -x509 -newkey rsa:2048 -nodes ${request}`.split(" "), {
        cwd,
        stdio: "pipe",
      });
    }
    const [ca, key, cert] = ["ca", "key", "cert"].map((name) => readFileSync(join(cwd, name)));
    const port = await listen(https.createServer({ key, cert }, (_, response) => response.end()));
    expect(await stateOf(checks.tls({ host: "127.0.0.1", port, ca, servername: "shop.test" }))).toMatchObject(
      {
        status: "minor",
        message: "An issuer's certificate expires in 2 days",
      },
    );
    const as = (host) => statusOf(checks.http(`https://127.0.0.1:${port}`, { headers: { host } }));
    expect(await as("shop.test")).toBe("outage");
    https.globalAgent.options.ca = ca;
    onTestFinished(() => void delete https.globalAgent.options.ca);
    expect([await as("shop.test"), await as("other.test")]).toEqual(["ok", "outage"]);
  });
});
