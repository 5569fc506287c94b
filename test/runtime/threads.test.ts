import { threadId } from "node:worker_threads";
import {
  configure,
  defineTask,
  exited,
  kill,
  members,
  onEvent,
  processInfo,
  send,
  shutdown,
  spawn,
  stats,
  Task,
  whereis,
} from "hornbeam";
import { describe, expect, it, vi } from "vitest";
import {
  actor,
  channel,
  inbox,
  logs,
  rejectionOf,
  setWord,
  sharedWords,
  thrownBy,
  useRuntime,
  whenSet,
} from "../support/runtime.ts";
import {
  act,
  computes,
  counts,
  echo,
  family,
  holds,
  idle,
  leavesBehind,
  nested,
  PaymentError,
  pinned,
  readGlobal,
  sendsThenBlocks,
  signalsOn,
  whichThread,
} from "./fixtures.js";

const threadAt = (placement) => Task.async(whichThread, undefined, { placement }).await(30_000);
const schedulerOf = async (pid) => (await processInfo(pid)).scheduler;

describe("placement", () => {
  useRuntime();

  it("puts a definition on the thread that it names", async () => {
    const [main, local, ...others] = await Promise.all(["main", "local", 0, 1, "dedicated"].map(threadAt));
    expect([main, local, await Task.async(pinned)]).toEqual([threadId, threadId, threadId]);
    expect(new Set([main, ...others]).size).toBe(4);
    for (const [placement, expected] of [
      ["main", main],
      ["local", others[1]],
      [0, others[0]],
    ]) {
      expect(await Task.async(nested, { work: whichThread, options: { placement } }, { placement: 1 })).toBe(
        expected,
      );
    }
  });

  it("keeps everything on one thread with no schedulers", async () => {
    configure({ schedulers: 0 });
    expect(await Promise.all(["auto", 5, "dedicated"].map(threadAt))).toEqual([threadId, threadId, threadId]);
  });

  it("starts a scheduler only when it is needed", async () => {
    await threadAt(1);
    expect((await stats()).schedulers.map(({ heapUsed }) => heapUsed > 0)).toEqual([false, true]);
  });

  it("spreads what main starts, evenly and in runs", async () => {
    const places = await Promise.all(Array.from({ length: 1000 }, () => spawn(idle)).map(schedulerOf));
    expect(places.slice(0, 2).sort()).toEqual([0, 1]);
    expect(places.filter((place) => place === 0).length).toSatisfy((count) => count > 350 && count < 650);
    expect(places.filter((place, n) => place !== places[n - 1]).length).toBeLessThan(100);
  });

  it("keeps children with their parent until another scheduler is clearly lighter", async () => {
    const box = inbox();
    spawn(family, { to: box.pid, count: 1000 }, { placement: 1 });
    const places = await Promise.all((await box.next()).map(schedulerOf));
    expect(new Set(places.slice(0, 50))).toEqual(new Set([1]));
    expect(places.filter((place) => place === 0).length).toBeGreaterThan(200);
  });

  it("runs two tasks side by side", async () => {
    const gates = [sharedWords(), sharedWords()];
    const tasks = gates.map((words, value) => Task.async(act, { does: "block", words, value }));
    await Promise.all(gates.map((words) => whenSet(words)));
    for (const words of gates) setWord(words, 1);
    expect(await Promise.all(tasks)).toEqual([0, 1]);
  });

  it("begins processes in the order they were started, though their module has to load", async () => {
    const box = inbox();
    for (let from = 0; from < 2000; from++) spawn(counts, { to: box.pid, from, count: 1 }, { placement: 0 });
    expect((await box.take(2000)).map(({ from }) => from)).toEqual([...Array(2000).keys()]);
  });

  it("works with 16 schedulers", async () => {
    configure({ schedulers: 16 });
    const box = inbox();
    let next = box.pid;
    for (let placement = 0; placement < 16; placement++) next = spawn(echo, next, { placement });
    for (let n = 0; n < 100; n++) send(next, n);
    expect(await box.take(100)).toEqual([...Array(100).keys()]);
  });

  it("imports the preload modules first on every thread", async () => {
    configure({ preload: ["./test/runtime/preloaded.js"] });
    for (const placement of [0, "dedicated"])
      expect(await Task.async(readGlobal, "preloaded", { placement })).toBe(true);
  });
});

