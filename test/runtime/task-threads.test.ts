import {
  asyncStream,
  call,
  configure,
  defineTask,
  exited,
  kill,
  processInfo,
  Server,
  send,
  spawn,
  stats,
  Task,
  transfer,
} from "hornbeam";
import { child, DynamicSupervisor, Pool, TaskSupervisor } from "hornbeam/supervisor";
import { describe, expect, it } from "vitest";
import { runProgram } from "../support/program.ts";
import {
  actor,
  inbox,
  listen,
  logs,
  rejectionOf,
  setWord,
  sharedWords,
  thrownBy,
  useRuntime,
  whenSet,
} from "../support/runtime.ts";
import {
  chain,
  job,
  leaks,
  leavesTimer,
  other,
  placesChildren,
  Room,
  startsAndBlocks,
  timesOutChild,
  waits,
} from "./busy-fixtures.js";
import { identity } from "./fixtures.js";

useRuntime();

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

/** Blocks a task thread until `release`, which gives that thread's id. */
async function blockThread() {
  const gate = sharedWords();
  const task = Task.async(job, { gate });
  await whenSet(gate);
  return {
    task,
    release() {
      setWord(gate, 1);
      return task;
    },
  };
}

const blockBoth = async () => [await blockThread(), await blockThread()];

describe("tasks and services", () => {
  it("share no thread, and each kind is started on need", async () => {
    using heard = listen("thread.start");
    const blocked = await blockBoth();
    expect(heard.values.map(({ scheduler }) => scheduler)).toEqual(["task", "task"]);
    const rooms = await Promise.all(times(4, () => Server.start(Room, undefined)));
    const serverThreads = await Promise.all(rooms.map((room) => call(room, "thread")));
    const taskThreads = await Promise.all(blocked.map(({ release }) => release()));
    expect(new Set([...serverThreads, ...taskThreads]).size).toBe(4);

    const pool = await Pool.start({ limit: 8 });
    const used = await Promise.all(times(8, () => Pool.run(pool, job, { ms: 2 })));
    for await (const thread of asyncStream(
      times(20, () => ({ ms: 1 })),
      job,
    ).values())
      used.push(thread);
    expect(taskThreads).toEqual(expect.arrayContaining([...new Set(used)]));
    expect((await stats()).taskThreads).toMatchObject([{ id: 0 }, { id: 1 }]);
  });

  it("a task's servers and unlinked processes go to schedulers, and a linked process stays with it", async () => {
    expect(await Task.async(placesChildren)).toEqual(["task", expect.any(Number), expect.any(Number)]);
  });

  const stops = {
    "a kill": (input) => {
      const task = Task.async(job, input);
      return { outcome: task.yield(Infinity), stop: () => kill(task.pid), expected: { reason: "killed" } };
    },
    "an abort": (input) => {
      const controller = new AbortController();
      const outcome = Task.async(job, input, { signal: controller.signal }).yield(Infinity);
      return { outcome, stop: () => controller.abort("enough"), expected: { reason: "enough" } };
    },
    "a timeout": (input) => ({
      outcome: Task.attempt(job, input, { timeout: 200 }),
      expected: { kind: "timeout" },
    }),
    "a stream's timeout": (input) => ({
      outcome: asyncStream([input], job, { timeout: 200 }).toArray(),
      expected: [{ kind: "timeout" }],
    }),
  };

  it.each(Object.keys(stops))(
    "%s of a runaway costs no server, and no task that had yet to begin",
    async (how) => {
      // Far longer than the test may take, so only the short grace of task threads can end it.
      configure({ killGrace: 600_000 });
      const rooms = await Promise.all(times(10, () => Server.start(Room, undefined)));
      const neighbour = await blockThread();
      const spins = sharedWords();
      const { outcome, stop, expected } = stops[how]({ spins });
      await whenSet(spins);
      const queued = times(20, () => Task.async(job, {}));
      stop?.();
      expect(await outcome).toMatchObject(expected);
      expect(await Promise.all(queued)).toHaveLength(20);
      expect(await Promise.all(rooms.map((room) => call(room, "thread")))).toHaveLength(10);
      expect(await neighbour.release()).toBeGreaterThan(0);
      expect(logs).toEqual([]);
    },
  );

  it("sound inputs outlast any number of runaways before them", async () => {
    const inputs = times(12, (index) => (index % 2 === 0 ? { spins: sharedWords() } : {}));
    const outcomes = await asyncStream(inputs, job, { timeout: 250, maxConcurrency: 4 }).toArray();
    expect(outcomes.map(({ kind = "ok" }) => kind)).toEqual(
      times(12, (index) => (index % 2 === 0 ? "timeout" : "ok")),
    );
  });

  it("a task that is inside a native call is stopped too", async () => {
    const native = sharedWords();
    const task = Task.async(job, { native });
    await whenSet(native);
    kill(task.pid);
    expect(await task.yield(Infinity)).toMatchObject({ reason: "killed" });
  });

  it("a task can time out a task of its own", async () => {
    configure({ schedulers: 1 });
    expect(await Task.async(timesOutChild, sharedWords())).toMatchObject({ kind: "timeout" });
  });

  it("tasks that wait and one that computes get different threads, even when started together", async () => {
    const ready = inbox();
    const seen = Task.async(waits, ready.pid);
    await ready.next();
    await Task.async(job, { ms: 20 });
    send(seen.pid, "done");
    await seen;
    const waiters = times(2, () => Task.async(waits, ready.pid));
    const computing = await Task.async(job, { ms: 20 });
    expect(await ready.take(2)).not.toContain(computing);
    for (const { pid } of waiters) send(pid, "done");
  });

  it("tasks that wait are kept away from one that may run away, whichever came first", async () => {
    const ready = inbox();
    const early = times(6, () => Task.async(waits, ready.pid));
    await ready.take(6);
    await Task.async(job, { ms: 20 });
    const spins = sharedWords();
    const runaway = Task.async(job, { spins });
    await whenSet(spins);
    const late = times(6, () => Task.async(waits, ready.pid));
    await ready.take(6);
    kill(runaway.pid);
    await runaway.yield(Infinity);
    for (const { pid } of [...early, ...late]) send(pid, "alive");
    expect(await Promise.all([...early, ...late])).toEqual(times(12, () => "alive"));
  });
});

