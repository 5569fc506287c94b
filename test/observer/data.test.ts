import { asyncStream, call, exited, kill, onEvent, Server, send, spawn, Task, whereis } from "hornbeam";
import { formatTree, listProcesses, supervisionTree } from "hornbeam/observer";
import { child, DynamicSupervisor, Supervisor, TaskSupervisor } from "hornbeam/supervisor";
import { describe, expect, it, vi } from "vitest";
import { act, holds, idle } from "../runtime/fixtures.js";
import {
  channel,
  listen,
  onEveryLayout,
  setWord,
  sharedWords,
  useRuntime,
  whenSet,
} from "../support/runtime.ts";
import { Cruncher, fillTaskThreads, lists, startsTree, Vault } from "./fixtures.js";

onEveryLayout("listProcesses", (schedulers) => {
  it("gives the deepest mailboxes of all threads, from any thread", async () => {
    const pids = Array.from({ length: 600 }, (_, n) => spawn(idle, undefined, { placement: n % 2 }));
    const depths = pids.map((_, n) => (n * 37) % 601);
    pids.forEach((pid, n) => {
      for (let sent = 0; sent < depths[n]; sent++) send(pid, "private");
    });
    const expected = pids
      .map((pid, n) => ({ pid, label: "idle", mailbox: depths[n], scheduler: schedulers ? n % 2 : "main" }))
      .sort((a, b) => b.mailbox - a.mailbox);
    const list = await Task.async(lists, { search: "IDL", limit: 7 });
    expect(list).toMatchObject({ processes: expected.slice(0, 7), matched: 600, unanswered: [] });
    expect(JSON.stringify(list)).not.toContain("private");
    expect((await listProcesses({ limit: Infinity })).processes).toHaveLength(600);
  });

  it("ranks by the messages since the last list", async () => {
    const [early, late] = [await Server.start(Vault, ""), await Server.start(Vault, "")];
    for (let n = 0; n < 50; n++) await call(early, "ping");
    expect((await listProcesses({ sort: "activity" })).processes[0].pid).toBe(early);
    await call(late, "ping");
    const { processes } = await listProcesses({ sort: "activity" });
    expect(processes.map(({ pid, activity }) => [pid, activity > 0])).toEqual([
      [late, true],
      [early, false],
    ]);
  });

  it("ranks by CPU time", async () => {
    const start = (placement) => Server.start(Cruncher, undefined, { placement });
    const [none, little, much] = [await start(0), await start(1), await start(0)];
    await call(little, "crunch", 30);
    await call(much, "crunch", 600);
    // A thread counts as blocked until the turn in which it replied is over.
    await vi.waitFor(async () => expect((await listProcesses()).unanswered).toEqual([]), 20_000);
    const { processes } = await listProcesses({ sort: "cpuTime", limit: 2 });
    expect(processes.map(({ pid }) => pid)).toEqual([much, little]);
    const [unused] = (await listProcesses({ search: none })).processes;
    expect(processes[1].cpuTime).toBeGreaterThan(unused.cpuTime);
  });

  it("tells the library's own processes apart by what they are for", async () => {
    using spawns = listen("process.spawn");
    const root = await Supervisor.start([
      Supervisor.child([child(idle, undefined, { id: "worker", placement: "main" })], { id: "web" }),
      DynamicSupervisor.child({ id: "jobs" }),
    ]);
    const words = sharedWords();
    const stream = asyncStream([{ does: "hang", words }], act, {
      placement: 0,
      maxConcurrency: 1,
      timeout: Infinity,
    })[Symbol.asyncIterator]();
    const first = stream.next();
    await whenSet(words);
    const labels = async (search) =>
      (await listProcesses({ search })).processes.map(({ label }) => label).sort();
    expect(await labels("supervisor")).toEqual([
      "dynamic supervisor (jobs)",
      "supervisor",
      "supervisor (web)",
    ]);
    expect([await labels("idle"), await labels("stream")]).toEqual([["idle"], ["stream (act)"]]);
    const announced = (await spawns.take(6)).map(({ label }) => label);
    expect(announced).toEqual(expect.arrayContaining(["supervisor (web)", "stream (act)"]));
    await Promise.all([stream.return(), first, Supervisor.stop(root)]);
  });

  it("finds a process by part of its name, or by its pid", async () => {
    const [named, other] = [spawn(idle, undefined, { name: "Cart 17" }), spawn(idle)];
    expect((await listProcesses({ search: "cart" })).processes).toMatchObject([
      { pid: named, names: ["Cart 17"] },
    ]);
    expect((await listProcesses({ search: other })).processes).toMatchObject([{ pid: other }]);
    expect(await listProcesses({ search: ".*" })).toMatchObject({ processes: [], matched: 0 });
  });
});

