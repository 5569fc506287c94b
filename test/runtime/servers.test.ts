import {
  call,
  cast,
  defineServer,
  exited,
  kill,
  run,
  Server,
  send,
  spawn,
  stats,
  TIMEOUT,
  whereis,
} from "hornbeam";
import { expect, it } from "vitest";
import {
  actor,
  channel,
  inbox,
  logs,
  onEveryLayout,
  rejectionOf,
  setWord,
  sharedWords,
  thrownBy,
} from "../support/runtime.ts";
import { idle } from "./fixtures.js";
import { Bare, Counter, Idler } from "./server-fixtures.js";

const start = (arg = {}, options = {}) => Server.start(Counter, arg, { placement: 1, ...options });

onEveryLayout("a server", () => {
  it("runs one handler at a time, async ones included, in the order sent", async () => {
    const pid = await start();
    cast(pid, "add", 10);
    expect(
      await Promise.all([call(pid, "slowAdd", 1), call(pid, "add", 1), call(pid, "slowAdd", 1)]),
    ).toEqual([11, 12, 13]);
    expect(await actor(0).ask("call", pid, "add", 1)).toBe(14);
  });

  it("takes and gives copies, though a plain server's start argument passes by reference", async () => {
    const [pid, object] = [await start(), { n: 1 }];
    const reply = call(pid, "keep", object);
    object.n = 2;
    (await reply).n = 3;
    expect(await call(pid, "keep")).toEqual({ n: 1 });
    const plain = await Server.start(
      { init: (state) => state, calls: { bump: (state) => ++state.n } },
      object,
    );
    expect([await call(plain, "bump"), object.n]).toEqual([3, 3]);
  });

  it("takes its name before init, and a clash skips init", async () => {
    const starting = rejectionOf(start({ init: "hang" }, { name: "counter" }));
    const pid = whereis("counter");
    expect(await rejectionOf(start({ init: "throw" }, { name: "counter" }))).toMatchObject({
      code: "already_started",
      pid,
    });
    const queued = rejectionOf(call("counter", "add", 1));
    kill(pid);
    expect([await starting, await queued]).toMatchObject([
      { code: "start_failed", reason: "killed" },
      { code: "exit", reason: "killed" },
    ]);
  });

  it.each([
    ["throw", { code: "start_failed", cause: new RangeError("bad init") }],
    ["stop", { code: "start_failed", reason: "no config" }],
    ["ignore", { code: "ignored" }],
    ["hang", { code: "timeout" }],
  ])("a start that fails (%s) leaves nothing, and never signals the starter", async (init, error) => {
    for (const trap of [false, true]) {
      await run(async (self) => {
        self.trapExit = trap;
        const options = { name: "counter", link: self, timeout: init === "hang" ? 20 : undefined };
        expect(await rejectionOf(start({ init, tell: self.pid }, options))).toMatchObject(error);
        expect([whereis("counter"), (await stats()).processes]).toEqual([undefined, 1]);
        expect(await self.receive({ timeout: 0 })).toBe(TIMEOUT);
      });
    }
    expect(logs).toEqual([]);
  });

  it("a call rejects with noproc, calling_self, or the server's exit, even a normal one", async () => {
    const pid = await start();
    expect(await call(pid, "callSelf")).toBe("calling_self");
    expect(await call(pid, "callSelfFromTimer")).toBe(1);
    // Unless it is held, the server can end between the two calls, and then the second gets noproc.
    const words = sharedWords();
    cast(pid, "holdUntil", words);
    const [exiting, queued] = [call(pid, "exit", "normal"), call(pid, "add", 1)].map(rejectionOf);
    setWord(words);
    for (const error of [await exiting, await queued])
      expect(error).toMatchObject({ code: "exit", reason: "normal", pid });
    for (const gone of [pid, "nobody"])
      expect(await rejectionOf(call(gone, "add", 1))).toMatchObject({ code: "noproc" });
  });

  it("calling_self is for the handler alone, even after it has waited", async () => {
    const fromOutside = channel();
    const calls = {
      ping: () => "pong",
      arm: (_state, _arg, self) =>
        void fromOutside.next().then(() => fromOutside.put(call(self.pid, "ping"))),
      async busy(_state, _arg, self) {
        fromOutside.put();
        await self.yield();
        return call(self.pid, "ping").catch((error) => error.code);
      },
    };
    const pid = await Server.start({ init() {}, calls });
    await call(pid, "arm");
    expect([await call(pid, "busy"), await fromOutside.next()]).toEqual(["calling_self", "pong"]);
  });

  it("a call that timed out or was aborted still runs, and its reply is dropped", async () => {
    const pid = await start({ started: true });
    await run(async (self) => {
      const controller = new AbortController();
      const calls = [
        call(pid, "later", undefined, { timeout: 1 }),
        call(pid, "add", 1, { signal: controller.signal }),
      ].map(rejectionOf);
      controller.abort("enough");
      expect(await Promise.all(calls)).toMatchObject([{ code: "timeout", pid }, "enough"]);
      cast(pid, "settle", { index: 0, value: "late" });
      expect([await call(pid, "add", 1), await self.receive({ timeout: 0 })]).toEqual([102, TIMEOUT]);
    });
  });

  it("serves others while a reply is deferred, and fails that caller if it dies first", async () => {
    const pid = await start();
    const deferred = (index, value) => {
      const reply = call(pid, "later");
      cast(pid, "settle", { index, value });
      return reply;
    };
    expect(await deferred(0, "answer")).toBe("answer");
    expect(await rejectionOf(deferred(1, new RangeError("no")))).toEqual(new RangeError("no"));
    const orphan = rejectionOf(call(pid, "later"));
    expect(await call(pid, "add", 1)).toBe(1);
    kill(pid);
    expect(await orphan).toMatchObject({ code: "exit", reason: "killed" });
  });

  it("a cast to no one succeeds, a missing handler crashes, and a missing info only logs", async () => {
    expect(cast("nobody", "add", 1)).toBeUndefined();
    const bare = await Server.start(Bare);
    send(bare, "secret");
    expect(await call(bare, "ping")).toBe("pong");
    expect(logs).toMatchObject([{ level: "warn" }]);
    expect(JSON.stringify(logs)).not.toContain("secret");
    expect((await rejectionOf(call(bare, "toString"))).cause.message).toBe(
      '"Bare" has no call named "toString"; it has ping',
    );
    const pid = await start();
    const end = exited(pid);
    cast(pid, "missing");
    expect((await end).message).toContain('no cast named "missing"');
  });

  it("runs started before any message", async () => {
    expect(await call(await start({ started: true }), "add", 1)).toBe(101);
  });

  it("idles again and again, but even 0 loses to a queued message", async () => {
    const box = inbox();
    await Server.start(Idler, box.pid);
    expect(await box.take(3)).toEqual(["queued", "idle", "idle"]);
  });

  it("a crash runs terminate on the state as it was left, and reaches the caller as exit", async () => {
    const box = inbox();
    const pid = await start({ tell: box.pid }, { name: "counter" });
    const reason = new RangeError("crashed");
    expect(await rejectionOf(call(pid, "crash"))).toMatchObject({ code: "exit", reason, cause: reason });
    expect(whereis("counter")).toBeUndefined();
    expect(await box.next()).toEqual(["terminate", reason, -1]);
    expect(logs).toMatchObject([{ details: { pid, label: "Counter", reason } }]);
  });

  it("terminate runs on exit and on a stop from a timer, never on a kill or an untrapped signal", async () => {
    const box = actor(0);
    const pids = await Promise.all([1, 2, 3, 4].map(() => start({ tell: box.pid })));
    const ends = Promise.all(pids.map(exited));
    kill(pids[0]);
    await box.ask("sendExit", pids[1], "shutdown");
    await rejectionOf(call(pids[2], "exit", "first"));
    cast(pids[3], "stopFromTimer", "second");
    expect(await ends).toEqual(["killed", "shutdown", "first", "second"]);
    expect([await box.next(), await box.next(), ...(await box.unseen())]).toEqual([
      ["terminate", "first", 0],
      ["terminate", "second", 0],
    ]);
  });

  it("a crash in terminate replaces the reason", async () => {
    expect(await rejectionOf(Server.stop(await start({ terminate: "throw" })))).toMatchObject({
      code: "exit",
      reason: new TypeError("bad terminate"),
    });
  });

  it("a stop runs terminate, then replies, then exits, and is logged only if unclean", () =>
    run(async (self) => {
      for (const reason of ["normal", { shutdown: 1 }, "boom"]) {
        const pid = await start({ tell: self.pid });
        const end = exited(pid);
        expect(await call(pid, "stop", reason)).toBe("last words");
        expect(await self.receive({ timeout: 0 })).toEqual(["terminate", reason, 0]);
        expect(await end).toEqual(reason);
      }
      expect(logs).toMatchObject([{ details: { reason: "boom" } }]);
    }));

  it("a trapper ends on its parent's EXIT, in its turn, and takes other EXITs as info", async () => {
    const [box, other] = [inbox(), actor(0)];
    await run(async (self) => {
      const pid = await start({ tell: box.pid, trap: true }, { link: self });
      await other.ask("sendExit", pid, "boom");
      expect(await box.next()).toEqual(["info", { type: "EXIT", from: other.pid, reason: "boom" }]);
      cast(pid, "add", 5);
    });
    expect(await box.next()).toEqual(["terminate", "normal", 5]);
  });

  it("stop waits behind messages, and its timeout kills nothing", async () => {
    const box = inbox();
    const [pid, stuck] = [await start({ tell: box.pid }), await start({ tell: box.pid })];
    cast(pid, "add", 2);
    await Server.stop(pid, { shutdown: "done" });
    expect(await box.next()).toEqual(["terminate", { shutdown: "done" }, 2]);
    expect(await rejectionOf(Server.stop(pid))).toMatchObject({ code: "noproc" });
    call(stuck, "hang").catch(() => {});
    expect(await rejectionOf(Server.stop(stuck, "normal", { timeout: 1 }))).toMatchObject({
      code: "timeout",
    });
    const end = exited(stuck);
    kill(stuck);
    expect(await end).toBe("killed");
  });

  it("refuses a call when its mailbox is full, and lives", async () => {
    const box = inbox();
    const pid = await start({ tell: box.pid }, { mailbox: { limit: 1 } });
    const hanging = rejectionOf(call(pid, "hang"));
    await box.next();
    const queued = rejectionOf(call(pid, "add", 1));
    expect(await rejectionOf(call(pid, "add", 1))).toMatchObject({ code: "mailbox_full", pid });
    kill(pid);
    expect([await hanging, await queued]).toMatchObject([{ reason: "killed" }, { reason: "killed" }]);
  });

  it("fails only the call whose argument or reply cannot be copied", async () => {
    const pid = await start();
    expect((await rejectionOf(call(pid, "keep", { f() {} }))).message).toContain("arg.f is a function");
    expect(await rejectionOf(call(pid, "uncopyable"))).toMatchObject({ code: "not_copyable" });
    expect(await call(pid, "add", 1)).toBe(1);
  });

  it("makes an unhandled rejection of a call the caller's stray error", async () => {
    const pid = await start();
    const caller = run((self) => {
      call(pid, "crash");
      return self.receive();
    });
    expect((await rejectionOf(caller)).cause).toEqual(new RangeError("crashed"));
  });

  it("says what is wrong with a bad spec, or a call to something else", async () => {
    expect(thrownBy(() => defineServer(import.meta.url, "bad", { init() {}, call: {} })).message).toContain(
      'Did you mean "calls"?',
    );
    expect((await rejectionOf(Server.start({ calls: {} }))).message).toContain(
      "spec.init must be a function",
    );
    expect((await rejectionOf(Server.start({ init() {}, idle() {} }))).message).toContain("idleTimeout");
    expect((await rejectionOf(Server.start({ init() {} }, 1, { placement: 0 }))).message).toContain(
      "defineServer",
    );
    expect((await rejectionOf(call(spawn(idle), "add"))).message).toContain("is not a server");
  });
});