describe("the way between threads", () => {
  useRuntime();

  it("shows messages, beyond a full ring, while both their sender and main are blocked", async () => {
    await Promise.all([threadAt(0), threadAt(1)]);
    const words = sharedWords();
    const to = spawn(signalsOn, { last: 200_000, words }, { placement: 1 });
    spawn(sendsThenBlocks, { to, count: 200_000, words }, { placement: 0 });
    expect(Atomics.wait(words, 0, 0, 30_000)).not.toBe("timed-out");
  });

  it("loses nothing sent to a pid that its own thread has yet to hear of", async () => {
    const [creator, third, box] = [actor(0), actor("main"), inbox()];
    await creator.ask("nothing");
    const words = sharedWords();
    spawn(holds, { words }, { placement: 1 });
    await whenSet(words);
    // Scheduler 1 is held, and will read main's ring before it even opens the creator's.
    const pid = await creator.ask("spawn", echo, box.pid, { placement: 1 });
    await third.ask("all", ["send", pid, "early"], ["monitor", pid]);
    setWord(words, 1);
    expect(await box.next()).toBe("early");
    kill(pid);
    expect(await third.next()).toMatchObject({ type: "DOWN", pid, reason: "killed" });
  });

  it("lets a scheduler start other threads", async () => {
    const from = (placement) =>
      Task.async(nested, { work: whichThread, options: { placement } }, { placement: 0 });
    expect(new Set([await from(1), await from("dedicated"), await from(0)]).size).toBe(3);
  });

  it("logs an error that no process owns, and carries on", async () => {
    const task = Task.async(act, { does: "stray detached" }, { placement: 0 });
    await vi.waitFor(
      () => expect(logs).toMatchObject([{ message: expect.stringContaining("outside any process") }]),
      20_000,
    );
    send(task.pid, "alive");
    expect(await task).toBe("alive");
  });
});

describe("a dedicated thread", () => {
  useRuntime();

  it("runs one process at a time and is reused, also after its lease has ended", async () => {
    const first = await threadAt("dedicated");
    expect(await threadAt("dedicated")).toBe(first);
    const stopped = channel();
    const stop = onEvent("thread.stop", stopped.put);
    expect(await stopped.next()).toEqual({ scheduler: "dedicated", reason: "idle" });
    stop();
    expect(await threadAt("dedicated")).toBe(first);
    const tenant = spawn(idle, undefined, { placement: "dedicated" });
    expect(await threadAt("dedicated")).not.toBe(first);
    expect(await schedulerOf(tenant)).toBe("dedicated");
  });

  it("keeps the timers and task handles that a finished process left on it", async () => {
    const box = inbox();
    const pid = await Task.async(leavesBehind, { to: box.pid, ms: 2200 }, { placement: "dedicated" });
    const next = Task.async(act, { does: "hang" }, { placement: "dedicated" });
    await next.shutdown("brutal_kill");
    expect(await box.next()).toBe("timer");
    send(pid, "go");
    expect((await box.next()).outcome).toEqual({ ok: true, value: "notice" });
  });

  it.each(["spin", "tick"])("really stops code that would %s for ever", async (does) => {
    const words = sharedWords();
    const task = Task.async(act, { does, words }, { placement: "dedicated" });
    await whenSet(words);
    kill(task.pid);
    expect(await rejectionOf(task)).toMatchObject({ code: "exit", reason: "killed" });
    expect(await exited(task.pid)).toBe("noproc");
    await threadAt("dedicated");
    const count = Atomics.load(words, 2);
    await threadAt(0);
    expect(Atomics.load(words, 2)).toBe(count);
  });
});

describe("a thread whose process is computing", () => {
  useRuntime({ killGrace: 50 });

  it.each([0, "dedicated"])("is not ended by a signal that would do nothing: %s", async (placement) => {
    const dead = Task.async(act, {}, { placement });
    const remote = Task.async(act, {}, { placement: 1 });
    await Promise.all([dead, remote]);
    const words = sharedWords();
    const task = Task.async(
      computes,
      {
        ms: 400,
        words,
        first: [
          ["link", remote.pid],
          ["unlink", remote.pid],
        ],
      },
      { placement },
    );
    await whenSet(words);
    kill(dead.pid);
    expect(await task).toBe("finished");
  });

  it("is not ended for being busy with many short tasks", async () => {
    configure({ killGrace: 200 });
    const tasks = Array.from({ length: 150 }, () => Task.async(computes, { ms: 5 }, { placement: 0 }));
    await tasks[0];
    kill(tasks[149].pid);
    const outcomes = await Task.yieldMany(tasks, { timeout: Infinity });
    expect(outcomes.filter(({ ok }) => !ok)).toMatchObject([{ reason: "killed" }]);
  });

  it.each(["hang", "spin"])(
    "is ended when a dedicated process linked to it is killed in a %s",
    async (does) => {
      const [first, second] = [sharedWords(), sharedWords()];
      const a = Task.async(act, { does, words: first }, { placement: "dedicated" });
      const b = Task.async(
        computes,
        { ms: Infinity, words: second, first: [["link", a.pid]] },
        { placement: "dedicated" },
      );
      await Promise.all([whenSet(first), whenSet(second)]);
      kill(a.pid);
      expect(await Task.yieldMany([a, b], { timeout: Infinity })).toMatchObject([
        { reason: "killed" },
        { reason: "killed" },
      ]);
    },
  );

  it("gives its verdict whole to watchers on every thread", async () => {
    const [words, sender] = [sharedWords(), actor(1)];
    const pid = spawn(holds, { words }, { placement: 0 });
    await whenSet(words);
    const end = exited(pid);
    await sender.ask("all", ["monitor", pid], ["sendExit", pid, { work: act, error: new PaymentError(3) }]);
    for (const { work, error } of [await end, (await sender.next()).reason]) {
      expect([work === act, error instanceof PaymentError, error.amount]).toEqual([true, true, 3]);
    }
  });
});

