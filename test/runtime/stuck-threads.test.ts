import {
  call,
  configure,
  defineTask,
  exited,
  kill,
  onEvent,
  run,
  Server,
  shutdown,
  spawn,
  Task,
} from "hornbeam";
import { describe, expect, it, vi } from "vitest";
import { runProgram, start } from "../support/program.ts";
import {
  channel,
  inbox,
  listen,
  logs,
  rejectionOf,
  setWord,
  sharedWords,
  useRuntime,
  whenSet,
} from "../support/runtime.ts";
import { act, diesInNativeCall, diesLate, double, killsNeighbour, lastWords, stalls } from "./fixtures.js";
import { Counter } from "./server-fixtures.js";

const definedIn = (file) =>
  defineTask(new URL(`../programs/${file}`, import.meta.url).href, "work", () => {});

describe("the watchdog", () => {
  useRuntime();

  it("names the process that stalls a scheduler, once, though another ran last", async () => {
    const [words, events] = [sharedWords(), channel()];
    const stop = onEvent("thread.stall", events.put);
    const pid = spawn(stalls, words, { placement: 1 });
    expect(await events.next()).toMatchObject({ scheduler: 1, pid, label: "stalls" });
    setWord(words, 1);
    expect(await Task.async(double, 1, { placement: 1 })).toBe(2);
    expect(logs).toMatchObject([
      {
        level: "warn",
        message: expect.stringMatching(/^Process "stalls" .* blocked scheduler 1 .*"dedicated"/),
      },
    ]);
    stop();
  });

  it("names a process that stalled the main thread, afterwards, and says nothing of a dedicated one", async () => {
    const words = sharedWords();
    Task.async(act, { does: "block", words }, { placement: "dedicated" }).yield(Infinity);
    await whenSet(words);
    await run(function blocks() {
      Atomics.wait(words, 1, 0, 1100);
    });
    await vi.waitFor(
      () => expect(logs).toMatchObject([{ details: { scheduler: "main", label: "blocks" } }]),
      20_000,
    );
  });

  it.each([false, true])(
    "replaces a scheduler held by a process that was killed from that same thread (already dead: %s)",
    async (afterwards) => {
      configure({ killGrace: 100 });
      expect(await rejectionOf(Task.async(killsNeighbour, afterwards, { placement: 0 }))).toMatchObject({
        reason: "scheduler_down",
      });
      expect(await Task.async(double, 1, { placement: 0 })).toBe(2);
    },
  );

  it("asks again after a native call, and replaces a scheduler that a dead process still holds", async () => {
    const task = Task.async(diesInNativeCall, 2, { placement: 0 });
    expect(await task.yield(Infinity)).toMatchObject({ reason: "scheduler_down" });
    expect(await Task.async(double, 1, { placement: 0 })).toBe(2);
  });

  it.each([false, true])(
    "replaces a scheduler whose process ends after its stall was reported (in a new hold: %s)",
    async (letsGo) => {
      using heard = listen("thread.stall");
      const words = sharedWords();
      const task = Task.async(diesLate, { words, letsGo }, { placement: 0 });
      await heard.next();
      setWord(words, 1);
      // Meanwhile the watchdog cannot see the thread come round.
      Atomics.wait(words, 2, 0, 600);
      expect(await task.yield(Infinity)).toMatchObject({ reason: "late" });
    },
  );

  it("does not blame an import that is only waiting for a process that holds the scheduler", async () => {
    configure({ loadTimeout: 3000 });
    using heard = listen("thread.stall");
    const [server, words] = [await Server.start(Counter, {}, { placement: 0 }), sharedWords()];
    const importer = Task.async(definedIn("hangs-on-load.js"), undefined, { placement: 0 }).yield(Infinity);
    await call(server, "add", 1);
    const busy = Task.async(act, { does: "block", words, value: "done" }, { placement: 0 });
    expect(await heard.next()).toMatchObject({ pid: busy.pid });
    expect(await busy.yield(3000)).toBeUndefined();
    setWord(words, 1);
    expect([await busy, await importer, await call(server, "add", 1)]).toMatchObject([
      "done",
      { reason: { code: "load_failed" } },
      2,
    ]);
  });

  it("does not let a waiting import put off a kill", async () => {
    configure({ loadTimeout: Infinity, killGrace: 100 });
    const [server, words] = [await Server.start(Counter, {}, { placement: 0 }), sharedWords()];
    Task.async(definedIn("hangs-on-load.js"), undefined, { placement: 0 }).yield(Infinity);
    await call(server, "add", 1);
    const busy = Task.async(act, { does: "spin", words }, { placement: 0 });
    await whenSet(words);
    kill(busy.pid);
    expect(await busy.yield(Infinity)).toMatchObject({ reason: "killed" });
  });

  it("waits for a thread that is slow to come up, and so do a kill and a list of processes", async () => {
    const flags = ["--require", "./test/programs/slows-threads.cjs"];
    expect(await start(process.execPath, [...flags, "test/programs/slow-boot.js"]).result).toMatchObject({
      code: 0,
      stdout: "1 listed, 0 unanswered\n",
      stderr: expect.stringMatching(/^[^\n]*"idle".*"killed"\n$/),
    });
  });

  it.each([0, "dedicated"])(
    "fails a start with load_failed when the module's top level never returns: placement %s",
    async (placement) => {
      configure({ loadTimeout: 2000 });
      const neighbour = await Server.start(Counter, {}, { placement: 1 });
      expect(
        await Task.async(definedIn("spins-on-load.js"), undefined, { placement }).yield(Infinity),
      ).toMatchObject({
        reason: { code: "load_failed" },
      });
      expect(await call(neighbour, "add", 1)).toBe(1);
    },
  );
});

