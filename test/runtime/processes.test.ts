import { AsyncLocalStorage } from "node:async_hooks";
import { subscribe, unsubscribe } from "node:diagnostics_channel";
import {
  broadcast,
  exited,
  HornbeamError,
  kill,
  members,
  onEvent,
  processInfo,
  run,
  send,
  sendAfter,
  sendEvery,
  shutdown,
  spawn,
  stats,
  Task,
  TIMEOUT,
  whereis,
} from "hornbeam";
import { expect, it, vi } from "vitest";
import { actor, channel, inbox, logs, onEveryLayout, rejectionOf, thrownBy } from "../support/runtime.ts";
import {
  act,
  catchesEverything,
  chatters,
  cleansUp,
  crashes,
  idle,
  races,
  returns,
  selects,
} from "./fixtures.js";

onEveryLayout("a process", (schedulers) => {
  it("run gives the result, what was thrown, or an exit error", async () => {
    const [result, error] = [() => {}, new Error("mine")];
    expect(await run(() => result)).toBe(result);
    expect(await rejectionOf(run(() => Promise.reject(error)))).toBe(error);
    const exit = await rejectionOf(run((self) => self.exit("enough")));
    expect(exit).toBeInstanceOf(HornbeamError);
    expect(exit).toMatchObject({ code: "exit", reason: "enough" });
    expect(logs).toEqual([]);
  });

  it("starts after spawn returns, outside the spawner's async context", async () => {
    const storage = new AsyncLocalStorage();
    let seen = "not started";
    const pid = storage.run("request", () =>
      spawn(() => {
        seen = storage.getStore();
      }),
    );
    expect(seen).toBe("not started");
    await exited(pid);
    expect(seen).toBeUndefined();
  });

  it("ends in order: abort, cleanups newest first, names and groups, monitors, finally", async () => {
    const box = actor(0);
    const pid = spawn(cleansUp, box.pid, { placement: 1 });
    expect(await box.next()).toBe("ready");
    const ref = await box.ask("monitor", pid);
    kill(pid);
    for (const message of ["aborted", "newer", ["older", "killed"]])
      expect(await box.next()).toEqual(message);
    expect(await box.next()).toEqual({ type: "DOWN", ref, pid, reason: "killed" });
    expect([whereis("cleaner"), members("cleaners")]).toEqual([undefined, []]);
    expect(await box.next()).toBe("finally");
    expect(logs.map(({ details }) => details.reason)).toEqual([new Error("cleanup failed"), "killed"]);
  });

  it("has its pending wait rejected once, and later waits never settle", async () => {
    const box = inbox();
    const pid = spawn(catchesEverything, box.pid, { placement: 1 });
    await box.next();
    kill(pid);
    expect(await box.next()).toEqual(["exit", "killed"]);
    await Task.async(act, {}, { placement: 1 });
    expect(box.values).toEqual([]);
  });

  it("stays dead if it catches its own exit", async () => {
    const pid = spawn((self) => {
      thrownBy(() => self.exit("first"));
      return "second";
    });
    expect(await exited(pid)).toBe("first");
  });

  it("runs a cleanup at once if it is added after the end", async () => {
    const self = await run((own) => own);
    const cleanup = vi.fn();
    self.onExit(cleanup);
    expect(cleanup).toHaveBeenCalledExactlyOnceWith("normal");
    expect(self.signal.aborted).toBe(true);
  });

  it("serves several pending receives oldest first, and keeps a message whose match throws", async () => {
    await run(async (self) => {
      const pending = [self.receive({ match: (n) => n === 2 }), self.receive(), self.receive()];
      for (const n of [1, 3, 2, 4]) send(self.pid, n);
      expect(await Promise.all(pending)).toEqual([2, 1, 3]);
      await expect(self.receive({ match: (n) => n.missing.field })).rejects.toThrow(TypeError);
      expect(await self.receive()).toBe(4);
    });
  });

  it("sleeps at least as long as asked, leaving its messages", async () => {
    await run(async (self) => {
      send(self.pid, "kept");
      const start = performance.now();
      await self.sleep(10);
      expect(performance.now() - start).toBeGreaterThanOrEqual(10);
      expect([await self.receive({ timeout: 0 }), await self.receive({ timeout: 1 })]).toEqual([
        "kept",
        TIMEOUT,
      ]);
    });
  });

  it("cannot starve timers or signals by chatting", async () => {
    const box = inbox();
    const pid = spawn(chatters, box.pid, { placement: 0 });
    expect(await box.next()).toBe("timer fired");
    const end = exited(pid);
    kill(pid);
    expect(await end).toBe("killed");
  });

  it("unwinds a chain of 50,000 links", async () => {
    const pids = [];
    const ready = channel();
    const grow = (self) => {
      if (pids.push(self.pid) < 50_000) spawn(grow, undefined, { link: self });
      else ready.put();
      return self.receive();
    };
    spawn(grow);
    await ready.next();
    kill(pids[0]);
    expect(await exited(pids.at(-1))).toBe("killed");
    expect(logs).toHaveLength(1);
  });

  it("gets timers in order, as they were when set, and repeating ones until cancelled", async () => {
    const box = inbox();
    const message = { n: 3 };
    sendAfter(box.pid, message, 40);
    message.n = 0;
    for (const n of [1, 2]) sendAfter(box.pid, { n }, 0);
    expect((await box.take(3)).map(({ n }) => n).toSorted()).toEqual([1, 2, 3]);
    const beat = sendEvery(box.pid, "beat", 1);
    expect(await box.take(3)).toEqual(["beat", "beat", "beat"]);
    expect(beat.cancel()).toBeTypeOf("number");
  });

  it("exits with mailbox_full past its limit, or drops what does not fit but never an EXIT", async () => {
    const strict = spawn(idle, undefined, { placement: 1, mailbox: { limit: 2 } });
    const end = exited(strict);
    for (const n of [1, 2, 3]) send(strict, n);
    expect(await end).toBe("mailbox_full");

    const dropped = channel();
    const stop = onEvent("mailbox.overflow", dropped.put);
    const mailbox = { limit: 2, overflow: "drop" };
    const kept = channel();
    spawn(
      async (self) => {
        for (const n of [1, 2, 3]) send(self.pid, n);
        self.trapExit = true;
        self.sendExit(self.pid, "boom");
        for (;;) kept.put(await self.receive());
      },
      undefined,
      { mailbox },
    );
    expect(await kept.take(3)).toMatchObject([1, 2, { type: "EXIT" }]);
    expect(dropped.values).toMatchObject([mailbox]);
    stop();
  });

  it.each(["stray timer", "stray rejection", "stray event", "stray task"])(
    "is ended alone by a %s",
    async (does) => {
      const neighbour = actor(1);
      await expect(Task.async(act, { does }, { placement: 1 }).await()).rejects.toThrow("stray");
      expect(await neighbour.unseen()).toEqual([]);
      expect(logs).toEqual([]);
    },
  );

  it("has a stray error logged once it is dead", async () => {
    await Task.async(act, { does: "stray afterwards" }, { placement: 1 });
    await vi.waitFor(
      () => expect(logs).toMatchObject([{ details: { label: "act", reason: new Error("stray") } }]),
      20_000,
    );
  });

  it("is reported once when it crashes, as text, and not when it ends cleanly", async () => {
    for (const reason of ["normal", "shutdown", { shutdown: "done" }]) {
      const clean = actor(1);
      clean.tell("exit", reason);
      await exited(clean.pid);
    }
    const [linked, crasher] = [actor(0), actor(1)];
    await linked.ask("link", crasher.pid);
    const end = exited(linked.pid);
    crasher.tell("throw", new Error("line\nforged \u001b[31m"));
    await end;
    expect(logs).toMatchObject([{ level: "error", details: { pid: crasher.pid, label: "puppet" } }]);
    expect(logs[0].details.reason.stack).toContain("processes.test.ts");
    expect(logs[0].message).toBe(`Process "puppet" ${crasher.pid} crashed: Error: line\\nforged \\u001b[31m`);
  });

  it("tells its end even if what it threw cannot be copied", async () => {
    const pid = spawn(() => Promise.reject({ retry() {} }));
    expect(await exited(pid)).toMatchObject({
      code: "not_copyable",
      message: expect.stringContaining("reason.retry"),
    });
  });

  it("tells its end even if what it threw cannot be shown", async () => {
    const error = Object.assign(new RangeError(), { message: Object.create(null) });
    expect(await exited(spawn((self) => self.signal && Promise.reject(error)))).toBeInstanceOf(RangeError);
  });

  it("is ended, and its sender is not, by a match that throws unawaited", async () => {
    const pid = spawn((self) => {
      self.receive({ match: (message) => message.missing.field });
      return self.sleep(Infinity);
    });
    const end = exited(pid);
    await actor("main").ask("send", pid, 1);
    expect(await end).toBeInstanceOf(TypeError);
  });

  it("holds many names, each unique over all threads", async () => {
    const [a, b] = [actor(0, { name: "first" }), actor(1)];
    expect(whereis("first")).toBe(a.pid);
    await a.ask("register", "sëcond 🌳");
    for (const process of [a, b]) {
      expect(await rejectionOf(process.ask("register", "first"))).toMatchObject({
        code: "already_started",
        pid: a.pid,
      });
    }
    await b.ask("all", ["unregister", "first"], ["send", "sëcond 🌳", "by name"]);
    expect(await a.next()).toBe("by name");
    expect((await processInfo(a.pid)).names).toEqual(["first", "sëcond 🌳"]);
    await a.ask("unregister", "first");
    expect(await b.ask("whereis", "first")).toBeUndefined();
  });

  it("wins each name that several race for exactly once", async () => {
    const box = inbox();
    const names = Array.from({ length: 5000 }, (_, n) => `name ${n}`);
    await Promise.all([0, 1].map((placement) => exited(spawn(returns, undefined, { placement }))));
    for (const placement of [0, 1, "main"]) spawn(races, { to: box.pid, names }, { placement });
    expect((await box.take(3)).flat().sort()).toEqual(names.toSorted());
  });

  it("leaves nothing behind when its start is refused", async () => {
    const holder = spawn(idle, undefined, { name: "taken" });
    for (const placement of ["main", 1, "dedicated"]) {
      expect(thrownBy(() => spawn(idle, 1, { name: "taken", placement }))).toMatchObject({
        code: "already_started",
        pid: holder,
      });
      expect(thrownBy(() => spawn(idle, { f() {} }, { name: "free", placement })).message).toContain(
        "arg.f is a function",
      );
      expect(whereis("free")).toBeUndefined();
    }
    await vi.waitFor(async () => expect((await stats()).processes).toBe(1), 20_000);
    expect(logs).toEqual([]);
  });

  it("joins groups of any size, and leaves them by asking or by ending", async () => {
    const actors = Array.from({ length: 100 }, (_, n) => actor([0, 1, "main"][n % 3]));
    await Promise.all(actors.map((member) => member.ask("join", "room")));
    await actors[0].ask("join", "room");
    expect(members("room").sort()).toEqual([actors[0], ...actors].map(({ pid }) => pid).sort());
    const [left, dead, ...rest] = actors;
    await left.ask("leave", "room");
    dead.tell("return");
    await exited(dead.pid);
    expect((await left.ask("members", "room")).sort()).toEqual(rest.map(({ pid }) => pid).sort());
    broadcast("room", { hello: true });
    for (const member of rest) expect(await member.unseen()).toEqual([{ hello: true }]);
    expect(await left.unseen()).toEqual([]);
  });

  it("can be inspected from any thread", async () => {
    const pid = spawn(selects, { plan: [] }, { placement: 1, name: "busy" });
    send(pid, "waiting");
    const info = {
      pid,
      label: "selects",
      names: ["busy"],
      scheduler: schedulers ? 1 : "main",
      mailbox: 1,
      links: [],
      cpuTime: expect.any(Number),
    };
    expect(await processInfo(pid)).toEqual(info);
    const other = actor(0);
    expect(await other.ask("processInfo", pid)).toEqual(info);
    const figures = await other.ask("stats");
    expect(figures.processes).toBe(3);
    expect(figures.schedulers.map(({ id, processes }) => [id, processes])).toEqual(
      schedulers
        ? [
            [0, 1],
            [1, 1],
          ]
        : [],
    );
    for (const { heapUsed, utilization } of figures.schedulers) {
      expect(heapUsed).toBeGreaterThan(0);
      expect(utilization).toSatisfy((share) => share >= 0 && share <= 1);
    }
    kill(pid);
    expect(await processInfo(pid)).toBeUndefined();
  });

  it("is heard of through events, from any thread, until the listener stops", async () => {
    const heard = channel();
    const names = ["process.spawn", "process.crash", "process.exit"];
    const stops = names.map((name) => onEvent(name, (event) => heard.put([name, event])));
    const pid = spawn(crashes, "boom", { placement: 1 });
    const [who, reason] = [{ pid, label: "crashes" }, "boom"];
    expect(await heard.take(3)).toEqual([
      [names[0], who],
      [names[1], { ...who, reason }],
      [names[2], { ...who, reason }],
    ]);
    for (const stop of stops) stop();

    subscribe("process.exit", heard.put);
    const local = spawn(returns, undefined, { placement: "main" });
    await exited(local);
    unsubscribe("process.exit", heard.put);
    expect(heard.values).toEqual([{ pid: local, label: "returns", reason: "normal" }]);
  });

  it("is ended by shutdown, after which the runtime starts afresh", async () => {
    const stubborn = actor(1, { name: "old" });
    await stubborn.ask("trap", true);
    const waits = [exited(stubborn.pid), rejectionOf(run((self) => self.receive()))];
    const task = rejectionOf(Task.async(act, { does: "hang" }, { placement: "dedicated" }));
    await Promise.all([shutdown(), shutdown()]);
    expect(await Promise.all([...waits, task])).toMatchObject([
      "shutdown",
      { reason: "shutdown" },
      { reason: "shutdown" },
    ]);
    expect([whereis("old"), await exited(stubborn.pid)]).toEqual([undefined, "noproc"]);

    const fresh = actor(1, { name: "old" });
    send(stubborn.pid, "for the dead");
    expect(await fresh.unseen()).toEqual([]);
    expect(logs).toEqual([]);
  });
});
