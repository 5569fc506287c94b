import { subscribe, unsubscribe } from "node:diagnostics_channel";
import { cast, configure, exited, kill, processInfo, run, stats, Task, whereis } from "hornbeam";
import { child, Supervisor, startupStep } from "hornbeam/supervisor";
import { describe, expect, it, vi } from "vitest";
import { act, holds, idle } from "../runtime/fixtures.js";
import {
  actor,
  channel,
  listen,
  logs,
  onEveryLayout,
  rejectionOf,
  sharedWords,
  useRuntime,
  whenSet,
} from "../support/runtime.ts";
import { Worker } from "../support/worker.js";
import { manages } from "./fixtures.js";
import { boot, crash, journal, openJournal, statuses, withJournal, worker } from "./trees.ts";

onEveryLayout("a supervisor", (schedulers) => {
  withJournal();

  it("by default restarts one permanent child, three times in five seconds", async () => {
    expect([worker("a"), child(act, {}), Supervisor.child([], {})]).toMatchObject([
      { restart: "permanent", shutdown: 5000, type: "worker" },
      { id: "act", restart: "temporary" },
      { restart: "permanent", shutdown: Infinity, type: "supervisor" },
    ]);
    const supervisor = await boot([worker("a"), worker("b")], { name: "top" });
    const end = exited(supervisor);
    for (let n = 0; n < 4; n++) await crash(supervisor, "a");
    expect(await end).toBe("shutdown");
    expect(journal.values).toEqual([...Array(3).fill(["init", "a", "ok"]), ["terminate", "b", "shutdown"]]);
    expect(logs[0].details).toMatchObject({ label: "Worker", reason: "killed", supervisor: "top" });
    expect(logs.at(-1).message).toBe(
      'Supervisor "top" gave up on "a" after more than 3 restarts within 5 s: "killed"',
    );
  });

  it.each([
    [() => Supervisor.start([worker("a"), worker("a")]), 'two children have the id "a"'],
    [() => Supervisor.start([worker("a")], { strategy: "one_for_some" }), "strategy must be one of"],
    [() => Supervisor.start([worker("a")], { maxRestart: 1 }), 'Did you mean "maxRestarts"?'],
    [() => Supervisor.start([worker("a"), Worker]), "children[1] must be a child spec"],
    [
      () => Supervisor.start([worker("a"), { ...worker("b"), restrat: "temporary" }]),
      'Did you mean "restart"?',
    ],
    [
      () => Supervisor.start([worker("a"), child(() => {}, 1, { placement: "dedicated" })]),
      "plain code stays on the thread",
    ],
    [
      () => Supervisor.start([worker("a"), Supervisor.child([worker("b", { placement: "cluster" })], {})]),
      'child "b": placement "cluster"',
    ],
    [() => Supervisor.start(async () => [worker("a"), worker("a")]), "two children have the id"],
    [
      () => Supervisor.start([worker("a", { significant: true })], { autoShutdown: "any_significant" }),
      '"transient" or "temporary"',
    ],
    [() => Supervisor.start([worker("a", { significant: true, restart: "transient" })]), "autoShutdown"],
  ])("refuses bad input before any child starts: %#", async (start, text) => {
    expect(await rejectionOf((async () => start())())).toMatchObject({
      code: "invalid_option",
      message: expect.stringContaining(text),
    });
    expect([journal.values, (await stats()).processes]).toEqual([[], 1]);
  });

  it("a failed boot names the child and its cause, and leaves no process or name", async () => {
    const cause = new Error("no database");
    const broken = child({ init: () => Promise.reject(cause) }, undefined, { id: "db" });
    const error = await rejectionOf(
      Supervisor.start([worker("a"), Supervisor.child([worker("b"), broken], { name: "inner" })], {
        name: "top",
      }),
    );
    expect(error).toMatchObject({
      code: "start_failed",
      cause,
      message: 'Child "inner" > "db" failed to start: Error: no database',
    });
    expect(error.reason).toMatchObject({ shutdown: { failedToStartChild: "inner" } });
    expect([["top", "inner", "a", "b"].filter(whereis), (await stats()).processes]).toEqual([[], 1]);
  });

  it('restarts a transient child that throws "normal"', async () => {
    await boot([worker("a", { restart: "transient" })]);
    cast("a", "throw", "normal");
    expect(await journal.take(2)).toEqual([
      ["terminate", "a", "normal"],
      ["init", "a", "ok"],
    ]);
  });

  it("forgets restarts that have left the window", async () => {
    const supervisor = await boot([worker("a")], { maxRestarts: 1, maxSeconds: 0.02 });
    for (let n = 0; n < 3; n++) {
      await crash(supervisor, "a");
      await run((self) => self.sleep(21));
    }
    expect(await statuses(supervisor)).toEqual({ a: "running" });
  });

  it("kills a child at its deadline, and says so", async () => {
    const supervisor = await boot([worker("a", { hangs: true, shutdown: 10 })]);
    const end = exited("a");
    await Supervisor.stop(supervisor);
    expect(await end).toBe("killed");
    expect(logs).toMatchObject([{ level: "warn", details: { id: "a" } }]);
  });

  it("makes requests wait while a child starts", async () => {
    const supervisor = await boot([]);
    const starting = Supervisor.startChild(supervisor, worker("a", { inits: ["wait"] }));
    await journal.next();
    const counting = Supervisor.countChildren(supervisor);
    journal.release("ok");
    expect(await counting).toEqual({ specs: 1, active: 1, supervisors: 0, workers: 1 });
    expect(await starting).toBe(whereis("a"));
  });

  it("lists children in start order, and counts stopped ones in all but active", async () => {
    const supervisor = await boot([
      worker("a"),
      Supervisor.child([], { id: "inner" }),
      child(idle, undefined),
    ]);
    await Supervisor.terminateChild(supervisor, "a");
    expect(await Supervisor.whichChildren(supervisor)).toMatchObject([
      { id: "a", pid: undefined, status: "stopped", type: "worker" },
      { id: "inner", status: "running", type: "supervisor" },
      { id: "idle", pid: expect.any(String) },
    ]);
    expect(await Supervisor.countChildren(supervisor)).toEqual({
      specs: 3,
      active: 2,
      supervisors: 1,
      workers: 2,
    });
  });

  it("stops on its parent's EXIT, and ignores a stranger's", async () => {
    await run(async (self) => {
      const supervisor = await boot([worker("a")], { link: self });
      await actor(0).ask("sendExit", supervisor, "boom");
      expect(await statuses(supervisor)).toEqual({ a: "running" });
    });
    expect(await journal.next()).toEqual(["terminate", "a", "shutdown"]);
  });

  it("takes its children along when it is killed, and starts no more", async () => {
    const starting = rejectionOf(
      Supervisor.start([worker("a"), worker("b", { inits: ["wait"] }), worker("c")], { name: "top" }),
    );
    await journal.take(2);
    const ends = Promise.all([exited("a"), exited("b")]);
    kill(whereis("top"));
    await starting;
    journal.release("ok");
    expect(await ends).toEqual(["killed", "killed"]);
    expect((await stats()).processes).toBe(1);
  });

  it("asks a function for its children at each start", async () => {
    let starts = 0;
    const supervisor = await boot([Supervisor.child(() => [worker(`w${++starts}`)], { id: "inner" })]);
    await Supervisor.terminateChild(supervisor, "inner");
    expect(await statuses(await Supervisor.restartChild(supervisor, "inner"))).toEqual({ w2: "running" });
  });

  it("supervises plain functions with their closures, and tasks", async () => {
    const starts = channel();
    const plain = child((self, report) => report(self.pid) ?? self.receive(), starts.put, { id: "plain" });
    const supervisor = await boot([plain, child(act, { value: 1 })]);
    kill(await starts.next());
    await starts.next();
    await vi.waitFor(async () => expect(await statuses(supervisor)).toEqual({ plain: "running" }), 20_000);
  });

  it("runs on the thread that starts it, and can be managed from any", async () => {
    const [nested, own] = await Task.async(manages, await boot([]), { placement: 1 });
    const places = await Promise.all(
      [nested, whereis("sent"), own].map(async (pid) => (await processInfo(pid)).scheduler),
    );
    expect(places).toEqual(schedulers ? ["main", 0, 1] : ["main", "main", "main"]);
    const closure = Supervisor.startChild(
      own,
      child((self) => self.receive(), undefined),
    );
    if (schedulers) expect(await rejectionOf(closure)).toMatchObject({ code: "not_copyable" });
    else expect(await closure).toBeTypeOf("string");
  });

  it("runs a startup step to its end before later children, once, and fails the boot if it fails", async () => {
    const step = startupStep("migrate", async (_, self) => (await self.sleep(5)) ?? journal.put("migrated"));
    const supervisor = await Supervisor.start([worker("db"), step, worker("api")], {
      strategy: "one_for_all",
    });
    expect(await journal.take(3)).toEqual([["init", "db", "ok"], "migrated", ["init", "api", "ok"]]);
    await crash(supervisor, "db");
    expect(journal.values).not.toContain("migrated");
    const cause = new Error("bad password");
    const failing = Supervisor.start([startupStep("login", () => Promise.reject(cause)), worker("never")]);
    expect(await rejectionOf(failing)).toMatchObject({
      code: "start_failed",
      cause,
      message: expect.stringContaining('"login"'),
    });
  });

  it("logs the innermost cause when a nested supervisor cannot restart", async () => {
    const inner = Supervisor.child([worker("a", { inits: ["ok", "fail"] })], { name: "inner" });
    const end = exited(await Supervisor.start([inner], { maxRestarts: 1 }));
    await Supervisor.stop("inner");
    await end;
    expect(logs.at(-1).message).toContain('Child "a" failed to start: "init_failed"');
  });

  it("emits spans around the boot and every start, and tells of exits, restarts and giving up", async () => {
    const names = [
      "startup.start",
      "startup.stop",
      "child.init.start",
      "child.init.stop",
      "child.init.exception",
      "child.exit",
      "child.restart",
      "give_up",
    ];
    using heard = listen(...names.map((name) => `supervisor.${name}`));
    const published = channel();
    subscribe("supervisor.child.init.stop", published.put);
    const supervisor = await Supervisor.start([worker("a", { inits: ["ok", "fail"] })], {
      name: "top",
      maxRestarts: 1,
    });
    unsubscribe("supervisor.child.init.stop", published.put);
    const pid = whereis("a");
    kill(pid);
    const events = await heard.take(9);
    const duration = expect.any(Number);
    expect(events).toMatchObject(
      [
        ["startup.start"],
        ["child.init.start", { id: "a" }],
        ["child.init.stop", { id: "a", pid, ref: events[1].ref, duration }],
        ["startup.stop", { ref: events[0].ref, duration }],
        ["child.exit", { id: "a", pid, reason: "killed" }],
        ["child.restart", { id: "a", restarts: 1, delay: 0 }],
        ["child.init.start"],
        ["child.init.exception", { ref: events[6].ref, reason: "init_failed", duration }],
        ["give_up", { id: "a", reason: "init_failed" }],
      ].map(([name, fields]) => ({ event: `supervisor.${name}`, supervisor, name: "top", ...fields })),
    );
    expect(new Set([0, 1, 6].map((n) => events[n].ref)).size).toBe(3);
    expect(published.values).toMatchObject([{ id: "a", pid }]);

    await rejectionOf(Supervisor.start([worker("b", { inits: ["fail"] })]));
    expect(heard.values.at(-1)).toMatchObject({
      event: "supervisor.startup.stop",
      reason: { shutdown: { failedToStartChild: "b" } },
    });
  });
});

describe("a supervisor whose children's scheduler is lost", () => {
  useRuntime();

  it("restarts them all at the cost of one restart, and stops a child that holds its thread", async () => {
    configure({ killGrace: 100 });
    await openJournal();
    const supervisor = await boot(
      ["a", "b", "c"].map((id) => worker(id, { placement: 0 })),
      { maxRestarts: 1 },
    );
    const words = sharedWords();
    await Supervisor.startChild(supervisor, child(holds, { words }, { placement: 0 }));
    await whenSet(words);
    await Supervisor.terminateChild(supervisor, "holds");
    expect((await journal.take(3)).map(([, id]) => id).sort()).toEqual(["a", "b", "c"]);
    expect(await statuses(supervisor)).toEqual({
      a: "running",
      b: "running",
      c: "running",
      holds: "stopped",
    });
  });
});
