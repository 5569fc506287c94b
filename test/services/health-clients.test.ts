import { connect, createServer } from "node:net";
import { checks } from "hornbeam/health";
import { Cluster, Redis } from "ioredis";
import Memcached from "memcached";
import memjs from "memjs";
import mysql from "mysql2";
import pg from "pg";
import { createClient } from "redis";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { stateOf, statusesOf, statusOf, timeOut } from "../health/run-once.ts";
import { freePort, listen } from "../support/http.ts";
import { logs, useRuntime } from "../support/runtime.ts";
import { mariadb, memcached, postgres, redis } from "./servers.ts";

const host = "127.0.0.1";
const query = "SELECT 1 FROM orders";
const ignore = () => {};
const eventually = (work) => vi.waitFor(work, { timeout: 30_000, interval: 20 });
const becomes = (status, ...all) =>
  eventually(async () =>
    expect(await Promise.all(all.map((check) => statusOf(check, { timeout: 500 })))).toEqual(
      all.map(() => status),
    ),
  );

/** Passes bytes to a server. `cut` acts on the connections so far, as a network would, and `end` as the server would. */
async function relayTo(serverPort) {
  const pairs = [];
  const port = await listen(
    createServer((near) => {
      const far = connect(serverPort, host).on("error", ignore);
      near
        .on("error", ignore)
        .on("close", () => far.destroy())
        .pipe(far)
        .pipe(near);
      pairs.push([near, far]);
    }),
  );
  const cut = () => {
    for (const [near, far] of pairs) near.unpipe(far).resume();
  };
  const end = () => {
    for (const [near] of pairs) near.end();
  };
  return { port, cut, end };
}

describe("checks.sql on Postgres", () => {
  useRuntime();

  async function withLockedTable() {
    const server = await postgres();
    const where = { host, port: server.port, user: "test", database: "postgres" };
    const open = async () => {
      const client = new pg.Client(where).on("error", ignore);
      await client.connect();
      onTestFinished(() => client.end());
      return client;
    };
    const admin = await eventually(open);
    await admin.query("CREATE TABLE orders (id int)");
    await admin.query("BEGIN; LOCK TABLE orders");
    const waiting = async () => (await admin.query("SELECT 1 FROM pg_locks WHERE NOT granted")).rowCount;
    return { server, where, open, admin, waiting };
  }

  it("cancels on the server what times out, over TCP or a socket file, and frees the pool", async () => {
    const { server, where, admin, waiting } = await withLockedTable();
    const pools = [host, server.cwd].map((at) => new pg.Pool({ ...where, host: at, max: 1 }));
    for (const pool of pools) {
      await timeOut(checks.sql(pool, { query }), 5, 100);
      expect((await pool.query("SELECT 2 AS n")).rows).toEqual([{ n: 2 }]);
      await eventually(async () => expect(await waiting()).toBe(0));
    }
    await admin.query("COMMIT");
    await becomes("ok", ...pools.map((pool) => checks.sql(pool, { query, rows: 0 })));
    await Promise.all(pools.map((pool) => pool.end()));
    expect(logs).toEqual([]);
  });

  it("on a single connection, cancels its own query, but not the application's or its transaction", async () => {
    const { open, admin } = await withLockedTable();
    const client = await open();
    const check = checks.sql(client, { query });
    await timeOut(check, 3, 100);
    expect((await client.query("SELECT pg_sleep(0.1)")).rowCount).toBe(1);

    const own = client.query("SELECT pg_sleep(0.3)");
    await timeOut(check, 1, 50);
    expect((await own).rowCount).toBe(1);

    await client.query("BEGIN");
    await timeOut(check, 3, 100);
    await admin.query("COMMIT");
    expect((await client.query("COMMIT")).command).toBe("COMMIT");
    expect(await statusOf(check)).toBe("ok");
  });

  it("gives up a connection that has gone silent, and survives one that breaks mid-query", async () => {
    const { server, where, waiting } = await withLockedTable();
    const relay = await relayTo(server.port);
    const pool = new pg.Pool({ ...where, port: relay.port, max: 1 }).on("error", ignore);
    onTestFinished(() => pool.end());
    const check = checks.sql(pool);
    await becomes("ok", check);
    relay.cut();
    await timeOut(check, 1);
    await becomes("ok", check);
    const state = stateOf(checks.sql(pool, { query }));
    await eventually(async () => expect(await waiting()).toBe(1));
    relay.end();
    expect([(await state).message, logs]).toEqual(["Connection terminated unexpectedly", []]);
  });
});

