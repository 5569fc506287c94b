import fc from "fast-check";
import { exited, kill, run, send, stats, Task, whereis } from "hornbeam";
import { DynamicSupervisor, Pool, Supervisor } from "hornbeam/supervisor";
import { describe, expect, it, vi } from "vitest";
import { act, double, identity, whichThread } from "../runtime/fixtures.js";
import {
  inbox,
  logs,
  onEveryLayout,
  rejectionOf,
  sharedWords,
  thrownBy,
  useRuntime,
} from "../support/runtime.ts";
import { occupant, racesForPool, runsInPool, takesTurn } from "./fixtures.js";

const startPool = (options) => Pool.start({ name: "pool", ...options });
const occupy = () => Pool.async("pool", act, { does: "await" });

async function vacate(task) {
  send(task.pid, "go");
  await task;
}

onEveryLayout("a pool", () => {
  it("admits exactly its limit, and refuses the rest at once", async () => {
    await startPool({ limit: 3 });
    const tasks = [1, 2, 3].map(occupy);
    expect([occupy(), Pool.startChild("pool", double, 1)]).toEqual([undefined, undefined]);
    expect(await rejectionOf(Pool.run("pool", double, 1))).toMatchObject({ code: "overload" });
    expect(Pool.stats("pool")).toMatchObject({ limit: 3, usage: 3, queued: 0, accepted: 3, rejected: 3 });
    await vacate(tasks[0]);
    expect(await Pool.run("pool", (n) => n + 1, 1)).toBe(2);
  });

  it("frees the slot before the caller hears, however the task ended, and restarts nothing", async () => {
    await startPool({ limit: 1 });
    const hang = (options) => Pool.async("pool", act, { does: "hang" }, options);
    const endings = [
      () => Pool.run("pool", double, 1),
      () => Pool.run("pool", act, { does: "throw" }),
      () => Pool.run("pool", act, { does: "return function" }),
      () => Pool.run("pool", identity, { f() {} }),
      () => Pool.run("pool", act, { does: "hang" }, { timeout: 1 }),
      () => Pool.run("pool", act, { does: "hang" }, { signal: AbortSignal.timeout(1) }),
      () => hang({ signal: AbortSignal.abort() }),
      () => hang().shutdown("brutal_kill"),
      () => exited(Pool.startChild("pool", double, 1)),
      async () => Pool.async("pool", identity, { f() {} }),
    ];
    const heard = [];
    for (const end of endings) {
      heard.push(
        await end().then(
          () => "ok",
          (error) => error?.code ?? "threw",
        ),
      );
      expect(Pool.stats("pool").usage).toBe(0);
    }
    const timedOut = DOMException.TIMEOUT_ERR;
    expect(heard).toEqual([
      "ok",
      "threw",
      "not_copyable",
      "not_copyable",
      "timeout",
      timedOut,
      "exit",
      "ok",
      "ok",
      "not_copyable",
    ]);
    expect([Pool.stats("pool").rejected, (await stats()).processes]).toEqual([0, 2]);
  });

  it("never passes its limit, and ends empty, under random starts, crashes, kills and aborts", () =>
    fc.assert(
      fc.asyncProperty(
        fc.integer({ min: 1, max: 6 }),
        fc.array(fc.tuple(fc.constantFrom("return", "crash", "kill", "abort", "remote"), fc.boolean()), {
          maxLength: 80,
          size: "max",
        }),
        async (limit, steps) => {
          await startPool({ limit, queue: 3 });
          const words = sharedWords();
          const pending = [];
          for (const [does, pause] of steps) {
            const input = { words, does };
            if (does === "remote")
              pending.push(Task.async(runsInPool, { work: occupant, input }).yield(Infinity));
            else if (does === "kill") {
              const task = Pool.async("pool", occupant, input);
              if (task) setImmediate(kill, task.pid);
              pending.push(task?.yield(Infinity));
            } else {
              const controller = new AbortController();
              if (does === "abort") setImmediate(() => controller.abort());
              pending.push(Pool.run("pool", occupant, input, { signal: controller.signal }).catch(() => {}));
            }
            expect(Pool.stats("pool").usage).toBeLessThanOrEqual(limit);
            if (pause) await new Promise(setImmediate);
          }
          await Promise.all(pending);
          expect(words[1]).toBeLessThanOrEqual(limit);
          expect(Pool.stats("pool")).toMatchObject({ usage: 0, queued: 0 });
          await Pool.stop("pool");
        },
      ),
      { seed: 1, numRuns: 60 },
    ));

  it("queues first in, first out, up to its bound, with each input as it was at the call", async () => {
    await startPool({ limit: 1, queue: 3 });
    const [holder, input] = [occupy(), { turns: sharedWords() }];
    const queue = (n) => Pool.run("pool", takesTurn, Object.assign(input, { n }));
    const runs = [0, 1, 2].map(queue);
    expect(await rejectionOf(Pool.run("pool", double, 1))).toMatchObject({ code: "overload" });
    expect(Pool.stats("pool")).toMatchObject({ usage: 1, queued: 3 });
    await vacate(holder);
    expect(await Promise.all([...runs, queue(3)])).toEqual([0, 1, 2, 3].map((n) => ({ n, turn: n })));
  });

  it("does not count waiting toward the timeout, and lets a waiter leave", async () => {
    await startPool({ limit: 1, queue: 2 });
    const holder = occupy();
    const patient = Pool.run("pool", () => "ran", undefined, { timeout: 5 });
    for (let n = 0; n < 20; n++) {
      expect((await rejectionOf(Pool.run("pool", double, 1, { signal: AbortSignal.timeout(1) }))).name).toBe(
        "TimeoutError",
      );
    }
    expect(Pool.stats("pool").queued).toBe(1);
    await vacate(holder);
    expect(await patient).toBe("ran");
  });

  it("can be resized while it runs", async () => {
    await startPool({ limit: 1, queue: 1 });
    const holder = occupy();
    const waiter = Pool.run("pool", double, 2);
    await Pool.resize("pool", { limit: 5000 });
    expect(await waiter).toBe(4);
    expect(
      await Task.awaitMany(
        Array.from({ length: 4999 }, () => Pool.async("pool", double, 1)),
        Infinity,
      ),
    ).toHaveLength(4999);
    await Pool.resize("pool", { limit: 0 });
    await vacate(holder);
    expect(occupy()).toBeUndefined();
  });

  it("ends its tasks and rejects its waiters when it stops", async () => {
    const box = inbox();
    await startPool({ limit: 1, queue: 1 });
    const calls = [Pool.run("pool", act, { does: "hang", tell: box.pid }), Pool.run("pool", double, 1)].map(
      rejectionOf,
    );
    await box.next();
    await Pool.stop("pool");
    expect((await stats()).processes).toBe(1);
    expect(await Promise.all(calls)).toMatchObject([{ code: "exit", reason: "shutdown" }, { code: "exit" }]);
    for (const gone of ["pool", box.pid]) expect(thrownBy(() => Pool.stats(gone)).code).toBe("noproc");
    expect(logs).toEqual([]);
  });

  it("stops with its linked owner, and under a supervisor only once its tasks are gone", async () => {
    const box = inbox();
    const linked = await run((self) => startPool({ limit: 1, link: self }));
    await exited(linked);
    const supervisor = await Supervisor.start([Pool.child({ name: "pool", limit: 1 })]);
    Pool.startChild("pool", act, { does: "hang", tell: box.pid });
    await box.next();
    await Supervisor.stop(supervisor);
    expect((await stats()).processes).toBe(1);
  });

  it("is harmed neither by a request for something else nor by a small mailbox", async () => {
    await Supervisor.start([Pool.child({ name: "pool", limit: 8, queue: 2, mailbox: { limit: 2 } })], {
      maxRestarts: 0,
    });
    expect((await rejectionOf(Supervisor.countChildren("pool"))).message).toContain("is a pool");
    expect(await Promise.all(Array.from({ length: 10 }, () => Pool.run("pool", (n) => n, 1)))).toHaveLength(
      10,
    );
    expect(Pool.list()).toEqual([{ pid: whereis("pool"), name: "pool" }]);
  });

  it("is a supervised child, which can be added, restarted and removed", async () => {
    const supervisor = await DynamicSupervisor.start();
    const first = await DynamicSupervisor.startChild(supervisor, Pool.child({ name: "pool", limit: 1 }));
    const orphan = rejectionOf(occupy());
    kill(first);
    expect(await orphan).toMatchObject({ reason: "shutdown" });
    await Supervisor.countChildren(supervisor);
    expect(await Task.async(runsInPool, { work: double, input: 2 })).toBe(4);
    await DynamicSupervisor.terminateChild(supervisor, whereis("pool"));
    expect(await rejectionOf(Pool.run("pool", double, 1))).toMatchObject({ code: "noproc" });
  });

  it("reports totals, rates and run-time percentiles", async () => {
    await startPool({ limit: 10 });
    await Promise.allSettled(
      Array.from({ length: 12 }, (_, n) => Pool.run("pool", (ms, self) => self.sleep(ms), n < 8 ? 2 : 200)),
    );
    const { runTime, ...totals } = Pool.stats("pool");
    expect(totals).toMatchObject({ accepted: 10, rejected: 2, completed: 10 });
    expect([runTime.p50 > 1.9, runTime.p50 < runTime.p90, runTime.p99 > 190]).toEqual([true, true, true]);
    const { peak } = await vi.waitUntil(
      () => Pool.stats("pool").rates.peak.accepted > 0 && Pool.stats("pool").rates,
      20_000,
    );
    expect(peak.accepted / peak.rejected).toBeCloseTo(5);
    expect(peak.accepted).toBeLessThanOrEqual(10);
  });

  it("says what is wrong with bad options", async () => {
    expect((await rejectionOf(Pool.start({}))).message).toContain("limit must be a whole number from 0");
    expect(thrownBy(() => Pool.child({ limit: 1, maxQueue: 1 })).message).toContain('Did you mean "queue"?');
    await startPool({ limit: 1, placement: "dedicated" });
    expect((await rejectionOf(Pool.run("pool", () => {}))).message).toContain(
      "plain code stays on the thread",
    );
    expect(Pool.stats("pool").usage).toBe(0);
  });
});

