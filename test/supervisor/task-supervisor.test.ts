import { exited, kill, run, send, stats, Task, whereis } from "hornbeam";
import { Supervisor, TaskSupervisor } from "hornbeam/supervisor";
import { expect, it, vi } from "vitest";
import { act, callers, double } from "../runtime/fixtures.js";
import { channel, inbox, listen, logs, onEveryLayout, rejectionOf } from "../support/runtime.ts";
import { supervisesPlain } from "./fixtures.js";

const start = (options) => TaskSupervisor.start({ name: "tasks", ...options });

onEveryLayout("a task supervisor", () => {
  it("tells the true reason of a child that ends while its many siblings are being stopped", async () => {
    await start();
    const pids = [];
    while (pids.length < 1000)
      pids.push(await TaskSupervisor.startChild("tasks", async (_, self) => self.exit(await self.receive())));
    using heard = listen("supervisor.child.exit");
    exited(pids[0]).then(() => send(pids[999], { shutdown: "own" }));
    await Supervisor.stop("tasks");
    expect((await heard.take(1000)).find(({ pid }) => pid === pids[999]).reason).toEqual({ shutdown: "own" });
  });

  it("runs definitions and plain functions for callers on any thread", async () => {
    await Supervisor.start([TaskSupervisor.child({ name: "tasks" })]);
    expect(await Task.async(supervisesPlain, 1, { placement: 1 })).toBe(2);
    await run(async (self) => {
      expect((await TaskSupervisor.async("tasks", callers, 0))[1]).toEqual([self.pid]);
      await TaskSupervisor.startChild("tasks", () => send(self.pid, Task.callers()));
      expect(await self.receive()).toEqual([self.pid]);
    });
  });

  it("restarts only a child that asks for it", async () => {
    await start();
    const starts = channel();
    const crashes = (name, self) => starts.put([name, self.pid]) ?? self.receive();
    await TaskSupervisor.startChild("tasks", crashes, "temporary");
    await TaskSupervisor.startChild("tasks", crashes, "transient", { restart: "transient" });
    for (const [, pid] of await starts.take(2)) kill(pid);
    const [name, pid] = await starts.next();
    expect([name, await TaskSupervisor.children("tasks")]).toEqual(["transient", [pid]]);
  });

  it("an unlinked task outlives its owner, a linked one does not, and both end with the supervisor", async () => {
    const box = inbox();
    await start();
    let tasks;
    await rejectionOf(
      run(async (self) => {
        tasks = [self, undefined].map((link) =>
          TaskSupervisor.async(
            "tasks",
            act,
            { does: "trap", value: link ? "linked" : "stopped", tell: box.pid },
            { link },
          ),
        );
        await box.take(2);
        self.exit("boom");
      }),
    );
    expect(await tasks[0]).toBe("linked");
    expect(await tasks[1].yield(0)).toBeUndefined();
    await TaskSupervisor.stop("tasks");
    expect(await tasks[1]).toBe("stopped");
  });

  it("terminates one child, and takes all along when it is killed", async () => {
    await start();
    const tasks = [1, 2].map(() => TaskSupervisor.async("tasks", act, { does: "hang" }));
    const outcomes = Task.yieldMany(tasks);
    await TaskSupervisor.terminateChild("tasks", tasks[0].pid);
    kill(whereis("tasks"));
    expect(await outcomes).toMatchObject([{ reason: "shutdown" }, { reason: "killed" }]);
  });

  it("past maxChildren a task never runs, and a start or a stream is refused", async () => {
    await start({ maxChildren: 1 });
    const holder = TaskSupervisor.async("tasks", act, { does: "await" });
    const work = vi.fn();
    await run(async (self) => {
      const refusals = [
        TaskSupervisor.async("tasks", work, 1, { link: self }),
        TaskSupervisor.startChild("tasks", work, 1),
        TaskSupervisor.asyncStream("tasks", [1], work).toArray(),
      ];
      expect(await Promise.all(refusals.map(rejectionOf))).toMatchObject(
        Array(3).fill({ code: "max_children" }),
      );
    });
    expect([work.mock.calls, logs]).toEqual([[], []]);
    send(holder.pid, "go");
    await holder;
    for (let n = 0; n < 500; n++) expect(await TaskSupervisor.async("tasks", double, n)).toBe(n * 2);
    expect(await rejectionOf(TaskSupervisor.async("nobody", work))).toMatchObject({ code: "noproc" });
    expect((await stats()).processes).toBe(1);
  });

  it("has room again as soon as a task that never began has been shut down", async () => {
    await start({ maxChildren: 1 });
    for (let n = 0; n < 300; n++) {
      await TaskSupervisor.async("tasks", act, { does: "hang" }).shutdown();
      expect(await TaskSupervisor.async("tasks", double, 1)).toBe(2);
    }
  });

  it("runs streams, whose tasks end with it", async () => {
    const box = inbox();
    await start();
    const outcomes = await TaskSupervisor.asyncStream("tasks", Array(3000).keys(), double).toArray();
    expect(outcomes.every(({ value, index }) => value === index * 2) && outcomes.length).toBe(3000);
    const inputs = Array(9).fill({ does: "hang", tell: box.pid });
    const ending = rejectionOf(
      TaskSupervisor.asyncStream("tasks", inputs, act, { maxConcurrency: 3 }).toArray(),
    );
    const ends = Promise.all((await box.take(3)).map(({ pid }) => exited(pid)));
    await TaskSupervisor.stop("tasks");
    expect(await ends).toEqual(Array(3).fill("shutdown"));
    expect((await ending).code).toMatch(/^(noproc|exit)$/);
  });
});
