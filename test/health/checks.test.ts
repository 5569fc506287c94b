import { createSocket } from "node:dgram";
import { once } from "node:events";
import { createServer as createTcpServer } from "node:net";
import { tmpdir } from "node:os";
import { exited, kill, run, send, spawn, Task, whereis } from "hornbeam";
import { checks, Health, healthHandler, verdict } from "hornbeam/health";
import { child, Pool, Supervisor } from "hornbeam/supervisor";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { act, double, holds, idle } from "../runtime/fixtures.js";
import { freePort, listen, serve } from "../support/http.ts";
import { channel, logs, setWord, sharedWords, thrownBy, useRuntime, whenSet } from "../support/runtime.ts";
import { stateOf, statesOf, statusesOf, statusOf } from "./run-once.ts";

function endlessly(response, start) {
  response.write(start);
  const more = () => {
    while (response.write("x".repeat(65_536)));
  };
  response.on("drain", more);
  more();
}

describe("a built-in check", () => {
  useRuntime();

  it("http: sends its request afresh, and judges status and text on a bounded read", async () => {
    const closed = channel();
    const base = await serve(async (request, response) => {
      if (request.url === "/endless" || request.url === "/silent") response.on("close", closed.put);
      if (request.url === "/endless") endlessly(response, "ready ");
      else if (request.url !== "/silent")
        response
          .writeHead(Number(request.url.slice(1)))
          .end(`${request.method} ${request.headers.key} ${await request.toArray()}`);
    });
    const posting = checks.http(`${base}/200`, {
      body: "ping",
      headers: { key: "k" },
      text: /^POST k ping$/g,
    });
    expect([await statusOf(posting), await statusOf(posting)]).toEqual(["ok", "ok"]);
    const asking = (path, options) => checks.http(base + path, options);
    expect(
      await statusesOf(
        asking("/302"),
        asking("/404"),
        asking("/404", { status: 404 }),
        asking("/200", { text: "PUT" }),
      ),
    ).toEqual(["ok", "outage", "ok", "outage"]);
    expect(
      await statusesOf(asking("/endless", { text: "ready" }), asking("/endless", { text: "never" })),
    ).toEqual(["ok", "outage"]);
    expect(await stateOf(asking("/silent"), { timeout: 500 })).toMatchObject({ reason: "timeout" });
    await closed.take(3);
    expect([(await stateOf(checks.http(`http://127.0.0.1:${await freePort()}`))).message, logs]).toEqual([
      expect.stringContaining("ECONNREFUSED"),
      [],
    ]);
  });

  it("tcp: connects, and closes what it opened", async () => {
    const closed = channel();
    const port = await listen(
      createTcpServer((socket) =>
        socket
          .on("close", closed.put)
          .on("error", () => {})
          .resume(),
      ),
    );
    const at = (target) => checks.tcp({ host: "127.0.0.1", port: target });
    expect(await statusesOf(at(port), at(await freePort()))).toEqual(["ok", "outage"]);
    await closed.next();
  });

  it("dns: counts records", async () => {
    const server = createSocket("udp4").on("message", (query, { port, address }) => {
      const question = query.subarray(12, query.indexOf(0, 12) + 5);
      const header = Buffer.from([query[0], query[1], 0x81, 0x80, 0, 1, 0, 2, 0, 0, 0, 0]);
      const answer = (last) => Buffer.from([0xc0, 12, 0, 1, 0, 1, 0, 0, 0, 1, 0, 4, 127, 0, 0, last]);
      server.send(Buffer.concat([header, question, answer(1), answer(2)]), port, address);
    });
    onTestFinished(() => void server.close());
    await once(server.bind(0, "127.0.0.1"), "listening");
    const needing = (min) =>
      checks.dns("service.test", { min, servers: [`127.0.0.1:${server.address().port}`] });
    expect(await statusesOf(needing(2), needing(3))).toEqual(["ok", "outage"]);
  });

  it("disk, memory and file: grade by their levels", async () => {
    expect(
      await statusesOf(
        checks.disk(tmpdir(), { warning: 1, critical: 1 }),
        checks.disk(tmpdir(), { warning: 0, critical: 1 }),
        checks.disk("/no/such/folder"),
      ),
    ).toEqual(["ok", "minor", "outage"]);
    expect(
      await statusesOf(
        checks.memory({ maxRss: 2 ** 50 }),
        checks.memory({ warning: 0, maxRss: 2 ** 50 }),
        checks.memory({ maxRss: 1 }),
      ),
    ).toEqual(["ok", "minor", "outage"]);
    expect(await statusesOf(checks.file(import.meta.filename), checks.file("/no/such/file"))).toEqual([
      "ok",
      "outage",
    ]);
  });

  it("eventLoop: judges each thread by its last window, and never passes a blocked one", async () => {
    await Task.async(double, 1, { placement: 1 });
    const check = checks.eventLoop({ delay: { critical: 500 }, utilization: {} });
    await vi.waitFor(async () => expect(await statusOf(check)).toBe("ok"), 20_000);
    // In a turn of its own, so that no process is blamed for it.
    await new Promise(setImmediate);
    Atomics.wait(sharedWords(), 0, 0, 600);
    expect(await statesOf(check)).toMatchObject({
      it: { status: "outage" },
      "it/main": { status: "outage" },
    });
    const words = sharedWords();
    spawn(holds, { words }, { placement: 1 });
    await whenSet(words);
    const states = await statesOf(check);
    expect([Object.keys(states), states["it/scheduler 1"].message]).toEqual([
      ["it", "it/main", "it/scheduler 1"],
      "Its event loop is blocked",
    ]);
    await vi.waitFor(() => expect(logs).not.toEqual([]), 20_000);
    setWord(words, 1);
    await vi.waitFor(async () => expect(await statusOf(check)).toBe("ok"), 20_000);
    expect(logs).toMatchObject([{ level: "warn", details: { scheduler: 1 } }]);
  });

  it("remote: merges another service's checks, at a bounded cost whatever it sends", async () => {
    const many = Object.fromEntries(Array.from({ length: 3000 }, (_, n) => [n, [{ status: "pass" }]]));
    const bodies = {
      "/warn": [
        200,
        JSON.stringify({
          status: "warn",
          checks: { db: [{ status: "fail", output: "down" }], "a/b/c/d": [] },
        }),
      ],
      "/terminus": [503, JSON.stringify({ status: "error", details: { db: { status: "down" } } })],
      "/lying": [200, '{"status":"fail"}'],
      "/text": [200, "OK"],
      "/many": [200, JSON.stringify({ checks: many })],
      "/deep": [500, "[".repeat(200_000)],
      "/missing": [404, ""],
    };
    const base = await serve(({ url }, response) =>
      url === "/endless" ? endlessly(response, "{") : response.writeHead(bodies[url][0]).end(bodies[url][1]),
    );
    const at = (path, options) => checks.remote(base + path, options);
    const merged = await statesOf(at("/warn"));
    expect([Object.keys(merged), merged.it.status, merged["it/db"]]).toMatchObject([
      ["it", "it/db"],
      "minor",
      { status: "outage", message: "down" },
    ]);
    const paths = ["/terminus", "/lying", "/text", "/deep", "/endless", "/missing"];
    expect(await statusesOf(...paths.map((path) => at(path)))).toEqual([
      "outage",
      "outage",
      "ok",
      "outage",
      "outage",
      "outage",
    ]);
    const gone = checks.remote(`http://127.0.0.1:${await freePort()}`, { failuresAsWarnings: true });
    expect(
      await statusesOf(
        at("/missing", { notFoundAsWarning: true }),
        at("/terminus", { failuresAsWarnings: true }),
        gone,
      ),
    ).toEqual(Array(3).fill("minor"));
    expect(Object.keys(await statesOf(at("/many")))).toHaveLength(201);
  });

  it("remote: two services that watch each other neither grow nor keep each other down", async () => {
    const urls = { a: await serve(healthHandler("a")), b: await serve(healthHandler("b")) };
    for (const [name, other] of ["ab", "ba"]) {
      await Health.start({
        name,
        checks: {
          own: { initial: "ok" },
          peer: { run: checks.remote(`${urls[other]}/healthz`), every: 600_000 },
        },
      });
    }
    const round = async () =>
      [await Health.refresh("a"), await Health.refresh("b")].map(({ status }) => status);
    await Health.set("a", "own", verdict("outage"));
    for (let n = 0; n < 8; n++) await round();
    expect(await round()).toEqual(["outage", "outage"]);
    await Health.set("a", "own", verdict("ok"));
    expect([await round(), Object.keys(Health.read("a").checks)]).toEqual([
      ["ok", "ok"],
      ["own", "peer", "peer/own"],
    ]);
  });

  it("gauge: judges samples in a row and within a window", async () => {
    const gauge = checks.gauge([
      { above: 10, count: 2, of: 4, severity: "minor" },
      { above: 10, count: 3 },
      { below: 0, severity: "major" },
    ]);
    const seen = [];
    for (const value of [11, 1, 11, 11, 11, 1, 1, 1, -1, Number.NaN]) {
      gauge.record(value);
      seen.push(await statusOf(gauge.check));
    }
    expect(seen).toEqual(["ok", "ok", "minor", "minor", "outage", "minor", "minor", "ok", "major", "major"]);
    expect(thrownBy(() => checks.gauge([{ count: 2 }])).message).toContain("`above` or `below`");
  });

  it("counter: sums over buckets of time, and forgets old ones", async () => {
    const [errors, recent, sales] = [
      [{ above: 2 }, 600_000],
      [{ above: 2 }, 10],
      [{ below: 1 }, 600_000],
    ].map(([threshold, bucket]) => checks.counter([threshold], { bucket }));
    errors.add(2);
    expect(await statusesOf(errors.check, sales.check)).toEqual(["ok", "ok"]);
    errors.add();
    recent.add(5);
    await run((self) => self.sleep(11));
    expect(await statusesOf(errors.check, recent.check)).toEqual(["outage", "ok"]);
  });

  it("process, mailbox, supervisor and pool: watch the runtime", async () => {
    await Supervisor.start(
      [child(idle, undefined, { name: "worker" }), Pool.child({ name: "pool", limit: 1 })],
      { name: "top" },
    );
    const tree = checks.supervisor("top", { restarts: { warning: 1 }, stopped: { critical: 1 } });
    const all = [
      checks.process("worker"),
      checks.process(whereis("worker")),
      checks.mailbox("worker", { warning: 1, critical: 2 }),
      tree,
      checks.pool("pool"),
    ];
    expect(await statusesOf(...all)).toEqual(Array(5).fill("ok"));
    const end = exited("worker");
    kill(whereis("worker"));
    await end;
    await Supervisor.countChildren("top");
    send("worker", 1);
    Pool.startChild("pool", act, { does: "hang" });
    expect(await statusesOf(...all)).toEqual(["ok", "outage", "minor", "minor", "minor"]);
    for (const id of ["idle", "pool"]) await Supervisor.terminateChild("top", id);
    expect(await statusesOf(...all)).toEqual(Array(5).fill("outage"));
  });
});
