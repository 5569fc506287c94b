import { runInNewContext } from "node:vm";
import { checks, Health, verdict } from "hornbeam/health";
import { describe, expect, it } from "vitest";
import { serve } from "../support/http.ts";
import { channel, logs, useRuntime } from "../support/runtime.ts";
import { stateOf, statusesOf, statusOf, timeOut } from "./run-once.ts";

describe("what a check returns", () => {
  useRuntime();

  it("fails it if it is an error", async () => {
    for (const error of [new Error("no"), runInNewContext("new Error('no')"), new DOMException("no")])
      expect(await stateOf(() => error)).toMatchObject({ status: "outage", message: "no" });
  });

  it("fails it if it is a Response that is not ok, whose connection is let go", async () => {
    const closed = channel();
    const url = await serve((request, response) =>
      response
        .on("close", closed.put)
        .writeHead(Number(request.url.slice(1)))
        .write("more to come"),
    );
    expect(await stateOf(() => fetch(`${url}/503`))).toMatchObject({
      status: "outage",
      message: "It answered 503",
    });
    expect(await statusOf(() => fetch(`${url}/200`))).toBe("ok");
    await closed.take(2);
  });

  it("is warned about once if it reads as a failure, and still passes", async () => {
    const health = await Health.start({
      checks: {
        flag: () => ({ ok: false }),
        word: () => ({ status: "DOWN" }),
        fine: () => ({ ok: true, status: "up" }),
        meant: () => verdict("ok", undefined, { ok: false }),
      },
    });
    await Health.refresh(health);
    expect((await Health.refresh(health)).status).toBe("ok");
    expect(logs.map(({ message }) => message).sort()).toEqual([
      expect.stringMatching(/"flag" returned \{ ok: false \}.*return false or verdict/),
      expect.stringContaining('"word" returned { status: "DOWN" }'),
    ]);
  });

  it.each([
    ["no redis://:p@ss/word@cache:6379/0 here", "no redis://:***@cache:6379/0 here"],
    ["getaddrinfo ENOTFOUND ann:pw@db", "getaddrinfo ENOTFOUND ann:***@db"],
    ["host=db password='a b' user=ann", "host=db password=*** user=ann"],
    ["Server=db;Pwd=pw;User=ann", "Server=db;Pwd=***;User=ann"],
    ['{"password":"pw"}', '{"password":***}'],
    ["http://shop:8080/users/@me (using password: YES)", "http://shop:8080/users/@me (using password: YES)"],
  ])("shows the message %j as %j", async (message, shown) => {
    const runs = [
      () => Promise.reject(new Error(message)),
      () => new Error(message),
      () => verdict("minor", message),
    ];
    for (const run of runs) expect((await stateOf(run)).message).toBe(shown);
  });
});

describe("a check over a client", () => {
  useRuntime();

  it("has one request outstanding however many runs time out, and never passes on a late answer", async () => {
    const forms = {
      ping: (ask) => [checks.ping, { ping: ask }],
      sql: (ask) => [checks.sql, { query: ask }],
      redis: (ask) => [checks.redis, { ping: ask, get: ask, set: ask, expire: ask }],
      memcached: (ask) => [checks.memcached, { set: ask, get: ask }],
      mongo: (ask) => [checks.mongo, { db: () => ({ command: ask }) }],
    };
    for (const form of Object.values(forms)) {
      const asked = channel();
      const [make, client] = form(() => new Promise((resolve, reject) => asked.put({ resolve, reject })));
      await timeOut((self) => make(client)(self), 3, 5);
      expect(asked.values).toHaveLength(1);
      const state = stateOf(make(client));
      (await asked.next()).resolve(true);
      (await asked.next()).reject(new Error("down"));
      expect(await state).toMatchObject({ status: "outage", message: "down" });
    }
    expect(logs).toEqual([]);
  });

  it("waits for a callback, and passes none to a client that does not take one", async () => {
    const clients = (error) => [
      { ping: (callback) => setImmediate(callback, error) },
      { ping: (_options, cb) => setImmediate(cb, error) },
      { ping: (t) => void setImmediate(() => t?.(error)) },
      { ping: (message) => (error || message ? Promise.reject(error) : Promise.resolve("PONG")) },
      { ping: () => error },
      { ping: async () => new Response(null, { status: error ? 500 : 200 }) },
    ];
    expect(await statusesOf(...clients(undefined).map(checks.ping))).toEqual(Array(6).fill("ok"));
    expect(await statusesOf(...clients(new Error("down")).map(checks.ping))).toEqual(Array(6).fill("outage"));
  });
});
