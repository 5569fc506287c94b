import { createServer } from "node:http";
import { call, run, Server, shutdown, spawn, Task } from "hornbeam";
import { Health, healthServer, httpServer, listeningPort } from "hornbeam/health";
import { Supervisor } from "hornbeam/supervisor";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { crashes, holds } from "../runtime/fixtures.js";
import { Counter } from "../runtime/server-fixtures.js";
import { get, listen } from "../support/http.ts";
import { start as startProgram } from "../support/program.ts";
import { channel, logs, rejectionOf, setWord, sharedWords, useRuntime } from "../support/runtime.ts";

describe("a supervised server", () => {
  useRuntime();
  const loopback = { port: 0, host: "127.0.0.1", name: "server" };
  const urlOfServer = async () => `http://127.0.0.1:${await listeningPort("server")}`;

  it("fails only the request whose handler throws, and finishes those in flight when it stops", async () => {
    const held = channel();
    const handler = async ({ url }, response) => (url === "/throws" ? JSON.parse("{") : held.put(response));
    const supervisor = await Supervisor.start([httpServer(handler, loopback)], { maxRestarts: 0 });
    const base = await urlOfServer();
    const inFlight = get(base);
    const response = await held.next();
    expect((await get(`${base}/throws`))[0]).toBe(500);
    const stopped = Supervisor.stop(supervisor);
    await vi.waitFor(() => rejectionOf(fetch(`${base}/throws`)), 20_000);
    response.end("late");
    expect([await inFlight, await stopped]).toEqual([[200, "late"], undefined]);
  });

  it.each([
    ["a server", async () => call(await Server.start(Counter, {}), "crash")],
    ["a task", async () => await Task.async(crashes, "crashed")],
    ["a process", () => run(() => JSON.parse("{"))],
  ])("logs the crash of %s behind a handler once", async (_, handler) => {
    await Supervisor.start([httpServer(handler, loopback)]);
    expect((await get(await urlOfServer()))[0]).toBe(500);
    await shutdown();
    expect(logs.map(({ details }) => details.reason)).toEqual([expect.any(Error)]);
  });

  it("fails the boot if its port is taken", async () => {
    const port = await listen(createServer());
    expect(
      (await rejectionOf(Supervisor.start([httpServer(() => {}, { ...loopback, port })]))).message,
    ).toContain("EADDRINUSE");
  });

  it("standalone, answers while main is stuck, and fails /livez past the limit", async () => {
    const { child, printed, result } = startProgram(process.execPath, ["test/programs/stuck-main.js"]);
    onTestFinished(() => child.kill("SIGKILL") && result.then(() => {}));
    const [base] = await printed(/http:\S+(?=\n)/);
    expect(await get(`${base}/livez`)).toEqual([200, "ok"]);
    child.stdin.write("go");
    await printed(/spinning/);
    await vi.waitFor(
      async () =>
        expect(await get(`${base}/livez`)).toEqual([503, "[-]threads failed\nlivez check failed\n"]),
      20_000,
    );
    expect([await get(`${base}/readyz`), (await get(`${base}/metrics`))[0]]).toEqual([[200, "ok"], 200]);
    expect((await get(`${base}/livez`, { headers: { authorization: "Bearer sesame" } }))[1]).toContain(
      "the main thread",
    );
  });

  it("standalone, fails /livez while a scheduler is stuck, and recovers", async () => {
    await Supervisor.start([
      Health.child({ name: "health" }),
      healthServer("health", { ...loopback, stuckAfter: 200, details: true }),
    ]);
    const [url, words] = [`${await urlOfServer()}/livez`, sharedWords()];
    spawn(holds, { words }, { placement: 1 });
    await vi.waitFor(async () => expect((await get(url))[1]).toContain("scheduler 1"), 20_000);
    setWord(words, 1);
    await vi.waitFor(async () => expect(await get(url)).toEqual([200, "ok"]), 20_000);
  });
});