describe("a thread that is lost", () => {
  useRuntime({ killGrace: 100 });

  it("has delivered the messages and crash reports that it sent just before it spun", async () => {
    const box = inbox();
    const pid = spawn(lastWords, box.pid, { placement: 0 });
    expect([await box.next(), logs[0].details.reason]).toEqual(["last words", expect.any(SyntaxError)]);
    const end = exited(pid);
    kill(pid);
    expect(await end).toBe("killed");
  });

  it("inside a native call holds up neither its callers, its successor nor shutdown", async () => {
    const gates = [sharedWords(), sharedWords()];
    const tasks = gates.map((words, placement) =>
      Task.async(act, { does: "native call", words }, { placement }),
    );
    const outcomes = Task.yieldMany(tasks, { timeout: Infinity });
    await Promise.all(gates.map((words) => whenSet(words)));
    kill(tasks[0].pid);
    await tasks[0].yield();
    expect(await Task.async(double, 1, { placement: 0 })).toBe(2);
    await shutdown();
    // Had anything waited for the call, the second task would have returned.
    expect(await outcomes).toMatchObject([{ reason: "killed" }, { reason: "shutdown" }]);
  });
});

describe("a heap limit", () => {
  useRuntime({ resourceLimits: { maxOldGenerationSizeMb: 48 } });

  // With its own size of young generation, Node 24 aborts the program in most of these rounds.
  it("costs only the thread that passes it: its callers fail, and it is replaced", async () => {
    for (let round = 0; round < 4; round++) {
      const server = await Server.start(Counter, {}, { placement: 0 });
      const waits = [
        call(server, "hang", undefined, { timeout: Infinity }),
        Task.async(act, { does: "hoard" }, { placement: 0 }),
      ];
      expect(await Promise.all(waits.map(rejectionOf))).toMatchObject([
        { reason: "scheduler_down" },
        { reason: "scheduler_down" },
      ]);
      expect(logs.at(-1).details.reason.code).toBe("ERR_WORKER_OUT_OF_MEMORY");
    }
    expect(await Task.async(double, 1, { placement: 0 })).toBe(2);
  });

  it.each([
    { placement: 0, given: undefined, young: 24 },
    { placement: "dedicated", given: undefined, young: 24 },
    { placement: 0, given: 96, young: 96 },
  ])("sizes the young generation, unless that is given: %j", async ({ placement, given, young }) => {
    configure({ resourceLimits: { maxOldGenerationSizeMb: 48, maxYoungGenerationSizeMb: given } });
    expect(await Task.async(act, { does: "read limits" }, { placement })).toMatchObject({
      maxOldGenerationSizeMb: 48,
      maxYoungGenerationSizeMb: young,
    });
  });
});

// Node drops about every other termination of such a thread.
describe("a thread that keeps rejecting promises", () => {
  useRuntime({ killGrace: 10 });

  it.each([0, "dedicated"])("stops when its process is killed: placement %s", async (placement) => {
    for (let round = 0; round < 8; round++) {
      const words = sharedWords();
      const task = Task.async(act, { does: "spin, rejecting", words }, { placement });
      await whenSet(words);
      await task.shutdown("brutal_kill");
      await vi.waitFor(() => expect(Atomics.exchange(words, 2, 0)).toBe(0), 3000);
    }
  });

  it("does not hold up an exit that follows a shutdown", async () => {
    expect(await runProgram("rejects-for-ever.js")).toMatchObject({ code: 0, stderr: "" });
  });
});

describe("under a memory cap", () => {
  it("each limit is refused, and the program goes on", async () => {
    const { code, stdout, stderr } = await start(process.execPath, [
      "--max-old-space-size=128",
      "test/programs/limits.js",
    ]).result;
    expect([code, stderr, stdout]).toEqual([0, "", `${"system_limit\n".repeat(11)}still working\n`]);
  });
});
