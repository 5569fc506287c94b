import { exited, kill, run, send, Task } from "hornbeam";
import { expect, it, vi } from "vitest";
import { inbox, logs, onEveryLayout, rejectionOf } from "../support/runtime.ts";
import { act, double } from "./fixtures.js";

onEveryLayout("a task", () => {
  it("TASK-1, TASK-5: keeps its result for whoever asks, any number of times", async () => {
    const task = Task.async(double, 21);
    expect([await task, await task.await(), await run(() => task.await(0))]).toEqual([42, 42, 42]);
  });

  it("TASK-4: rejects with what it threw, or with its exit", async () => {
    expect(await rejectionOf(Task.async(act, { does: "throw", value: { not: "an error" } }))).toEqual({
      not: "an error",
    });
    const task = Task.async(act, { does: "exit", value: "normal" });
    expect(await rejectionOf(task)).toMatchObject({ code: "exit", reason: "normal", pid: task.pid });
    expect(logs).toEqual([]);
  });

  it("TASK-4: outlives an await that times out, and its late result is kept", async () => {
    const task = Task.async(act, { does: "await", value: "late" });
    expect(await rejectionOf(task.await(1))).toMatchObject({ code: "timeout", pid: task.pid });
    send(task.pid, "go");
    expect(await task.await(2 ** 32)).toBe("late");
  });

  it("TASK-2: with link, its crash ends the owner", async () => {
    const owner = run((self) => {
      Task.async(act, { does: "throw", value: "boom" }, { link: self });
      return self.receive();
    });
    expect(await rejectionOf(owner)).toMatchObject({ code: "exit", reason: "boom" });
  });

  it("TASK-3: with link, it ends with an owner that crashes but not with one that returns", async () => {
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

  it("is reported if it crashes and nobody is waiting", async () => {
    const { pid } = Task.async(act, { does: "throw", value: "unheard" });
    await exited(pid);
    await vi.waitFor(() =>
      expect(logs).toMatchObject([{ details: { pid, label: "act", reason: "unheard" } }]),
    );
  });
});
