import { createSocket } from "node:dgram";
import dns from "node:dns";
import { once } from "node:events";
import { createServer } from "node:http";
import { gzipSync } from "node:zlib";
import { checks } from "hornbeam/health";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { freePort, serve } from "../support/http.ts";
import { channel, logs, thrownBy, useRuntime } from "../support/runtime.ts";
import { stateOf, statesOf, statusesOf, statusOf, timeOut } from "./run-once.ts";

const withLogin = (url, login = "ann:s%40cret") => url.replace("//", `//${login}@`);
const BASIC = `Basic ${btoa("ann:s@cret")}`;

describe("checks.http", () => {
  useRuntime();

  it("sends a Host header, and the URL's credentials unless a header gives others", async () => {
    const seen = [];
    const url = await serve(({ headers }, response) => {
      seen.push([headers.host, headers.authorization]);
      response.end();
    });
    await statusOf(checks.http(withLogin(url), { headers: { Host: "shop.test" } }));
    await statusOf(checks.http(withLogin(url), { headers: { host: "a.test", Authorization: "Bearer t\n" } }));
    await statusOf(checks.http(withLogin(url, "ann:100%"), { headers: { host: "b.test" } }));
    expect(seen).toEqual([
      ["shop.test", BASIC],
      ["a.test", "Bearer t"],
      ["b.test", `Basic ${btoa("ann:100%")}`],
    ]);
  });

  it("uses a port that browsers refuse", async () => {
    const server = createServer((_, response) => response.end());
    onTestFinished(() => void server.close());
    for (const port of [10_080, 6000, 6566, 6665, 6666, 6667]) {
      if (await once(server.listen(port, "127.0.0.1"), "listening").catch(() => false)) break;
    }
    const url = `http://127.0.0.1:${server.address().port}`;
    expect(await statusesOf(checks.http(url), checks.remote(url))).toEqual(["ok", "ok"]);
  });

  it("waits for no more of a body than it needs, and closes the connection", async () => {
    const closed = channel();
    const url = await serve((request, response) => {
      response
        .on("close", closed.put)
        .writeHead(request.url === "/500" ? 500 : 200)
        .flushHeaders();
      if (request.url === "/some") response.write("ready");
    });
    expect(
      await statusesOf(
        checks.http(url),
        checks.http(`${url}/500`, { text: "ready" }),
        checks.http(`${url}/some`, { text: "ready" }),
        checks.http(`${url}/some`, { text: /rea+dy/ }),
      ),
    ).toEqual(["ok", "outage", "ok", "ok"]);
    await timeOut(checks.http(`${url}/some`, { text: /^ready$/ }), 1, 300);
    await closed.take(5);
    expect(logs).toEqual([]);
  });

  it("reads a compressed body, and fails one that is cut off", async () => {
    const url = await serve((request, response) => {
      if (request.url === "/cut") response.write("rea", () => response.destroy());
      else response.writeHead(200, { "content-encoding": "gzip" }).end(gzipSync("ready"));
    });
    const reading = (path) => checks.http(url + path, { text: /^ready$/ });
    expect(await statusesOf(reading("/"), reading("/cut"), checks.remote(`${url}/cut`))).toEqual([
      "ok",
      "outage",
      "outage",
    ]);
  });

  it("refuses a bad URL or header without showing its secret", () => {
    for (const make of [
      () => checks.http("postgres://ann:hunter2@127.0.0.1/db"),
      () => checks.remote("http://ann:hun/ter2#hunter2@127.0.0.1"),
      () => checks.grpc("ann:hunter2@127.0.0.1:1"),
      () => checks.http("http://127.0.0.1", { headers: { authorization: "hunter2\nhunter2" } }),
      () => checks.remote("http://127.0.0.1", { headers: "authorization: hunter2" }),
    ]) {
      expect(thrownBy(make)).toMatchObject({
        code: "invalid_option",
        message: expect.not.stringContaining("hunter2"),
      });
    }
  });
});

