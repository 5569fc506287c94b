import { execFile } from "node:child_process";
import { pbkdf2, subtle } from "node:crypto";
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { setTimeout as realSleep } from "node:timers/promises";
import { promisify } from "node:util";
import { gzip } from "node:zlib";
import {
  asyncStream,
  batches,
  call,
  cast,
  configure,
  defineServer,
  defineTable,
  detached,
  exited,
  kill,
  onEvent,
  Server,
  send,
  sendEvery,
  shutdown,
  spawn,
  stats,
  Task,
  whereis,
} from "hornbeam";
import { Health } from "hornbeam/health";
import { child, KeyedSupervisor, keyed, Pool, periodic, resource, Supervisor } from "hornbeam/supervisor";
import { simulate, stateOf } from "hornbeam/testing";
import { beforeEach, describe, expect, it, onTestFinished } from "vitest";
import { double } from "../runtime/fixtures.js";
import { Quiet } from "../runtime/talker-fixtures.js";
import { start } from "../support/program.ts";
import { logger, logs, onEveryLayout, rejectionOf } from "../support/runtime.ts";

const [MINUTE, HOUR, DAY] = [60_000, 3_600_000, 86_400_000];

const counter = {
  init: () => ({ count: 0 }),
  calls: { never: () => new Promise(() => {}), read: ({ count }) => count },
  casts: { add: (state) => void state.count++ },
};
const Counter = defineServer(import.meta.url, "Counter", counter);