onEveryLayout("supervisionTree", (schedulers) => {
  it("gives each child's state, thread and restarts, and draws them", async () => {
    await Supervisor.start(
      [
        child(Vault, "", { id: "first\n\u001b[2J", name: "first", placement: 1 }),
        Supervisor.child(
          [
            child(Vault, "", { id: "off", enabled: false }),
            child(Vault, "", { id: "slow", name: "slow", backoff: { min: 60_000, max: 60_000 } }),
          ],
          { id: "inner", strategy: "rest_for_one" },
        ),
      ],
      { name: "top" },
    );
    const [restarts, starts] = [channel(), channel()];
    const stops = [
      onEvent("supervisor.child.restart", restarts.put),
      onEvent("supervisor.child.init.stop", starts.put),
    ];
    for (const name of ["first", "slow"]) kill(whereis(name));
    await Promise.all([restarts.take(2), starts.next()]);
    for (const stop of stops) stop();

    const tree = await supervisionTree();
    expect(formatTree(tree).split("\n")).toEqual([
      "top (one_for_one, main)",
      `├─ first\\n\\u001b[2J (${schedulers ? "scheduler 1" : "main"}, 1 restart)`,
      "└─ inner (rest_for_one, main)",
      "   ├─ off (stopped)",
      "   └─ slow (restarting, 1 restart)",
    ]);
    expect(formatTree(tree, { pids: true })).toContain(whereis("first"));
    expect(await supervisionTree({ root: tree[0].children[1].pid })).toMatchObject([
      { strategy: "rest_for_one" },
    ]);
  });

  it("finds roots on any thread, counts what it leaves out, and forgets what has ended", async () => {
    const far = await Task.async(startsTree, "far");
    const crowd = await DynamicSupervisor.start({ name: "crowd" });
    for (let n = 0; n < 5; n++) await DynamicSupervisor.startChild(crowd, child(Vault, ""));
    const tree = await supervisionTree({ limit: 2 });
    expect(tree.map(({ id, children, omitted }) => [id, children.length, omitted]).sort()).toEqual([
      ["crowd", 2, 3],
      ["far", 1, 0],
    ]);
    expect(formatTree(tree)).toContain("└─ … and 3 more");
    await Supervisor.stop(far);
    expect(await supervisionTree()).toMatchObject([{ id: "crowd" }]);
    await expect(supervisionTree({ root: far })).rejects.toMatchObject({ code: "noproc" });
  });

  it("answers while a supervisor is busy starting a child", async () => {
    const [begun, gate] = [channel(), channel()];
    const slow = {
      init() {
        begun.put();
        return gate.next();
      },
    };
    const starting = Supervisor.start([child(slow, undefined, { id: "slow" })], { name: "top" });
    await begun.next();
    expect(await supervisionTree()).toMatchObject([
      { id: "top", children: [{ id: "slow", pid: undefined }] },
    ]);
    gate.put();
    await starting;
  });
});

describe("the observer's data", () => {
  useRuntime();

  it("names a thread that is blocked, and lists the rest", async () => {
    const words = sharedWords();
    const held = spawn(holds, { words }, { placement: "dedicated" });
    const free = spawn(idle);
    await whenSet(words);
    expect(await listProcesses()).toMatchObject({ processes: [{ pid: free }], unanswered: ["dedicated"] });
    kill(held);
    await exited(held);
  });

  it("lists a task that waits on a task thread", async () => {
    const words = sharedWords();
    const pid = Task.start(act, { does: "hang", words });
    await whenSet(words);
    expect(await listProcesses()).toMatchObject({ processes: [{ pid, scheduler: "task" }], unanswered: [] });
  });

  it("tells tasks that are on a task thread from one that has not begun", async () => {
    const [jobs, words] = [await TaskSupervisor.start({ name: "jobs" }), sharedWords()];
    const { running, queued } = await fillTaskThreads(
      (...task) => TaskSupervisor.async(jobs, ...task),
      words,
    );
    const tree = await supervisionTree();
    expect(tree[0].children).toMatchObject([
      ...running.map(({ pid }) => ({ pid, scheduler: "task" })),
      { pid: queued.pid, scheduler: undefined, queued: true },
    ]);
    expect(formatTree(tree)).toMatch(/\(task thread\)\n.*\(task thread\)\n.*\(queued\)$/);
    expect((await listProcesses()).unanswered).toEqual(["task", "task"]);
    setWord(words, 1);
    await Promise.all([...running, queued]);
  });

  it("refuses bad options", async () => {
    await expect(listProcesses({ sort: "memory" })).rejects.toThrow(
      'sort must be one of "mailbox", "activity"',
    );
    await expect(supervisionTree({ limit: 0 })).rejects.toMatchObject({ code: "invalid_option" });
    expect(() => formatTree(Promise.resolve([]))).toThrow("await supervisionTree()");
  });
});