describe("a scheduler that is lost", () => {
  useRuntime({ killGrace: 200 });

  it("is replaced when a killed process will not let go, and frees its names and groups", async () => {
    const [before, words, linked] = [await threadAt(0), sharedWords(), actor(1)];
    const bystander = spawn(idle, undefined, { placement: 0 });
    await linked.ask("all", ["trap", true], ["link", bystander]);
    const culprit = spawn(holds, { words, name: "culprit", group: "culprits" }, { placement: 0 });
    await whenSet(words);
    const ends = Promise.all([exited(culprit), exited(bystander)]);
    kill(culprit);
    expect(await ends).toEqual(["killed", "scheduler_down"]);
    expect([whereis("culprit"), members("culprits")]).toEqual([undefined, []]);
    expect(await linked.next()).toEqual({ type: "EXIT", from: bystander, reason: "scheduler_down" });
    expect(await threadAt(0)).not.toBe(before);
    expect(logs).toMatchObject([{ level: "warn", message: expect.stringContaining("dedicated") }]);
  });

  it("is still counted by stats while it is held", async () => {
    const words = sharedWords();
    spawn(idle, undefined, { placement: 0 });
    spawn(holds, { words }, { placement: 0 });
    await whenSet(words);
    expect((await stats()).schedulers[0].processes).toBe(2);
    setWord(words, 1);
  });

  it("is not replaced for a signal that its process traps", async () => {
    const [before, trapping, plain, sender] = [
      await threadAt(0),
      sharedWords(),
      sharedWords(),
      actor("main"),
    ];
    const trapper = spawn(holds, { words: trapping, trap: true }, { placement: 0 });
    const other = spawn(holds, { words: plain }, { placement: 1 });
    await Promise.all([whenSet(trapping), whenSet(plain)]);
    const end = exited(other);
    // The second signal's grace ends after the first's.
    await sender.ask("all", ["sendExit", trapper, "boom"], ["sendExit", other, "boom"]);
    expect(await end).toBe("boom");
    setWord(trapping, 1);
    expect(await threadAt(0)).toBe(before);
  });

  it("fails its tasks when it exits by itself", async () => {
    expect(await rejectionOf(Task.async(act, { does: "quit thread" }, { placement: 0 }))).toMatchObject({
      reason: "scheduler_down",
    });
    expect(await Task.async(act, { value: "again" }, { placement: 0 })).toBe("again");
    expect(logs).toMatchObject([
      { level: "error", message: expect.stringContaining("Scheduler 0 was lost") },
    ]);
  });

  it("does not hold up shutdown", async () => {
    const words = sharedWords();
    const end = exited(spawn(holds, { words }, { placement: 0 }));
    await whenSet(words);
    await shutdown();
    expect(await end).toBe("shutdown");
  });
});

describe("a definition that cannot be loaded", () => {
  useRuntime();
  const at = (file) => defineTask(new URL(`../programs/${file}`, import.meta.url).href, "work", () => {});

  it.each([
    ["missing.js", "Cannot find module"],
    ["throws-on-load.js", "broken module"],
    ["../runtime/preloaded.js", 'did not define "work"'],
    ["starts-on-load.js", "Move the code into main"],
  ])("fails that start alone: %s", async (file, text) => {
    const neighbour = actor(0);
    const error = await rejectionOf(Task.async(at(file), undefined, { placement: 0 }));
    expect(error).toMatchObject({ code: "load_failed", message: expect.stringContaining(text) });
    expect(error.message).toContain(file.split("/").at(-1));
    expect(await neighbour.unseen()).toEqual([]);
  });

  it("fails once loadTimeout has passed", async () => {
    configure({ loadTimeout: 100 });
    expect(await rejectionOf(Task.async(at("hangs-on-load.js")))).toMatchObject({ code: "load_failed" });
  });

  it("is refused if its name is taken by other code", () => {
    defineTask(import.meta.url, "twice", () => "one");
    const { message } = thrownBy(() => defineTask(import.meta.url, "twice", () => "two"));
    expect(message).toMatch(/threads\.test\.ts defines "twice" twice.*one.*two/);
  });
});