describe("a pool across threads", () => {
  useRuntime();

  it("lets exactly 7 in when three threads race 2,000 starts each", async () => {
    await startPool({ limit: 7 });
    const input = { words: sharedWords(), racers: 3 };
    await Promise.all([0, 1].map((placement) => Task.async(double, 1, { placement })));
    const admitted = await Task.awaitMany(
      [0, 1, "main"].map((placement) => Task.async(racesForPool, input, { placement })),
      Infinity,
    );
    expect(admitted.reduce((sum, count) => sum + count)).toBe(7);
    expect(Pool.stats("pool")).toMatchObject({ usage: 7, accepted: 7, rejected: 5993 });
  });

  it("admits and frees while its own thread is blocked", async () => {
    await startPool({ limit: 1, placement: 1 });
    await Task.async(runsInPool, { work: double, input: 1 }, { placement: 0 });
    const words = sharedWords();
    Task.async(runsInPool, { work: act, input: { words } }, { placement: 0 });
    expect(Atomics.wait(words, 0, 0, 30_000)).not.toBe("timed-out");
    while (Pool.stats("pool").usage > 0);
  });

  it("runs its tasks where it is told to", async () => {
    await startPool({ limit: 1, placement: 1 });
    expect(await Pool.run("pool", whichThread)).toBe(
      await Task.async(whichThread, undefined, { placement: 1 }),
    );
  });

  it("frees the slot of a task whose thread is lost, before its caller hears", async () => {
    await startPool({ limit: 1, placement: "dedicated" });
    const spin = { does: "spin", words: sharedWords() };
    expect(await rejectionOf(Pool.run("pool", act, spin, { timeout: 5 }))).toMatchObject({ code: "timeout" });
    expect(await rejectionOf(Pool.run("pool", act, { does: "quit thread" }))).toMatchObject({
      reason: "scheduler_down",
    });
    expect(await Pool.run("pool", double, 1)).toBe(2);
  });

  it("refuses a placement that does not exist", async () => {
    expect(await rejectionOf(startPool({ limit: 1, placement: 99 }))).toMatchObject({
      code: "invalid_option",
    });
  });

  it("ends a task whose caller's thread has been lost, when it stops", async () => {
    const box = inbox();
    await startPool({ limit: 1, placement: 0 });
    const caller = Task.async(
      runsInPool,
      { work: act, input: { does: "hang", tell: box.pid } },
      { placement: "dedicated" },
    );
    const end = exited((await box.next()).pid);
    await caller.shutdown("brutal_kill");
    await Pool.stop("pool");
    expect(await end).toBe("shutdown");
  });
});
