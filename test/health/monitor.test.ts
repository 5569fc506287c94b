import { exited, kill, run, stats, Task, whereis } from "hornbeam";
import { checks, Health, verdict } from "hornbeam/health";
import { Supervisor } from "hornbeam/supervisor";
import { describe, expect, it, vi } from "vitest";
import { start as startProgram } from "../support/program.ts";
import {
  channel,
  logs,
  rejectionOf,
  setWord,
  sharedWords,
  thrownBy,
  useRuntime,
  whenSet,
} from "../support/runtime.ts";
import { reads, spins } from "./fixtures.js";

const start = (checks, options) => Health.start({ name: "health", checks, ...options });
const stateOf = (name) => Health.read("health").checks[name];
const namesIn = (probe) => Object.keys(Health.read("health", probe).checks);

/** Pushes each status in turn, and gives the status that the check then shows. */
async function shown(options, statuses) {
  await Health.add("health", "check", options);
  const seen = [];
  for (const status of statuses) {
    await Health.set("health", "check", verdict(status));
    seen.push(stateOf("check").status);
  }
  await Health.remove("health", "check");
  return seen;
}

describe("a health monitor", () => {
  useRuntime();

  it("fails a built-in check that was not called", async () => {
    await start({ memory: checks.memory });
    await vi.waitFor(() => expect(stateOf("memory").runs).toBe(1), 20_000);
    expect(stateOf("memory")).toMatchObject({
      status: "outage",
      message: expect.stringContaining("checks.memory()"),
    });
  });

  it("is ok with no checks, and unreadable when there is none", async () => {
    expect([Health.read("health"), Health.passes("health")]).toEqual([undefined, false]);
    const pid = await start({});
    expect([Health.read("health"), Health.passes("health")]).toEqual([
      { formatVersion: 1, status: "ok", checks: {} },
      true,
    ]);
    await Health.stop(pid);
    expect([Health.read(pid), (await stats()).processes]).toEqual([undefined, 0]);
  });

  it("fails each bad check alone, and says how", async () => {
    const cycle = {};
    cycle.self = cycle;
    const checks = {
      fine: () => ({ rows: 1 }),
      verdict: () => ({ status: "major", message: "slow disk", data: { status: "ok" } }),
      false: () => false,
      throws: () => Promise.reject(new Error("refused")),
      stray: () => new Promise(() => setImmediate(() => Promise.reject(new Error("stray")))),
      hangs: { run: () => new Promise(() => {}), timeout: 5 },
      late: { run: () => Atomics.wait(sharedWords(), 0, 0, 30), timeout: 5 },
      spins: { run: spins, timeout: 5 },
      cycle: () => cycle,
      bigint: () => verdict("ok", "fine", 1n),
    };
    await start(checks);
    const { status, checks: states } = await Health.refresh("health");
    const [crash, timeout] = [
      { status: "outage", reason: "crash" },
      { status: "outage", reason: "timeout" },
    ];
    expect([status, states]).toMatchObject([
      "outage",
      {
        fine: {
          status: "ok",
          data: { rows: 1 },
          failures: 0,
          lastSuccess: expect.any(Number),
          duration: expect.any(Number),
        },
        verdict: { status: "major", message: "slow disk", firstFailure: expect.any(Number) },
        false: { status: "outage" },
        throws: { ...crash, message: "refused" },
        stray: crash,
        hangs: timeout,
        late: timeout,
        spins: timeout,
        cycle: crash,
        bigint: crash,
      },
    ]);
    expect([(await stats()).processes, logs]).toEqual([1, []]);
  });

  it("starts a check as pending, as its initial status, or from a saved snapshot", async () => {
    await start({ a: {}, b: { initial: "ok" }, c: { run: () => {}, initialDelay: 600_000 } });
    expect(Health.read("health").checks).toMatchObject({
      a: { status: "outage", reason: "pending" },
      b: { status: "ok" },
      c: { runs: 0 },
    });
    await Health.set("health", "a", verdict("minor", "saved"));
    const restore = JSON.parse(JSON.stringify(Health.read("health")));
    const again = await Health.start({ checks: { a: {}, d: {} }, restore });
    expect(Health.read(again).checks).toMatchObject({
      a: { status: "minor", message: "saved" },
      d: { reason: "pending" },
    });
  });

  it("goes on with a failure that was saved, and passes over saved fields that it cannot use", async () => {
    const changes = channel();
    const firstFailure = Date.now() - 60_000;
    const a = { status: "outage", failures: 2, firstFailure, lastRun: 1e99, duration: "long", added: 1 };
    await start({ a: { onChange: changes.put } }, { restore: { added: 1, checks: { a, "a/b": null } } });
    expect(Health.read("health").checks).toEqual({
      a: { status: "outage", urgency: "required", runs: 0, failures: 2, firstFailure },
    });
    await Health.set("health", "a", verdict("outage"));
    expect(stateOf("a")).toMatchObject({ failures: 3, firstFailure });
    await Health.set("health", "a", verdict("ok"));
    const { recovered } = await changes.next();
    expect([recovered.failures, recovered.ms >= 60_000]).toEqual([3, true]);
  });

  it("refuses a snapshot of a later format, before a hook could save over it", async () => {
    const onChange = vi.fn();
    for (const restore of [{ formatVersion: 2, checks: {} }, { formatVersion: 2 }]) {
      const refusal = { code: "invalid_option", message: expect.stringMatching(/format version 2.*Upgrade/) };
      expect(await rejectionOf(start({}, { restore, onChange }))).toMatchObject(refusal);
      expect(thrownBy(() => Health.child({ restore, onChange }))).toMatchObject(refusal);
    }
    expect([whereis("health"), onChange.mock.calls]).toEqual([undefined, []]);
  });

  it("gives its timeout to every check that has none, children and later ones too", async () => {
    const run = () => new Promise(() => {});
    await start(
      { a: run, own: { run, timeout: 2 }, group: { timeout: 4, children: { b: run } } },
      { timeout: 3 },
    );
    await Health.add("health", "later", { run, timeout: undefined });
    const { checks } = await Health.refresh("health");
    expect(["a", "own", "group/b", "later"].map((name) => checks[name].message)).toEqual(
      [3, 2, 3, 3].map((ms) => `No result within ${ms} ms`),
    );
  });

  it("tells a check's listener of its changes alone, and a parent's of those that its children cause", async () => {
    const [own, parent] = [channel(), channel()];
    await start({
      db: { onChange: parent.put, children: { a: { initial: "ok" } } },
      other: { initial: "ok" },
    });
    await Health.add("health", "own", { onChange: (change) => own.put(change) ?? JSON.parse("{") });
    for (const [name, status] of [
      ["db/a", "major"],
      ["db/a", "major"],
      ["own", "ok"],
      ["other", "minor"],
      ["db/a", "ok"],
    ])
      await Health.set("health", name, verdict(status));
    await Health.set("health", "own", verdict("ok"), { ttl: 1 });
    expect(await parent.take(2)).toMatchObject([
      { name: "db", before: { status: "ok" }, now: { status: "major" } },
      { name: "db", now: { status: "ok" }, recovered: { failures: 2 } },
    ]);
    expect(await own.take(2)).toMatchObject([
      { name: "own", before: { reason: "pending" }, now: { status: "ok" } },
      { name: "own", now: { reason: "stale" } },
    ]);
    await vi.waitFor(
      () => expect(logs.map(({ details }) => details.hook)).toEqual(Array(2).fill('checks["own"].onChange')),
      20_000,
    );
  });

  it("waits `every` from the end of a run, so runs never overlap however often it is read or refreshed", async () => {
    const runs = channel();
    await start({
      slow: {
        every: 20,
        run: (self) => new Promise((end) => runs.put({ end, at: performance.now(), self })),
      },
    });
    const first = await runs.next();
    const refreshes = Promise.all([1, 2, 3].map(() => Health.refresh("health")));
    await run((self) => self.sleep(50));
    for (let n = 0; n < 10_000; n++) Health.read("health");
    expect(runs.values).toEqual([]);
    const ended = performance.now();
    first.end();
    await refreshes;
    const second = await runs.next();
    expect([second.at - ended >= 20, stateOf("slow").runs]).toEqual([true, 1]);
    await Health.stop("health");
    expect(await exited(second.self.pid)).toMatch(/shutdown|noproc/);
  });

  it("makes a pushed result stale past its ttl, even while its thread is held, and recovers", async () => {
    await start({ beat: { ttl: 600_000 } });
    await Health.set("health", "beat", verdict("ok"), { ttl: 300_000 });
    expect(Health.passes("health")).toBe(true);
    await Health.set("health", "beat", verdict("ok"), { ttl: 200 });
    Atomics.wait(sharedWords(), 0, 0, 201);
    expect(stateOf("beat")).toMatchObject({ status: "outage", reason: "stale" });
    await Health.set("health", "beat", verdict("ok"));
    expect(Health.read("health").status).toBe("ok");
  });

  it.each([
    ["required", "outage"],
    ["strong", "major"],
    ["weak", "minor"],
    ["none", "ok"],
  ])("caps a %s check's outage at %s", async (urgency, status) => {
    await start({ a: { urgency } });
    expect(Health.read("health")).toMatchObject({ status, checks: { a: { status: "outage", urgency } } });
  });

  it("tolerates failures as minor, never lifts a check that has not passed, and waits to recover", async () => {
    await start({});
    const [ok, minor, outage] = ["ok", "minor", "outage"];
    expect(
      await shown({ failAfter: { count: 3 } }, [outage, ok, outage, outage, ok, outage, outage, outage]),
    ).toEqual([outage, ok, minor, minor, ok, minor, minor, outage]);
    expect(await shown({ failAfter: { count: 1, ms: 600_000 } }, [ok, outage, outage])).toEqual([
      ok,
      minor,
      minor,
    ]);
    expect(await shown({ recoverAfter: 2 }, [ok, outage, ok, outage, ok, ok])).toEqual([
      ok,
      outage,
      outage,
      outage,
      outage,
      ok,
    ]);
    await Health.add("health", "slow", { run: (self) => self.sleep(5), slowAfter: 1 });
    expect((await Health.refresh("health")).checks.slow).toMatchObject({ status: "minor", failures: 0 });
  });

  it("makes a check as bad as its children, each within its urgency", async () => {
    const children = { primary: { initial: "ok" }, replica: { urgency: "weak" } };
    await start({ db: { urgency: "strong", children } }, { probes: { writes: { exclude: ["db/replica"] } } });
    expect(Health.read("health")).toMatchObject({
      status: "minor",
      checks: { db: { status: "minor" }, "db/replica": { status: "outage" } },
    });
    expect(Health.read("health", "writes").checks.db.status).toBe("ok");
    await Health.set("health", "db/primary", verdict("outage"));
    expect([Health.read("health").status, stateOf("db").status]).toEqual(["major", "outage"]);
    await Health.remove("health", "db");
    expect(namesIn()).toEqual([]);
  });

  it("has probes: live is empty, ready has all, startup latches, and others are as named", async () => {
    await start({ a: {}, b: { initial: "ok" } }, { probes: { strict: { include: ["a"], failAt: "minor" } } });
    const passing = () =>
      ["live", "ready", "startup", "strict"].filter((probe) => Health.passes("health", probe));
    expect([namesIn("live"), namesIn("ready"), namesIn("strict"), passing()]).toEqual([
      [],
      ["a", "b"],
      ["a"],
      ["live"],
    ]);
    await Health.set("health", "a", verdict("minor"));
    await Health.set("health", "a", verdict("outage"));
    expect(passing()).toEqual(["live", "startup"]);
    await Health.set("health", "a", verdict("ok"));
    for (const [change, undo] of [
      [["drain"], ["drain", false]],
      [["override", verdict("outage", "maintenance")], ["override"]],
    ]) {
      await Health[change[0]]("health", change[1]);
      expect(passing()).toEqual(["live", "startup", "strict"]);
      await Health[undo[0]]("health", undo[1]);
      expect(passing()).toHaveLength(4);
    }
    expect(thrownBy(() => Health.read("health", "toString")).code).toBe("not_found");
  });

  it("is fed and read from another thread, even while its own is blocked, and its snapshots are frozen", async () => {
    await start({ pushed: {} });
    const words = sharedWords();
    const reader = Task.async(reads, words);
    await whenSet(words);
    setWord(words, 2);
    expect(Atomics.wait(words, 1, 0, 30_000)).not.toBe("timed-out");
    expect((await reader).checks.pushed).toMatchObject({ status: "minor", message: "from afar" });
    expect(() => Object.assign(stateOf("pushed"), { status: "ok" })).toThrow(TypeError);
  });

  it("tells its hooks of changes and runs, and is unharmed by those that throw or hang", async () => {
    const [whole, single, runs] = [channel(), channel(), channel()];
    const results = [false, false, true];
    await start(
      { a: { run: () => results.shift(), every: "request", initial: "ok" } },
      {
        onChange: (now, before) => whole.put([before?.status, now.status]) ?? new Promise(() => {}),
        onCheckChange: (change) => single.put(change) ?? JSON.parse("{"),
        onRunStart: runs.put,
        onRunEnd: (_name, state) => runs.put(state.status),
      },
    );
    for (let n = 0; n < 3; n++) await Health.refresh("health");
    expect(await whole.take(3)).toEqual([
      [undefined, "ok"],
      ["ok", "outage"],
      ["outage", "ok"],
    ]);
    expect(await single.take(2)).toMatchObject([
      { name: "a", now: { status: "outage" } },
      { recovered: { failures: 2, ms: expect.any(Number) } },
    ]);
    expect(await runs.take(6)).toEqual(["a", "outage", "a", "outage", "a", "ok"]);
    await vi.waitFor(
      () => expect(logs.map(({ details }) => details.hook)).toEqual(["onCheckChange", "onCheckChange"]),
      20_000,
    );
  });

  it("wraps runs in interceptors, global outside, and keeps the result if one fails", async () => {
    const order = [];
    const noting =
      (label) =>
      async (next, { name }) => {
        if (name === "a") order.push(label);
        return next();
      };
    const onRequest = (around, timeout) => ({ run: () => false, every: "request", around, timeout });
    await start(
      {
        a: onRequest(noting("inner")),
        replaced: onRequest(async (next) => verdict("minor", (await next()).status)),
        throws: onRequest(() => JSON.parse("{")),
        hangs: onRequest(() => new Promise(() => {}), 50),
      },
      { around: noting("outer") },
    );
    const { checks } = await Health.refresh("health");
    expect([order, checks.replaced.message, checks.replaced.status]).toEqual([
      ["outer", "inner"],
      "outage",
      "minor",
    ]);
    for (const name of ["throws", "hangs"])
      expect([checks[name].status, checks[name].reason]).toEqual(["outage", undefined]);
  });

  it("is restarted by its supervisor, and fails probes in between", async () => {
    const supervisor = await Supervisor.start([
      Health.child({ name: "health", backoff: { min: 600_000, max: 600_000 } }),
    ]);
    const end = exited("health");
    kill(whereis("health"));
    await end;
    expect(Health.passes("health", "live")).toBe(false);
    await Supervisor.terminateChild(supervisor, "health");
    await Supervisor.restartChild(supervisor, "health");
    expect(Health.passes("health", "live")).toBe(true);
  });

  it("does not hold Node open", async () => {
    const code = `import { Health } from "hornbeam/health"; await Health.start({ checks: { a: () => {}, b: { ttl: 1e6 } }, onChange: () => new Promise(() => {}) });`;
    expect(
      await startProgram(process.execPath, ["--input-type=module", "--eval", code]).result,
    ).toMatchObject({ code: 0, stderr: "" });
  });

  it.each([
    [() => start({ a: { intervl: 1 } }), 'unknown option "checks[\\"a\\"].intervl"'],
    [() => start({ a: { every: 5 } }), "run must be given"],
    [() => start({ lifecycle: {} }), "the library's own"],
    [() => start({ "a/b": {}, a: { children: { b: {} } } }), 'two checks are named "a/b"'],
    [() => start({}, { metadata: { n: 1n } }), "JSON can hold"],
    [() => start({}, { timeout: 0 }), "timeout must be"],
    [() => start({}, { build: { time: new Date() } }), "build must be an object of strings"],
    [() => start({}, { restore: { formatVersion: "2", checks: {} } }), "restore.formatVersion must be"],
    [() => start({}, { restore: {} }), "restore must be a snapshot"],
    [() => Health.removeMetadata("health", ["a"]), "key must be a string"],
    [() => start({}, { probes: { ready: { failAt: "ok" } } }), "failAt must be"],
    [() => start({ a: {} }).then(() => Health.set("health", "b", verdict("ok"))), 'no check named "b"'],
    [() => start({ a: {} }).then(() => Health.set("health", "a", true)), "must be a verdict"],
    [() => start({ a: {} }).then(() => Health.add("health", "a", {})), "already a check"],
  ])("says what is wrong with bad input: %#", async (action, text) => {
    expect((await rejectionOf(action())).message).toContain(text);
  });
});