describe.each([undefined, 7])("a simulation with seed %s", (seed) => {
  const run = (scenario, options) => simulate(scenario, { seed, ...options });

  beforeEach(() => {
    logs.length = 0;
    configure({ logger });
  });

  it("runs sleeps, timeouts and repeating timers on its own clock", () =>
    run(async (self, simulation) => {
      await self.sleep(DAY);
      const error = await rejectionOf(
        call(await Server.start(Counter), "never", undefined, { timeout: HOUR }),
      );
      expect([error.code, simulation.now()]).toEqual(["timeout", DAY + HOUR]);
      const ticks = [];
      sendEvery(
        spawn(async (own) => {
          for (;;) ticks.push([await own.receive(), simulation.now() - DAY - HOUR]);
        }),
        "tick",
        MINUTE,
      );
      await simulation.settle();
      expect(ticks).toEqual([]);
      await simulation.advance(2 * MINUTE);
      expect(ticks).toEqual([
        ["tick", MINUTE],
        ["tick", 2 * MINUTE],
      ]);
      await simulation.advance(DAY);
      expect(ticks).toHaveLength(1442);
    }));

  it("does so for backoff, restart windows and periodic work", () =>
    run(async (_, simulation) => {
      const [starts, runs] = [[], []];
      const flaky = child({ init: () => void starts.push(simulation.now()) }, undefined, {
        name: "flaky",
        backoff: { min: 1000, max: MINUTE, jitter: false },
      });
      const poller = periodic(() => void runs.push(simulation.now()), undefined, { every: HOUR });
      const supervisor = await Supervisor.start([flaky, poller], { maxRestarts: 1, maxSeconds: 10 });
      const end = exited(supervisor);
      kill(whereis("flaky"));
      await simulation.advance(2 * HOUR);
      kill(whereis("flaky"));
      await simulation.advance(1000);
      kill(whereis("flaky"));
      expect([await end, starts, runs]).toEqual([
        "shutdown",
        [0, 1000, 2 * HOUR + 1000],
        [0, HOUR, 2 * HOUR],
      ]);
    }));

  it("does so for tables, keyed servers, pools, streams and health monitors", () =>
    run(async (self, simulation) => {
      const table = defineTable("sessions", { ttl: HOUR });
      expect(table.add("ada", 1)).toBe(true);
      await KeyedSupervisor.start(Counter, { stopAfterIdle: HOUR });
      cast(keyed(Counter, "ada"), "add");
      let isUp = true;
      await Health.start({ name: "health", checks: { db: { run: () => isUp, every: 10 * MINUTE } } });
      await simulation.advance(HOUR - 1);
      const seen = async () => [
        table.get("ada"),
        await KeyedSupervisor.keys(Counter),
        Health.read("health").status,
      ];
      expect(await seen()).toEqual([1, ["ada"], "ok"]);
      isUp = false;
      await simulation.advance(HOUR);
      expect(await seen()).toEqual([undefined, [], "outage"]);

      const began = simulation.now();
      const pool = await Pool.start({ limit: 1, queue: 2 });
      const slow = (ms, own) => own.sleep(ms);
      await Promise.all([1, 2, 3].map(() => Pool.run(pool, slow, HOUR)));
      const outcomes = await asyncStream([DAY, MINUTE], slow, { timeout: HOUR, maxConcurrency: 2 }).toArray();
      expect([outcomes.map(({ kind }) => kind), simulation.now() - began]).toEqual([
        ["timeout", undefined],
        // A stream keeps a task's start in whole milliseconds, and rounds it up so as never to be early.
        4 * HOUR + 1,
      ]);
      async function* trickle() {
        for (const ms of [0, MINUTE, HOUR]) yield await self.sleep(ms).then(() => ms);
      }
      const groups = [];
      for await (const group of batches(trickle(), { size: 9, timeout: 2 * MINUTE })) groups.push(group);
      expect(groups).toEqual([[0, MINUTE], [HOUR]]);
    }));

  it("reports a deadlock with who waits for what, even beside a pool's timer", async () => {
    const error = await rejectionOf(
      run(async (self) => {
        await Pool.start({ limit: 1 });
        const server = await Server.start(Counter, undefined, { name: "stuck" });
        const asks = spawn(function asker() {
          return call(server, "never", undefined, { timeout: Infinity });
        });
        spawn(function mourner() {
          return exited(asks);
        });
        send(self.pid, "unwanted");
        await self.receive({ match: (message) => message === "wanted" });
      }),
    );
    expect(error.code).toBe("deadlock");
    expect(error.message.replace(/#\d+/g, "")).toContain(
      "scenario waits for a message that matches, with 1 unread",
    );
    expect(error.message.replace(/#\d+/g, "")).toContain(
      `stuck waits for a promise that is not Hornbeam's\n  asker waits for the answer to the call "never" to stuck\n  mourner waits for the end of asker`,
    );
  });

  it("ends a scenario that runs for ever, and lets time pass beside processes that never wait", async () => {
    const endless = async (self) => {
      sendEvery(self.pid, "tick", 1000);
      await self.receive({ match: () => false });
    };
    expect((await rejectionOf(run(endless, { maxSteps: 500 }))).code).toBe("system_limit");
    await run(async (self, simulation) => {
      spawn(async (own) => {
        for (;;) await own.yield();
      });
      await self.sleep(5);
      expect(simulation.now()).toBe(5);
    });
  });

  it.each([
    ["a file", () => readFile(import.meta.filename)],
    ["a timer", () => realSleep(20)],
    ["crypto", () => promisify(pbkdf2)("secret", "salt", 20_000, 32, "sha256")],
    ["Web Crypto", () => subtle.digest("SHA-256", new Uint8Array(20_000_000))],
    ["detached work", () => detached(() => readFile(import.meta.filename))],
    ["zlib", () => promisify(gzip)(Buffer.alloc(5_000_000))],
    ["a child process", () => promisify(execFile)("sleep", ["0.05"])],
    [
      "a socket",
      async () => {
        const server = createServer((_, response) => setTimeout(() => response.end("late"), 20).unref());
        onTestFinished(() => void server.close());
        await once(server.listen(0, "127.0.0.1"), "listening");
        return (
          await fetch(`http://127.0.0.1:${server.address().port}`, { headers: { connection: "close" } })
        ).text();
      },
    ],
  ])("holds its clock while a process awaits %s", (_, io) =>
    run(async (_self, simulation) => {
      const server = await Server.start({ init() {}, calls: { io: () => io().then(() => "done") } });
      expect([await call(server, "io"), simulation.now()]).toEqual(["done", 0]);
    }),
  );

  it("takes neither a real timer that will send, nor work that it cannot see, for a deadlock", () =>
    run(async (self) => {
      setTimeout(() => send(self.pid, "late"), 20);
      expect(await self.receive()).toBe("late");
      expect(await WebAssembly.compile(Buffer.from("0061736d01000000", "hex"))).toBeInstanceOf(
        WebAssembly.Module,
      );
    }));

  it("waits a day for an idle stop beside a pool, whose ticks are not counted", () =>
    run(
      async (self, simulation) => {
        await Pool.start({ limit: 1 });
        const Room = defineServer(import.meta.url, "Room", {
          init() {},
          calls: { pid: (_, __, own) => own.pid },
        });
        await KeyedSupervisor.start(Room, { stopAfterIdle: DAY / 2 });
        self.monitor(await call(keyed(Room, "lobby"), "pid"));
        expect([(await self.receive()).reason, simulation.now() >= DAY / 2]).toEqual(["normal", true]);
      },
      { maxSteps: 1000 },
    ));

  it("keeps nothing for the next: not what a finally does, a listener, or a resource's stop", async () => {
    const [busy, heard] = [defineTable("busy"), []];
    const scenario = async (_, simulation) => {
      onEvent("process.spawn", ({ label }) => label === "counts" && heard.push(label));
      await Supervisor.start([resource({ start() {}, stop: () => new Promise(() => {}) }, { id: "stuck" })]);
      spawn(async function counts(self) {
        await self.receive().finally(() => busy.increment("ended"));
      });
      await simulation.settle();
      return [busy.get("ended"), simulation.now()];
    };
    expect([await run(scenario), await run(scenario), heard.length]).toEqual([
      [undefined, 0],
      [undefined, 0],
      2,
    ]);
  });

  it("gives a stray rejection to its process, before anything else happens", () =>
    run(async (self) => {
      const floats = (own) => {
        Promise.reject(new Error("stray"));
        return own.sleep(1);
      };
      spawn(floats, undefined, { monitor: self });
      expect((await self.receive()).reason.message).toBe("stray");
    }));

  it.each(["passes", "fails"])(
    "leaves nothing behind when it %s, and the next runtime is a real one",
    async (ending) => {
      const [cleaned, error] = [[], new Error("failed")];
      const result = await run(async (self, simulation) => {
        spawn((own) => own.onExit((reason) => cleaned.push(reason)) ?? own.sleep(DAY), undefined, {
          name: "left",
        });
        defineTable("left").set("key", 1);
        await simulation.settle();
        if (ending === "fails") throw error;
        return self.sleep(DAY).then(() => "value");
      }).catch((thrown) => thrown);
      expect([result, cleaned.length, logs]).toEqual([ending === "fails" ? error : "value", 1, []]);
      onTestFinished(shutdown);
      expect([whereis("left"), defineTable("left").size, (await stats()).processes]).toEqual([
        undefined,
        0,
        0,
      ]);
      const began = performance.now();
      await Task.async((_, self) => self.sleep(20));
      expect([performance.now() - began >= 20, await Task.async(double, 2)]).toEqual([true, 4]);
    },
  );

  it("is refused while a runtime or another simulation runs, which is not disturbed", async () => {
    expect(await run(() => rejectionOf(simulate(() => {})).then(({ message }) => message))).toContain(
      "another simulation",
    );
    const server = await Server.start(counter);
    onTestFinished(shutdown);
    expect((await rejectionOf(run(() => {}))).message).toContain("Call `await shutdown()` first");
    expect(await call(server, "read")).toBe(0);
  });
});

onEveryLayout("stateOf", () => {
  it("gives a copy of the state, after what was sent before", async () => {
    const [plain, remote] = [await Server.start(counter), await Server.start(Quiet)];
    cast(plain, "add");
    (await stateOf(plain)).count = 9;
    expect([await stateOf(plain), await stateOf(remote)]).toEqual([{ count: 1 }, { isQuiet: true }]);
  });

  it("fails clearly, and harms no server, if there is no state that can be copied", async () => {
    const server = await Server.start({ init: () => ({ close() {} }), calls: { ping: () => "pong" } });
    expect((await rejectionOf(stateOf(server))).message).toContain(".close is a function");
    expect((await rejectionOf(stateOf("nobody"))).code).toBe("noproc");
    expect((await rejectionOf(stateOf(spawn((self) => self.receive())))).message).toContain(
      "is not a server",
    );
    expect(await call(server, "ping")).toBe("pong");
  });
});

it("a process that polls on a real timer holds the clock only once", async () => {
  const polls = async (self) => {
    while (!self.signal.aborted) await realSleep(50);
  };
  const scenario = async (self, simulation) => {
    spawn(polls);
    for (let second = 0; second < 100; second++) await self.sleep(1000);
    return simulation.now();
  };
  expect(await simulate(scenario)).toBe(100_000);
});

it("works under node:test, which then exits by itself", async () => {
  const { code, stdout } = await start(process.execPath, [
    "--test-reporter=tap",
    "test/programs/node-test-runner.js",
  ]).result;
  expect([code, /# pass (\d+)/.exec(stdout)[1]]).toEqual([0, "3"]);
});
