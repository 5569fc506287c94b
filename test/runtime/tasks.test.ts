import { asyncStream, exited, kill, run, send, stats, Task, TIMEOUT } from "hornbeam";
import { expect, it, vi } from "vitest";
import { inbox, logs, onEveryLayout, rejectionOf, sharedWords } from "../support/runtime.ts";
import { act, callers, double } from "./fixtures.js";

onEveryLayout("a task", (schedulers) => {
  it("keeps its result for whoever asks, any number of times", async () => {
    const task = Task.async(double, 21);
    expect([await task, await task.await(), await run(() => task.await(0))]).toEqual([42, 42, 42]);
  });

  it("rejects with what it threw, or with its exit", async () => {
    expect(await rejectionOf(Task.async(act, { does: "throw", value: { not: "an error" } }))).toEqual({
      not: "an error",
    });
    const task = Task.async(act, { does: "exit", value: "normal" });
    expect(await rejectionOf(task)).toMatchObject({ code: "exit", reason: "normal", pid: task.pid });
    expect(logs).toEqual([]);
  });

  it("outlives an await that times out, and its late result is kept", async () => {
    const task = Task.async(act, { does: "await", value: "late" });
    expect(await rejectionOf(task.await(1))).toMatchObject({ code: "timeout", pid: task.pid });
    send(task.pid, "go");
    expect(await task.await(2 ** 32)).toBe("late");
  });

  it("with link, its crash ends the owner", async () => {
    const owner = run((self) => {
      Task.async(act, { does: "throw", value: "boom" }, { link: self });
      return self.receive();
    });
    expect(await rejectionOf(owner)).toMatchObject({ code: "exit", reason: "boom" });
  });

  it("with link, it ends with an owner that crashes but not with one that returns", async () => {
    const box = inbox();
    let task;
    const owner = (end) => (self) => {
      task = Task.async(act, { does: "await", value: "alive", tell: box.pid }, { link: self });
      return box.next().then(() => self.exit(end));
    };
    await rejectionOf(run(owner("normal")));
    send(task.pid, "go");
    expect(await task).toBe("alive");
    await box.next();
    await rejectionOf(run(owner("shutdown")));
    expect(await rejectionOf(task)).toMatchObject({ reason: "shutdown" });
  });

  it("ends when its signal aborts, without harming a linked owner, and never starts if it already has", async () => {
    const controller = new AbortController();
    const { signal } = controller;
    await run(async (self) => {
      const tasks = Array.from({ length: 20 }, () =>
        Task.async(act, { does: "hang" }, { signal, link: self }),
      );
      controller.abort("enough");
      for (const task of tasks)
        expect(await rejectionOf(task)).toMatchObject({ code: "exit", reason: "enough" });
    });
    const work = vi.fn();
    expect(await rejectionOf(Task.async(work, 1, { signal }))).toMatchObject({ reason: "enough" });
    expect([work.mock.calls, logs]).toEqual([[], []]);
  });

  it("delivers its outcome as a message with notify", async () => {
    const box = inbox();
    const { pid } = Task.async(double, 2, { notify: box.pid });
    expect(await box.next()).toEqual({ type: "TASK", pid, outcome: { ok: true, value: 4 } });
    kill(Task.async(act, { does: "hang" }, { notify: box.pid }).pid);
    expect((await box.next()).outcome).toEqual({ ok: false, kind: "exit", reason: "killed" });
    Task.async(() => () => {}, undefined, { notify: box.pid });
    expect((await box.next()).outcome).toMatchObject({ kind: "error", reason: { code: "not_copyable" } });
  });

  it("yields undefined while it runs, and then its outcome, without rejecting", async () => {
    const task = Task.async(act, { does: "await", value: 1 });
    expect(await task.yield(1)).toBeUndefined();
    send(task.pid, "go");
    expect(await task.yield()).toEqual({ ok: true, value: 1 });
    expect(await Task.async(act, { does: "throw", value: "boom" }).yield()).toEqual({
      ok: false,
      kind: "error",
      reason: "boom",
    });
  });

  it("awaitMany keeps order, and its first failure or deadline stops no other task", async () => {
    const waiting = Task.async(act, { does: "await", value: "slow" });
    expect(
      await rejectionOf(Task.awaitMany([waiting, Task.async(act, { does: "throw", value: "boom" })])),
    ).toBe("boom");
    expect(await rejectionOf(Task.awaitMany([Task.completed(1), waiting], 1))).toMatchObject({
      code: "timeout",
      pid: waiting.pid,
    });
    send(waiting.pid, "go");
    expect(await Task.awaitMany([waiting, Task.completed(1), Task.async(double, 1)])).toEqual(["slow", 1, 2]);
    expect(await Task.awaitMany([])).toEqual([]);
    expect((await rejectionOf(Task.awaitMany([Promise.resolve()]))).code).toBe("invalid_option");
  });

  it.each([
    ["nothing", "exit"],
    ["ignore", "running"],
    ["kill", "killed"],
  ])("yieldMany with onTimeout %s", async (onTimeout, fate) => {
    let slow;
    await rejectionOf(
      run(async (self) => {
        slow = Task.async(act, { does: "await", value: "running" }, { link: self });
        expect(await Task.yieldMany([slow, Task.completed(1)], { timeout: 1, onTimeout })).toEqual([
          undefined,
          { ok: true, value: 1 },
        ]);
        self.exit("exit");
      }),
    );
    send(slow.pid, "go");
    const { value, reason } = await slow.yield();
    expect(value ?? reason).toBe(fate);
  });

  it("yieldMany stops at its limit, without applying onTimeout", async () => {
    const slow = Task.async(act, { does: "await", value: "alive" });
    const outcomes = await Task.yieldMany([slow, Task.completed(1), Task.completed(2)], {
      limit: 1,
      onTimeout: "kill",
    });
    expect(outcomes).toEqual([undefined, { ok: true, value: 1 }, undefined]);
    send(slow.pid, "go");
    expect(await slow).toBe("alive");
  });

  it("shutdown spares the owner, and says how the task took it", () =>
    run(async (self) => {
      const stopped = async (input, grace) => {
        const task = Task.async(act, { ...input, tell: self.pid }, { link: self });
        await self.receive({ match: ({ pid }) => pid === task.pid });
        return task.shutdown(grace);
      };
      expect(await stopped({ does: "hang" })).toBeUndefined();
      expect(await stopped({ does: "trap" }, "brutal_kill")).toBeUndefined();
      expect(await stopped({ does: "trap", value: "slipped in" })).toEqual({ ok: true, value: "slipped in" });
      expect(await stopped({ does: "trap" }, 5)).toEqual({ ok: false, kind: "exit", reason: "killed" });
      expect(await Task.completed(1).shutdown()).toEqual({ ok: true, value: 1 });
      expect(logs).toEqual([]);
    }));

  it("ignore unlinks it, silences notify and leaves it running", () =>
    run(async (self) => {
      const task = Task.async(act, { does: "hang" }, { link: self, notify: self.pid });
      expect(task.ignore()).toBeUndefined();
      kill(task.pid);
      await task.yield();
      expect(task.ignore()).toMatchObject({ reason: "killed" });
      expect(await self.receive({ timeout: 0 })).toBe(TIMEOUT);
    }));

  it("knows its chain of callers, in a stream too", () =>
    run(async (self) => {
      const [first, second, , chain] = await Task.async(callers, 2);
      expect(chain).toEqual([second, first, self.pid]);
      expect((await asyncStream([0], callers).toArray())[0].value[1]).toEqual([self.pid]);
      expect(Task.callers()).toEqual([]);
    }));

  it("attempt tells result, crash and timeout apart, and a reply during shutdown wins", async () => {
    const attempt = (input) => Task.attempt(act, input, { timeout: 20 });
    expect(await Task.attempt(double, 1)).toEqual({ ok: true, value: 2 });
    expect(await Task.attempt(act, { does: "throw", value: "boom" })).toEqual({
      ok: false,
      kind: "error",
      reason: "boom",
    });
    expect(await attempt({ does: "hang" })).toEqual({ ok: false, kind: "timeout", reason: "timeout" });
    expect(await attempt({ does: "trap", value: "late" })).toEqual({ ok: true, value: "late" });
    expect(await attempt({ f() {} })).toMatchObject({ kind: "error", reason: { code: "not_copyable" } });
    expect([(await stats()).processes, logs]).toEqual([0, []]);
  });

  it("attempt counts from when it starts to run, and stops a spin on a dedicated thread", async () => {
    const words = sharedWords();
    const does = schedulers ? "spin" : "hang";
    expect(await Task.attempt(act, { does, words }, { timeout: 1, placement: "dedicated" })).toMatchObject({
      kind: "timeout",
    });
    expect(words[0]).toBe(1);
  });

  it("is reported if it crashes and nobody is waiting", async () => {
    const pid = Task.start(act, { does: "throw", value: "unheard" });
    await exited(pid);
    await vi.waitFor(
      () => expect(logs).toMatchObject([{ details: { pid, label: "act", reason: "unheard" } }]),
      20_000,
    );
  });
});