describe("a task that has not begun", () => {
  const starts = {
    "Task.async": async () => (input) => Task.async(job, input),
    "Pool.run": async () => {
      const pool = await Pool.start({ limit: 100 });
      return (input) => Pool.run(pool, job, input);
    },
    "TaskSupervisor.async": async () => {
      const supervisor = await TaskSupervisor.start();
      return (input) => TaskSupervisor.async(supervisor, job, input);
    },
    "a supervisor's startChild": async () => {
      const supervisor = await DynamicSupervisor.start();
      return (input) => DynamicSupervisor.startChild(supervisor, child(job, input));
    },
  };

  describe.each([0, 1])("when thread %i is the first to be free", (first) => {
    it.each(Object.keys(starts))("goes there, from %s", async (way) => {
      const start = await starts[way]();
      const blocked = await blockBoth();
      const queued = times(10, () => start({}));
      await blocked[first].release();
      expect(await Promise.all(queued)).toHaveLength(10);
      await blocked[1 - first].release();
    });

    it("keeps its pid, links and monitors, and each sender's messages in order", async () => {
      const [sender, watcher] = [actor(0), actor(1)];
      const blocked = await blockBoth();
      const task = Task.async(job, { count: 1203 });
      const ref = await watcher.ask("monitor", task.pid);
      await watcher.ask("trap", true);
      await watcher.ask("link", task.pid);
      for (let n = 0; n < 1000; n++) send(task.pid, { from: "main", n });
      await sender.ask("all", ...times(200, (n) => ["send", task.pid, { from: "scheduler", n }]));
      expect(await processInfo(task.pid)).toMatchObject({
        label: "job",
        scheduler: "task",
        mailbox: 1200,
        links: [watcher.pid],
      });

      blocked[first].release();
      for (let n = 1000; n < 1003; n++) send(task.pid, { from: "main", n });
      const messages = await task;
      const from = (name) => messages.filter((message) => message.from === name).map(({ n }) => n);
      expect([from("main"), from("scheduler")]).toEqual([times(1003, (n) => n), times(200, (n) => n)]);
      expect([await watcher.next(), await watcher.next()]).toEqual([
        { type: "EXIT", from: task.pid, reason: "normal" },
        { type: "DOWN", ref, pid: task.pid, reason: "normal" },
      ]);
      await blocked[1 - first].release();
    });

    it("has its input as it was at the start, however large, and with its moved buffers", async () => {
      await Promise.all(times(2, () => Task.async(identity, 0)));
      const blocked = await blockBoth();
      const bytes = new Uint8Array(100_000).fill(7);
      const inputs = [
        { list: [1] },
        { list: times(50_000, (n) => n) },
        transfer({ list: [], bytes }, [bytes.buffer]),
      ];
      const expected = structuredClone(inputs);
      const tasks = inputs.map((input) => Task.async(identity, input));
      for (const { list } of inputs) list.push("later");
      expect(bytes.byteLength).toBe(0);
      blocked[first].release();
      expect(JSON.stringify(await Promise.all(tasks))).toBe(JSON.stringify(expected));
      await blocked[1 - first].release();
    });
  });

  it("gets a message that only a port can carry, in its order", async () => {
    const blocked = await blockBoth();
    const [task, words] = [Task.async(job, { count: 3 }), sharedWords()];
    for (const message of ["before", words, "after"]) send(task.pid, message);
    for (const { release } of blocked) release();
    const [before, shared, after] = await task;
    setWord(shared);
    expect([before, words[0], after]).toEqual(["before", 1, "after"]);
  });

  it.each([
    ["a long string", () => "x".repeat(70_000)],
    ["shared memory", sharedWords],
  ])("is not left behind a runaway for being sent %s", async (_, make) => {
    configure({ schedulers: 1 });
    using heard = listen("thread.start");
    const spins = sharedWords();
    const runaway = Task.async(job, { spins });
    await whenSet(spins);
    // A thread is added for this only once the first has been blocked for a while.
    await Promise.all([Task.async(other), heard.take(2)]);
    const task = Task.async(job, { count: 1 });
    send(task.pid, make());
    kill(runaway.pid);
    await runaway.yield(Infinity);
    expect(await task).toHaveLength(1);
    // The reason for the kill is posted again once its thread has stopped, and must not have picked this up.
    expect(await Task.async(identity, Buffer.alloc(100_000))).toHaveLength(100_000);
  });

  it("is ended at once, from any thread, though every task thread is blocked", async () => {
    const killer = actor(0);
    await killer.ask("nothing");
    const blocked = await blockBoth();
    const [gate, controller] = [sharedWords(), new AbortController()];
    const tasks = [
      Task.async(job, { gate }),
      Task.async(job, { gate }),
      Task.async(job, { gate }, { signal: controller.signal }),
    ];
    await killer.ask("monitor", tasks[1].pid);
    kill(tasks[0].pid);
    killer.tell("kill", tasks[1].pid);
    controller.abort("enough");
    expect(await Task.yieldMany(tasks, { timeout: Infinity })).toMatchObject([
      { reason: "killed" },
      { reason: "killed" },
      { reason: "enough" },
    ]);
    expect(await killer.next()).toMatchObject({ type: "DOWN", reason: "killed" });
    await Promise.all(blocked.map(({ release }) => release()));
    await Promise.all(times(4, () => Task.async(job, {})));
    expect([gate[0], (await stats()).taskThreads.map(({ processes }) => processes)]).toEqual([0, [0, 0]]);
  });

  it("runs even if the thread that started it is lost first", async () => {
    configure({ killGrace: 50 });
    const blocked = await blockBoth();
    const [started, gate] = [inbox(), sharedWords()];
    const starter = spawn(startsAndBlocks, { to: started.pid, input: {}, gate }, { placement: 0 });
    const ended = exited(await started.next());
    kill(starter);
    await exited(starter);
    for (const { release } of blocked) release();
    expect(await ended).toBe("normal");
  });

  it("is said to be lost if both the thread that started it and the one that had it are", async () => {
    configure({ schedulers: 1, killGrace: 50 });
    const blocked = await blockThread();
    const [started, gate] = [inbox(), sharedWords()];
    const starter = spawn(startsAndBlocks, { to: started.pid, input: {}, gate }, { placement: 0 });
    const ended = exited(await started.next());
    kill(starter);
    await exited(starter);
    kill(blocked.task.pid);
    expect(await ended).toBe("scheduler_down");
  });

  it("answers noproc long after it has ended", async () => {
    const first = Task.async(job, {});
    await first;
    for (let round = 0; round < 10; round++) await Promise.all(times(1000, () => Task.async(other)));
    send(first.pid, "ignored");
    expect([await exited(first.pid), await processInfo(first.pid)]).toEqual(["noproc", undefined]);
  });

  it("does not wait for a thread that is importing its module, if one that has it becomes free", async () => {
    expect(await runProgram("slow-to-import.js")).toMatchObject({
      code: 0,
      stdout: "4 tasks ran on the warm thread\n",
    });
  });

  it("gets another thread when all are blocked by another definition, up to twice the pool", async () => {
    configure({ schedulers: 1 });
    const blocked = await blockThread();
    const sameKind = Task.async(job, {});
    const added = await Task.async(other);
    expect(await asyncStream([1], other).toArray()).toMatchObject([{ value: added }]);
    expect([await sameKind.yield(0), (await stats()).taskThreads.length]).toEqual([undefined, 2]);
    expect(await blocked.release()).not.toBe(added);
  });

  it("fails, rather than lose thread after thread, if its module ends each that imports it", async () => {
    const fatal = defineTask(new URL("../programs/exits-on-load.js", import.meta.url).href, "work", () => {});
    expect(await rejectionOf(Task.async(fatal))).toMatchObject({ reason: "scheduler_down" });
  });

  it("fails with the real cause if no thread can start", async () => {
    const { stdout } = await runProgram("cannot-start-threads.js");
    expect(stdout.trim().split("\n")).toEqual(
      ["auto", "0", "dedicated"].map((placement) => `${placement}: load_failed ENOENT`),
    );
  });
});

