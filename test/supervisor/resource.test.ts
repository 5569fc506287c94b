import { setImmediate as nextTurn } from "node:timers/promises";
import Fastify from "fastify";
import { configure, exited, kill, send, shutdown, whereis } from "hornbeam";
import { resource, Supervisor } from "hornbeam/supervisor";
import { describe, expect, it } from "vitest";
import { freePort, get } from "../support/http.ts";
import { channel, listen, logs, rejectionOf, thrownBy, useRuntime } from "../support/runtime.ts";

/** A resource whose starts and stops are listed, and whose stops take a while. */
function watched({ onStart, onStop, ...options } = {}) {
  const steps = channel();
  let count = 0;
  const life = {
    async start(self) {
      const id = ++count;
      steps.put(`start ${id}`);
      if (id === 1) await onStart?.(self);
      return id;
    },
    async stop(id, reason) {
      await nextTurn();
      if (id === 1) await onStop?.();
      steps.put(`stopped ${id}: ${reason.message ?? reason}`);
    },
  };
  return { steps, spec: resource(life, { id: "thing", name: "thing", ...options }) };
}

const throwSoon = () => void setTimeout(() => JSON.parse("{}").missing.field);

describe("a resource", () => {
  useRuntime({ schedulers: 0 });

  it("is stopped before its supervisor's stop is over, and leaves no process", async () => {
    let inner;
    const { steps, spec } = watched({
      onStart(self) {
        inner = self.pid;
      },
    });
    await Supervisor.stop(await Supervisor.start([spec]));
    expect([steps.values, await exited(inner), logs]).toEqual([
      ["start 1", "stopped 1: shutdown"],
      expect.stringMatching(/shutdown|noproc/),
      [],
    ]);
  });

  it.each([
    ["a stray error", { onStart: throwSoon }, () => {}, /reading 'field'/, 1],
    [
      "self.exit",
      { onStart: (self) => void self.receive().then(self.exit.bind(self)) },
      () => send("thing", "bye"),
      /bye/,
      1,
    ],
    ["a kill", {}, () => kill(whereis("thing")), /killed/, 1],
  ])("is stopped before its restart, after %s", async (_, options, harm, reason, reports) => {
    const { steps, spec } = watched(options);
    await Supervisor.start([spec]);
    harm();
    expect(await steps.take(3)).toEqual(["start 1", expect.stringMatching(reason), "start 2"]);
    expect(logs).toHaveLength(reports);
  });

  it("fails its start on a stray error meanwhile, and is stopped if it opens after all", async () => {
    const late = channel();
    const { steps, spec } = watched({ onStart: () => throwSoon() ?? late.next() });
    expect((await rejectionOf(Supervisor.start([spec]))).message).toContain("reading 'field'");
    late.put();
    expect(await steps.take(2)).toEqual(["start 1", expect.stringContaining("stopped 1")]);
  });

  it("is stopped before the start of its successor, although that has a new spec", async () => {
    const [first, second] = [watched(), watched()];
    kill(await Supervisor.start([first.spec]));
    kill(whereis("thing"));
    await exited("thing");
    await Supervisor.start([second.spec]);
    expect(first.steps.values).toEqual(["start 1", "stopped 1: killed"]);
  });

  it("is not stopped if its start fails", async () => {
    const { steps, spec } = watched({ onStart: () => Promise.reject(new Error("no such file")) });
    expect((await rejectionOf(Supervisor.start([spec]))).message).toContain("no such file");
    await nextTurn();
    expect(steps.values).toEqual(["start 1"]);
  });

  it.each([
    ["throws", () => Promise.reject(new Error("cannot close")), /failed: Error: cannot close/],
    ["hangs", () => new Promise(() => {}), /had not finished within 20 ms/],
  ])("restarts although its stop %s, which is logged", async (_, onStop, report) => {
    const { steps, spec } = watched({ onStart: throwSoon, onStop, shutdown: 20 });
    await Supervisor.start([spec]);
    expect(await steps.take(2)).toEqual(["start 1", "start 2"]);
    expect(logs.slice(1).map(({ message }) => message)).toEqual([expect.stringMatching(report)]);
  });

  it("is stopped at a shutdown, which stays shut down", async () => {
    const { steps, spec } = watched();
    await Supervisor.start([spec]);
    await shutdown();
    expect(await steps.take(2)).toEqual(["start 1", "stopped 1: shutdown"]);
    configure({ schedulers: 0 });
  });

  it("lets Fastify take its port again after a stray error", async () => {
    const port = await freePort();
    const life = {
      async start() {
        const app = Fastify();
        app.get("/stray", () => throwSoon() ?? "sent").get("/", () => "up");
        await app.listen({ port, host: "127.0.0.1" });
        return app;
      },
      stop: (app) => app.close(),
    };
    const supervisor = await Supervisor.start([resource(life, { id: "api" })], { maxRestarts: 1 });
    using restarted = listen("supervisor.child.init.stop");
    expect(await get(`http://127.0.0.1:${port}/stray`)).toEqual([200, "sent"]);
    await restarted.next();
    expect(await get(`http://127.0.0.1:${port}/`)).toEqual([200, "up"]);
    await Supervisor.stop(supervisor);
  });

  it("needs an id, both functions, and its own thread", () => {
    const life = { start() {}, stop() {} };
    for (const make of [
      () => resource(life, {}),
      () => resource({ start() {} }, { id: "a" }),
      () => resource(life, { id: "a", placement: 0 }),
    ])
      expect(thrownBy(make).code).toBe("invalid_option");
  });
});