describe("on MariaDB, through mysql2", () => {
  useRuntime();

  it("checks.sql kills what times out and frees the pool, and every form of client follows the server", async () => {
    const server = await mariadb();
    const where = { host, port: server.port, user: "root" };
    const pools = [mysql.createPool({ ...where, connectionLimit: 1 }), mysql.createPool(where).promise()];
    const [small, admin] = pools;
    await becomes("ok", ...pools.map((pool) => checks.sql(pool, { rows: 1 })));

    // Unlike a sleep or a wait for a lock, this goes on after its connection closes.
    const endless = "SELECT BENCHMARK(1e12, MD5('x'));";
    await timeOut(checks.sql(small, { query: endless }), 4, 100);
    expect((await small.promise().query("SELECT 2 AS n"))[0]).toEqual([{ n: 2 }]);
    const running = "SELECT ID FROM information_schema.PROCESSLIST WHERE INFO LIKE 'SELECT BENCH%'";
    await eventually(async () => expect((await admin.query(running))[0]).toEqual([]));

    const relay = await relayTo(server.port);
    const relayed = mysql.createPool({ ...where, port: relay.port, connectionLimit: 1 });
    await becomes("ok", checks.sql(relayed));
    relay.cut();
    await timeOut(checks.sql(relayed), 1);
    await becomes("ok", checks.sql(relayed));

    const connection = mysql.createConnection(where).on("error", ignore);
    const all = [...pools, connection].map((client) => checks.sql(client));
    all.push(checks.ping(connection), checks.ping(connection.promise()));
    await becomes("ok", ...all);
    await server.stop("SIGKILL");
    expect([await statusesOf(...all), logs]).toEqual([Array(5).fill("outage"), []]);
  });
});

describe("checks.redis", () => {
  useRuntime();

  function ioredis(port, options = {}) {
    const client = new Redis(port, host, options).on("error", ignore);
    onTestFinished(() => client.disconnect());
    return client;
  }

  async function nodeRedis(port) {
    const client = createClient({ url: `redis://${host}:${port}` }).on("error", ignore);
    onTestFinished(() => client.destroy());
    return client.connect();
  }

  it("follows the server through node-redis and its legacy mode", async () => {
    const server = await redis();
    const client = await nodeRedis(server.port);
    const all = [client, client.legacy()].flatMap((form) => [
      checks.redis(form),
      checks.redis(form, { write: true }),
      checks.ping(form),
    ]);
    await becomes("ok", ...all);
    await server.stop();
    await becomes("outage", ...all);
    await server.start();
    await becomes("ok", ...all);
    expect(logs).toEqual([]);
  });

  it("fails while the cluster is down, and passes on any node once it is up", async () => {
    const node = async () => {
      const bus = String(await freePort());
      const { port } = await redis("--cluster-enabled", "yes", "--cluster-port", bus);
      return { port, bus, client: ioredis(port) };
    };
    const [owner, other] = [await node(), await node()];
    const all = [owner.client, other.client, await nodeRedis(other.port)].map((client) =>
      checks.redis(client),
    );
    for (const check of all) expect((await stateOf(check)).message).toContain("CLUSTERDOWN");
    await owner.client.cluster("ADDSLOTSRANGE", 0, 16_383);
    await owner.client.cluster("MEET", host, other.port, other.bus);
    await becomes("ok", ...all);
    const cluster = new Cluster([{ host, port: owner.port }]).on("error", ignore);
    onTestFinished(() => cluster.disconnect());
    await becomes("ok", checks.redis(cluster), checks.redis(cluster, { write: true }));
    await owner.client.cluster("DELSLOTSRANGE", 0, 16_383);
    await becomes("outage", all[0], checks.redis(cluster));
  });

  it("passes for a subscriber and for a user who may only ping", async () => {
    const { port } = await redis();
    const [admin, subscriber, another] = [ioredis(port), ioredis(port), await nodeRedis(port)];
    await admin.acl("SETUSER", "pinger", "on", ">pw", "+ping", "+info");
    await Promise.all([subscriber.subscribe("news"), another.subscribe("news", ignore)]);
    const pinger = ioredis(port, { username: "pinger", password: "pw" });
    const all = [subscriber, another, pinger].map((client) => checks.redis(client));
    expect(await statusesOf(...all, ...all)).toEqual(Array(6).fill("ok"));
  });

  it("hides a password that the server quotes", async () => {
    const { port } = await redis("--rename-command", "PING", "");
    // With PING gone, the server quotes its arguments, as it does those of AUTH where that is gone.
    const client = ioredis(port);
    const quoting = { options: { password: "hunter2" }, ping: () => client.ping("hunter2") };
    expect((await stateOf(checks.ping(quoting))).message).toMatch(/unknown command.*'\*\*\*'/);
  });
});

describe("checks.memcached", () => {
  useRuntime();

  it("follows the server through the memcached package", async () => {
    const server = await memcached();
    const client = new Memcached(`${host}:${server.port}`, {
      retries: 0,
      failures: 1000,
      retry: 20,
      reconnect: 20,
    });
    onTestFinished(() => client.end());
    const check = checks.memcached(client);
    await becomes("ok", check);
    await server.stop();
    await becomes("outage", check);
    await server.start();
    await becomes("ok", check);
  });

  it("recovers when memjs never answers a request whose connection was closed", async () => {
    const relay = await relayTo((await memcached()).port);
    const client = memjs.Client.create(`${host}:${relay.port}`, { logger: { log: ignore }, retries: 1 });
    onTestFinished(() => client.close());
    const check = checks.memcached(client);
    await becomes("ok", check);
    relay.cut();
    await timeOut(check, 1);
    relay.end();
    await becomes("ok", check);
  });
});
