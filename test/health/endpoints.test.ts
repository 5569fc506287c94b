import { createServer } from "node:http";
import { createAdaptorServer } from "@hono/node-server";
import express from "express";
import Fastify from "fastify";
import { Hono } from "hono";
import { shutdown } from "hornbeam";
import {
  collectFetch,
  collectRequests,
  Health,
  healthFetch,
  healthHandler,
  shedLoad,
  shedLoadFetch,
  verdict,
} from "hornbeam/health";
import { describe, expect, it, vi } from "vitest";
import { get, listen, serve } from "../support/http.ts";
import { channel, logs, rejectionOf, thrownBy, useRuntime } from "../support/runtime.ts";

const start = (all, options) => Health.start({ name: "health", checks: all, ...options });
const mount = (options) => serve(healthHandler("health", options));
const json = async (url, init) => (await fetch(url, init)).json();

async function startFailing() {
  await start(
    { db: { description: "secret" }, "ca che": { initial: "ok" } },
    { metadata: { region: "secret" }, version: "1.2" },
  );
  await Health.set(
    "health",
    "db",
    verdict("outage", "secret\n[+]forged ok", { status: "pass", word: "secret" }),
  );
}

describe("the health routes", () => {
  useRuntime();

  it("answer probes in text, by path alone, for GET and HEAD", async () => {
    await startFailing();
    const base = await mount();
    const listing = "[-]db failed\n[+]ca che ok\nreadyz check failed\n";
    expect(
      await Promise.all(
        ["/livez?x=1", "/readyz", "/readyz?exclude=db&exclude=x", "/readyz?verbose&exclude=db"].map((path) =>
          get(base + path),
        ),
      ),
    ).toEqual([
      [200, "ok"],
      [503, listing],
      [200, "ok"],
      [200, "[+]ca che ok\nreadyz check passed\n"],
    ]);
    const codes = [
      "/startupz",
      "/readyz/db",
      "/readyz/ca%20che",
      "/readyz/none",
      "/readyz/%",
      "/readyz/constructor",
      "/readyzz",
      "/infoz",
      "/metrics",
    ];
    expect(await Promise.all(codes.map(async (path) => (await get(base + path))[0]))).toEqual([
      503, 503, 200, 404, 404, 404, 404, 404, 404,
    ]);
    const head = await fetch(`${base}/livez`, { method: "HEAD" });
    expect([
      head.status,
      head.headers.get("cache-control"),
      head.headers.get("etag"),
      await head.text(),
    ]).toEqual([200, "no-store", null, ""]);
    expect((await get(`${base}/livez`, { method: "POST" }))[0]).toBe(405);
  });

  it("fail every probe when there is no monitor", async () => {
    const base = await mount();
    for (const path of ["/livez", "/readyz", "/startupz", "/healthz", "/readyz/db"])
      expect((await get(base + path))[0]).toBe(503);
    expect(logs).toMatchObject([
      { message: expect.stringContaining('no health monitor is running as "health"') },
    ]);
  });

  it("never repeat a pass once anything has changed", async () => {
    await start({ a: { initial: "ok" } });
    const url = `${await mount()}/readyz`;
    const changes = [
      () => Health.set("health", "a", verdict("outage")),
      () => Health.set("health", "a", verdict("ok")),
      () => Health.stop("health"),
      () => start({}),
      shutdown,
    ];
    const codes = [];
    for (const change of changes) {
      await get(url);
      await change();
      codes.push((await get(url))[0]);
    }
    expect(codes).toEqual([503, 200, 503, 200, 503]);
  });

  it("give health+json, with an array for each check", async () => {
    await startFailing();
    const base = await mount({ details: true });
    const response = await fetch(`${base}/healthz`);
    expect([response.status, response.headers.get("content-type")]).toEqual([503, "application/health+json"]);
    expect(await response.json()).toMatchObject({
      status: "fail",
      version: "1.2",
      metadata: { region: "secret" },
      checks: {
        db: [
          {
            status: "fail",
            level: "outage",
            time: expect.stringMatching(/Z$/),
            observedValue: { status: "pass" },
          },
        ],
      },
    });
    expect(await json(`${base}/healthz?type=short`)).toEqual({ db: "FAIL", "ca che": "PASS" });
    expect((await get(`${base}/readyz`))[1]).toContain("[-]db failed: secret\\n[+]forged ok\n");
    await Health.set("health", "db", verdict("major"));
    expect([(await get(`${base}/healthz`))[0], (await json(`${base}/healthz`)).status]).toEqual([
      200,
      "warn",
    ]);
  });

  it.each([
    ["by default", undefined, undefined],
    ["without the token", { token: "sesame" }, { authorization: "Bearer sesame" }],
    [
      "unless a function allows it",
      ({ headers, url }) => headers.get("x-ops") === "1" && url.pathname !== "/",
      { "x-ops": "1" },
    ],
    ["if that function throws", () => JSON.parse("{"), undefined],
    ["if it is async", async () => false, undefined],
  ])("leak no message, data or metadata %s", async (_, details, allowed) => {
    await startFailing();
    const [base, formatted] = [
      await mount({ details, info: true, metrics: true }),
      await mount({ details, format: (snapshot) => snapshot }),
    ];
    const urls = [
      ...["/readyz?verbose", "/readyz/db", "/healthz", "/infoz"].map((path) => base + path),
      `${formatted}/healthz`,
    ];
    for (const url of [...urls, `${base}/metrics`]) {
      expect((await get(url, { headers: { authorization: "Bearer sesam" } }))[1]).not.toContain("secret");
    }
    for (const url of allowed ? urls : [])
      expect((await get(url, { headers: allowed }))[1]).toContain("secret");
  });

  it("take other codes, bodies, paths and a prefix, and refuse paths that are blank or clash", async () => {
    await start({ a: {} }, { probes: { deep: { include: ["a"] } } });
    const base = await mount({
      prefix: "/ops",
      paths: { live: "/up", startup: false },
      probes: { deep: "/deep" },
      codes: { pass: 202, fail: 500 },
      bodies: { pass: "yes", fail: "no" },
      indent: 2,
    });
    expect(await Promise.all(["/up", "/deep", "/startupz"].map((path) => get(`${base}/ops${path}`)))).toEqual(
      [
        [202, "yes"],
        [500, "no"],
        [404, "not found\n"],
      ],
    );
    expect((await get(`${base}/ops/healthz`))[1]).toMatch(/^{\n {2}"status"/);
    for (const paths of [{ live: "" }, { live: "/readyz" }, { health: "/readyz/all" }, { ready: "ready" }]) {
      expect(thrownBy(() => healthHandler("health", { paths })).code).toBe("invalid_option");
    }
    expect(await get(`${await mount({ format: () => 1n })}/healthz?exclude=a`)).toEqual([
      503,
      "the health route failed\n",
    ]);
  });

  it("run an on-request check once for a hundred probes, and a scheduled one not at all", async () => {
    const [onRequest, scheduled] = [vi.fn((self) => self.sleep(20)), vi.fn()];
    await start({
      a: { run: onRequest, every: "request", ttl: 600_000 },
      b: { run: scheduled, every: 600_000 },
    });
    const [base, open] = [await mount(), await mount({ details: true })];
    const hundredOf = (route) => Promise.all(Array.from({ length: 100 }, () => get(base + route)));
    expect([await hundredOf("/livez"), onRequest.mock.calls.length]).toEqual([
      Array(100).fill([200, "ok"]),
      0,
    ]);
    const answers = await hundredOf("/readyz");
    await get(`${base}/healthz?refresh`);
    expect([answers, onRequest.mock.calls.length, scheduled.mock.calls.length]).toEqual([
      Array(100).fill([200, "ok"]),
      1,
      1,
    ]);
    await get(`${open}/healthz?refresh`);
    expect([onRequest.mock.calls.length, scheduled.mock.calls.length]).toEqual([2, 2]);
  });

  it("answer from the last result when an on-request check is slow, and run it each time with ttl 0", async () => {
    const results = [true, true, new Promise(() => {})];
    await start({ a: { run: () => results.shift(), every: "request", ttl: 0, timeout: 600_000 } });
    const base = await mount();
    for (let n = 0; n < 3; n++) expect(await get(`${base}/readyz`)).toEqual([200, "ok"]);
    expect(results).toEqual([]);
  });

  it("wait for an on-request check as long as maxWait says", async () => {
    const runs = channel();
    await start({ a: { run: () => new Promise(runs.put), every: "request", timeout: 600_000 } });
    const patient = get(`${await mount({ maxWait: 600_000 })}/readyz`);
    const end = await runs.next();
    const hasty = healthFetch("health", { maxWait: 0 })(new Request("http://localhost/readyz"));
    const usual = healthFetch("health")(new Request("http://localhost/readyz"));
    expect(await Promise.race([usual.then(() => "usual"), hasty.then(({ status }) => status)])).toBe(503);
    expect((await usual).status).toBe(503);
    end(true);
    expect(await patient).toEqual([200, "ok"]);
    expect(thrownBy(() => healthHandler("health", { maxWait: "1s" })).message).toContain("maxWait must be");
  });

  it("give build details in info, and the package's own only with details", async () => {
    await start({}, { build: { commit: "4f2a9c1", number: 7, branch: undefined } });
    const buildWith = async (details) => (await json(`${await mount({ info: true, details })}/infoz`)).build;
    const given = { commit: "4f2a9c1", number: 7 };
    expect(await buildWith(false)).toEqual(given);
    expect(await buildWith(true)).toEqual({ ...given, name: "vitest", version: expect.any(String) });
  });

  it("drop a key of the metadata once it is removed", async () => {
    await start({}, { metadata: { a: 1, b: null } });
    for (const key of ["a", "never there"]) await Health.removeMetadata("health", key);
    await Health.setMetadata("health", { c: 3 });
    expect((await json(`${await mount({ details: true })}/healthz`)).metadata).toEqual({ b: null, c: 3 });
  });

  it("give info, with metadata that can be set while running, and metrics", async () => {
    await startFailing();
    await Health.setMetadata("health", { build: 7 });
    const base = await mount({ details: true, info: true, metrics: true });
    expect(await json(`${base}/infoz`)).toMatchObject({
      version: "1.2",
      metadata: { region: "secret", build: 7 },
      runtime: { node: process.version },
    });
    const response = await fetch(`${base}/metrics`);
    expect(response.headers.get("content-type")).toBe("text/plain; version=0.0.4");
    expect(await response.text()).toMatch(
      /^hornbeam_health_status 3\n.*^hornbeam_health_check_runs_total{check="db"} 1\n.*\n$/ms,
    );
  });
});

describe("in a real framework", () => {
  useRuntime();
  const broken = () => JSON.parse("{");
  const apps = {
    "node:http"(collectors, hang) {
      const [health, shed, collect] = [
        healthHandler("health"),
        shedLoad("health"),
        collectRequests(collectors),
      ];
      const app = ({ url }, response) =>
        url === "/throws" ? broken() : url === "/hangs" ? hang() : response.end("hello");
      const route = (request, response) => collect(request, response, () => app(request, response));
      return createServer((request, response) => {
        try {
          health(request, response, () => shed(request, response, () => route(request, response)));
        } catch {
          response.writeHead(500).end();
        }
      });
    },
    Express(collectors, hang) {
      const collect = collectRequests(collectors);
      const app = express().use(shedLoad("health"), healthHandler("health"), collect);
      app
        .get("/", (_request, response) => response.send("hello"))
        .get("/throws", broken)
        .get("/hangs", () => hang());
      return createServer(
        app.use(collect.errors, (_error, _request, response, _next) => response.sendStatus(500)),
      );
    },
    async Fastify(collectors, hang) {
      const [app, collect] = [Fastify(), collectRequests(collectors)];
      for (const use of [healthHandler("health"), shedLoad("health"), collect]) {
        app.addHook("onRequest", (request, reply, done) => void use(request.raw, reply.raw, done));
      }
      app.addHook("onError", (request, reply, error, done) =>
        collect.errors(error, request.raw, reply.raw, () => done()),
      );
      app
        .get("/", async () => "hello")
        .get("/throws", broken)
        .get("/hangs", () => hang());
      return (await app.ready()).server;
    },
    Hono(collectors, hang) {
      const [health, shed, collect] = [
        healthFetch("health"),
        shedLoadFetch("health"),
        collectFetch(collectors),
      ];
      const app = new Hono().use(async ({ req }, next) => (await health(req.raw)) ?? shed(req.raw) ?? next());
      app.use(async (context, next) => {
        const respond = () =>
          next().then(() => (context.error ? Promise.reject(context.error) : context.res));
        await collect(context.req.raw, respond);
      });
      app
        .get("/", (context) => context.text("hello"))
        .get("/throws", broken)
        .get("/hangs", () => hang() ?? new Promise(() => {}));
      return createAdaptorServer({
        fetch: app.onError((_error, context) => context.text("", 500)).fetch,
        overrideGlobalObjects: false,
      });
    },
  };

  it.each(Object.keys(apps))(
    "%s serves the routes, sheds load, and tells collectors of each request once",
    async (name) => {
      await start({ a: {} });
      const [outcomes, hanging] = [channel(), channel()];
      const base = `http://127.0.0.1:${await listen(await apps[name]([broken, outcomes.put], hanging.put))}`;
      const shed = await fetch(base);
      expect([shed.status, shed.headers.get("retry-after")]).toEqual([503, "5"]);
      expect([await get(`${base}/livez`), await get(`${base}/readyz`)]).toEqual([
        [200, "ok"],
        [503, "[-]a failed\nreadyz check failed\n"],
      ]);
      await Health.set("health", "a", verdict("ok"));
      await Health.drain("health");
      expect([await get(`${base}/?q=1`), (await get(`${base}/throws`))[0]]).toEqual([[200, "hello"], 500]);
      const controller = new AbortController();
      hanging.next().then(() => controller.abort());
      await rejectionOf(get(`${base}/hangs`, { signal: controller.signal }));
      const seen = await outcomes.take(3);
      expect(seen.map(({ request }) => request.url.replace(base, ""))).toEqual([
        "/?q=1",
        "/throws",
        "/hangs",
      ]);
      expect(seen[0].response.statusCode ?? seen[0].response.status).toBe(200);
      expect(Object.keys(structuredClone(seen[0]))).toEqual(["kind", "status", "method", "path", "duration"]);
      expect(seen).toMatchObject([
        { kind: "finished", method: "GET", path: "/", status: 200 },
        { kind: "threw", error: expect.any(SyntaxError) },
        { kind: "aborted", path: "/hangs" },
      ]);
      const failures = Array(3).fill(expect.stringContaining("A request collector failed"));
      await vi.waitFor(() => expect(logs.map(({ message }) => message)).toEqual(failures), 20_000);
      expect(outcomes.values).toEqual([]);
    },
  );
});