describe("checks.remote", () => {
  useRuntime();

  async function reading(body, code = 200) {
    const text = typeof body === "string" ? body : JSON.stringify(body);
    return statesOf(
      checks.remote(withLogin(await serve((_, response) => response.writeHead(code).end(text)))),
    );
  }

  it.each([
    [{ ok: true, status: "Warning" }, "minor"],
    [{ status: "Partially Available" }, "minor"],
    [{ status: "OUT_OF_SERVICE" }, "outage"],
    [{ status: "green" }, "ok"],
    [{ condition: "MAJOR" }, "major"],
    [{ ok: false }, "outage"],
    [{ healthy: false, status: "running" }, "outage"],
    [{ ok: true, status: "splendid" }, "ok"],
    [{ status: 503 }, "outage"],
    [{ status: 200 }, "ok"],
    [{ checks: { db: "down" } }, "outage"],
    ["Degraded\n", "minor"],
    ['"DOWN"', "outage"],
    ["null", "ok"],
  ])("reads %j as %s", async (body, status) => {
    expect((await reading(body)).it.status).toBe(status);
  });

  it("says what it does not understand", async () => {
    expect([(await reading({ status: "splendid" })).it, (await reading({ uptime: 3 })).it]).toMatchObject([
      { status: "outage", message: 'Its status "splendid" is not understood' },
      { status: "ok", message: expect.stringContaining("no status that is understood") },
    ]);
  });

  it("shows failures, warnings and other libraries' parts as children, without the password", async () => {
    const report = {
      status: "Unavailable",
      failures: { db: "s@cret is wrong" },
      warnings: { disk: "filling" },
    };
    expect(await reading(report, 503)).toMatchObject({
      it: { status: "outage" },
      "it/db": { status: "outage", message: "*** is wrong" },
      "it/disk": { status: "minor", message: "filling" },
    });
    for (const parts of [
      { components: { db: { status: "DOWN" } } },
      { entries: { db: { status: "Unhealthy" } } },
      { checks: [{ name: "db", status: "DOWN" }] },
    ]) {
      expect((await reading({ status: "UP", ...parts }))["it/db"].status).toBe("outage");
    }
  });

  it("follows a redirect only to a health report, and keeps credentials from other origins", async () => {
    const logins = [];
    const handler = ({ url, headers }, response) => {
      const { pathname, searchParams } = new URL(url, "http://127.0.0.1");
      const location = pathname === "/loop" ? url : searchParams.get("to");
      if (pathname === "/report") logins.push(headers.authorization);
      if (location) response.writeHead(302, { location }).end();
      else
        response.end(
          { "/report": '{"status":"pass"}', "/api": '{"login":true}', "/health/": "fine" }[pathname] ??
            "<html>",
        );
    };
    const [url, other] = [await serve(handler), await serve(handler)];
    const sentTo = (to) => stateOf(checks.remote(`${withLogin(url)}/health?to=${to}`));
    const statuses = [];
    for (const to of ["/report", `${other}/report`, "/health/", "/health", "/api", "/loop", "file:///"])
      statuses.push((await sentTo(to)).status);
    expect(statuses).toEqual(["ok", "ok", "ok", "outage", "outage", "outage", "outage"]);
    expect(logins).toEqual([BASIC, undefined]);
    expect((await sentTo("/login?state=1")).message).toBe(
      `It redirected to ${url}/login, which is not a health report`,
    );
  });
});

describe("looking names up", () => {
  useRuntime();

  it("checks.dns tries the search domains in the system's order", async () => {
    vi.stubEnv("LOCALDOMAIN", "a.test b.test");
    vi.stubEnv("RES_OPTIONS", "ndots:2");
    const asked = [];
    const server = createSocket("udp4").on("message", (query, { port, address }) => {
      const end = query.indexOf(0, 12);
      const name = query.toString("latin1", 13, end).replace(/[^\w]/g, ".").toLowerCase();
      const found = ["db.b.test", "db.prod.a.test"].includes(name);
      asked.push(name);
      const header = [query[0], query[1], 0x81, found ? 0x80 : 0x83, 0, 1, 0, Number(found), 0, 0, 0, 0];
      const answer = found ? [0xc0, 12, 0, 1, 0, 1, 0, 0, 0, 1, 0, 4, 127, 0, 0, 1] : [];
      server.send(Buffer.from([...header, ...query.subarray(12, end + 5), ...answer]), port, address);
    });
    onTestFinished(() => void (server.close() && vi.unstubAllEnvs()));
    await once(server.bind(0, "127.0.0.1"), "listening");
    const servers = [`127.0.0.1:${server.address().port}`];
    const tried = async (name) => [
      await statusOf(checks.dns(name, { servers })),
      ...new Set(asked.splice(0)),
    ];
    expect(await tried("db")).toEqual(["ok", "db.a.test", "db.b.test"]);
    expect(await tried("db.prod")).toEqual(["ok", "db.prod.a.test"]);
    expect(await tried("db.prod.")).toEqual(["outage", "db.prod"]);
    expect(await tried("x.y.z")).toEqual(["outage", "x.y.z", "x.y.z.a.test", "x.y.z.b.test"]);
    expect(thrownBy(() => checks.dns("db", { servers: ["ns.test"] })).message).toContain("IP addresses");
  });

  it("checks.dns finds what the hosts file has", async () => {
    expect(await statusOf(checks.dns("localhost"))).toBe("ok");
  });

  it("runs that time out share one lookup, and an error names every address tried", async () => {
    const [host, port] = ["localhost", await freePort()];
    const lookup = vi.spyOn(dns, "lookup").mockImplementation(() => {});
    onTestFinished(() => lookup.mockRestore());
    const url = `http://${host}:${port}`;
    const tcp = checks.tcp({ host, port });
    for (const check of [
      tcp,
      checks.tls({ host, port }),
      checks.http(url),
      checks.remote(url),
      checks.grpc(url),
    ])
      await timeOut(check, 2);
    expect(lookup).toHaveBeenCalledOnce();
    const addresses = ["127.0.0.1", "127.0.0.2"].map((address) => ({ address, family: 4 }));
    lookup.mock.calls[0][2](null, addresses);
    lookup.mockImplementation((_name, _options, answer) => setImmediate(answer, null, addresses));
    expect((await stateOf(tcp)).message).toMatch(/ECONNREFUSED 127.0.0.1.*ECONNREFUSED 127.0.0.2/);
    expect(logs).toEqual([]);
  });
});