describe("recycle", () => {
  const mostOnOneThread = (threads) =>
    Math.max(...threads.map((id) => threads.filter((other) => other === id).length));

  it("replaces a task thread after so many tasks, with none failed", async () => {
    configure({ recycle: { afterTasks: 5 } });
    using heard = listen("thread.stop");
    const threads = await Promise.all(times(20, () => Task.async(job, {})));
    for await (const thread of asyncStream(
      times(20, () => ({})),
      job,
    ).values())
      threads.push(thread);
    expect([threads.length, mostOnOneThread(threads)]).toEqual([40, 5]);
    expect(await heard.next()).toMatchObject({ scheduler: "task", reason: "recycled" });
    expect(logs).toEqual([]);
  });

  it("replaces one whose heap has grown", async () => {
    configure({ recycle: { aboveHeapMb: 40 } });
    const threads = [];
    while (threads.length < 20) threads.push(await Task.async(leaks));
    expect(mostOnOneThread(threads)).toBeLessThan(12);
  });

  it("lets a task that is waiting finish, and still runs others when every thread has one", async () => {
    configure({ schedulers: 1, recycle: { afterTasks: 1 } });
    const [ready, tasks] = [inbox(), []];
    while (tasks.length < 4) {
      tasks.push(Task.async(waits, ready.pid));
      await ready.next();
    }
    for (const { pid } of tasks) send(pid, "done");
    expect(await Promise.all(tasks)).toEqual(times(4, () => "done"));
  });

  it("still runs tasks and streams when timers and handles keep every thread from leaving", async () => {
    configure({ schedulers: 1, recycle: { afterTasks: 1 } });
    const heard = inbox();
    Task.start(chain, { to: heard.pid, left: 6 });
    expect(await heard.next()).toBe("end");
    for (let n = 0; n < 4; n++) await Task.async(leavesTimer, heard.pid);
    expect(await asyncStream([{}, {}, {}], job).toArray()).toMatchObject(times(3, () => ({ ok: true })));
  });

  it.each([{ afterTasks: 0 }, { aboveHeapMb: "a lot" }, { after: 1 }])("refuses %j", (recycle) => {
    expect(thrownBy(() => configure({ recycle }))).toMatchObject({
      code: "invalid_option",
      message: expect.stringContaining("recycle."),
    });
  });
});
