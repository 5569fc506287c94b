import { once } from "node:events";
import { request } from "node:http";
import { text } from "node:stream/consumers";
import { cast, defineTable, exited, Server, send, shutdown, spawn, stats, Task } from "hornbeam";
import { observerChild, startObserver } from "hornbeam/observer";
import { Supervisor } from "hornbeam/supervisor";
import { describe, expect, it, vi } from "vitest";
import { idle } from "../runtime/fixtures.js";
import { actor, channel, setWord, sharedWords, useRuntime } from "../support/runtime.ts";
import { fillTaskThreads, Vault } from "./fixtures.js";

/** Unlike `fetch`, this can set `Host`. */
async function ask(url, path = "/", options = {}) {
  const [response] = await once(request(new URL(path, url), { agent: false, ...options }).end(), "response");
  return { status: response.statusCode, headers: response.headers, body: await text(response) };
}

const statusOf = async (url, headers, path = "/") => (await ask(url, path, { headers })).status;

describe("the observer's server", () => {
  useRuntime();

  it("serves one self-contained page on loopback, until it is closed", async () => {
    const { url, close } = await startObserver();
    expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
    const { status, headers } = await ask(url);
    expect([status, headers["content-security-policy"]]).toEqual([
      200,
      expect.stringContaining("default-src 'none'"),
    ]);
    await Promise.all([close(), close()]);
    await expect(ask(url)).rejects.toMatchObject({ code: "ECONNREFUSED" });
    expect((await stats()).processes).toBe(0);
  });

  it("lists tables with their sizes, the largest first, and none of their contents", async () => {
    defineTable("unused");
    defineTable("small", { maxBytes: 4096 }).set("secret", "secret");
    for (const key of [1, 2]) defineTable("large").set(key, key);
    const { body } = await ask((await startObserver()).url, "/overview?since=0");
    expect(JSON.parse(body).tables).toEqual([
      { name: "large", size: 2, bytes: 128, maxBytes: 2 ** 26 },
      { name: "small", size: 1, bytes: 64, maxBytes: 4096 },
    ]);
    expect(body).not.toContain("secret");
  });

  it("samples each task thread, and says whether a task is busy, queued or ended", async () => {
    const { url } = await startObserver();
    const read = async (path) => JSON.parse((await ask(url, path)).body);
    const inspect = ({ pid }) => read(`/process?${new URLSearchParams({ pid })}`);
    const words = sharedWords();
    const { running, queued } = await fillTaskThreads(Task.async, words);
    await vi.waitFor(async () => {
      const { threads } = (await read("/overview")).samples.at(-1);
      const busy = threads.filter(({ blocked }) => blocked).sort((a, b) => a.taskThread - b.taskThread);
      expect(busy).toMatchObject(
        [0, 1].map((taskThread) => ({ scheduler: "task", taskThread, utilization: 1 })),
      );
    }, 20_000);
    expect(await Promise.all([running[0], queued, { pid: "nonsense" }].map(inspect))).toEqual([
      "busy",
      "queued",
      "ended",
    ]);
    expect((await read("/overview")).stalls).toEqual([]);
    await queued.shutdown("brutal_kill");
    expect(await inspect(queued)).toBe("ended");
    setWord(words, 1);
    await Promise.all(running);
  });

  it("as a child, gives up its port and takes it again when its supervisor restarts", async () => {
    const { url, close } = await startObserver();
    await close();
    const urls = channel();
    const children = [observerChild({ port: Number(new URL(url).port), onListening: urls.put })];
    await Supervisor.start([Supervisor.child(children, { name: "inner" })]);
    await Supervisor.stop("inner");
    expect(await urls.take(2)).toEqual([url, url]);
    expect((await ask(url)).status).toBe(200);
  });

  it("ends with the runtime", async () => {
    const { url, close } = await startObserver();
    await shutdown();
    await expect(ask(url)).rejects.toMatchObject({ code: "ECONNREFUSED" });
    await close();
  });

  it("answers 403 to a foreign Host, on every path", async () => {
    const { url } = await startObserver({ allowedHosts: ["Ops.example"] });
    const foreign = [
      "evil.example",
      "127.0.0.1.evil.example",
      "localhost.evil.example:80",
      "localhost@evil.example",
      "192.0.2.1",
    ];
    for (const host of foreign)
      for (const path of ["/", "/overview", "/nothing"])
        expect(await statusOf(url, { host }, path), host).toBe(403);
    for (const host of ["localhost:9", "[::1]:9", "127.0.0.1", "ops.EXAMPLE"])
      expect(await statusOf(url, { host }), host).toBe(200);
    expect(await statusOf(url, { "sec-fetch-site": "cross-site" }, "/processes")).toBe(403);
  });

  it("is read-only, and survives odd requests", async () => {
    const { url } = await startObserver();
    for (const method of ["POST", "PUT", "DELETE"])
      expect((await ask(url, "/process", { method })).status).toBe(405);
    for (const path of ["//", "/../package.json", "/page.js", "/%"])
      expect((await ask(url, "/", { path })).status).toBe(404);
    for (const path of ["/process?pid=%00", "/process", "/overview?since=x", "/processes?sort=x&search=%E0"])
      expect((await ask(url, path)).status).toBe(200);
  });

  it.each([{ host: "0.0.0.0" }, { token: "a-token&of=sixteen+" }])(
    "demands a token with %j",
    async (options) => {
      const { url } = await startObserver(options);
      const token = new URL(url).searchParams.get("token");
      expect(token.length).toBeGreaterThanOrEqual(16);
      for (const path of ["/", "/overview", "/?token=wrong"]) expect(await statusOf(url, {}, path)).toBe(401);
      expect(await statusOf(url, {}, url)).toBe(200);
      expect(await statusOf(url, { authorization: `Bearer ${token}` }, "/overview")).toBe(200);
      expect(await statusOf(url, { host: "evil.example" }, url)).toBe(403);
    },
  );

  it("shows a crash's stack and causes, but no state, message or field of the error", async () => {
    const { url } = await startObserver();
    const [vault, reader] = [await Server.start(Vault, "the secret"), spawn(idle, "the secret")];
    send(reader, "the secret");
    const end = exited(vault);
    cast(vault, "fail", "it broke");
    await end;
    const answers = await Promise.all(
      ["/overview", "/processes", `/process?pid=${reader}`].map((path) => ask(url, path)),
    );
    expect(answers.map(({ body }) => body).join()).not.toContain("the secret");
    expect(JSON.parse(answers[0].body).crashes).toMatchObject([
      {
        pid: vault,
        reason: "Error: it broke",
        stack: expect.stringMatching(/fixtures\.js.*Caused by RangeError/s),
      },
    ]);
    expect(JSON.parse(answers[2].body)).toMatchObject({ mailbox: 1 });
  });

  it("shows only the outline of a reason that is not an error", async () => {
    const { url } = await startObserver();
    for (const reason of [{ type: "declined", card: "the secret" }, ["the secret"]])
      await exited(spawn(() => Promise.reject(reason)));
    const { crashes } = JSON.parse((await ask(url, "/overview")).body);
    expect(crashes.map(({ reason }) => reason)).toEqual([
      "a collection (Array)",
      '{ type: "declined", card: … }',
    ]);
  });

  it("gives a process's links and monitors, and only the first of very many", async () => {
    const { url } = await startObserver();
    const [subject, watched] = [actor(0), spawn(idle)];
    await subject.ask("monitor", watched);
    await subject.ask("all", ...Array.from({ length: 100 }, () => ["link", spawn(idle)]));
    const detail = JSON.parse((await ask(url, `/process?pid=${subject.pid}`)).body);
    expect(detail).toMatchObject({
      label: "puppet",
      scheduler: 0,
      monitors: { first: [watched] },
      links: { total: 100 },
    });
    expect(detail.links.first).toHaveLength(30);
  });

  it("says what is wrong with its options, or its port", async () => {
    const port = Number(new URL((await startObserver()).url).port);
    await expect(startObserver({ port })).rejects.toThrow(/EADDRINUSE.*Choose another port/);
    await expect(startObserver({ token: "short" })).rejects.toThrow("at least 16 characters");
    await expect(startObserver({ allowedHosts: ["https://ops"] })).rejects.toThrow("without a scheme");
  });
});
