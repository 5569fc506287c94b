import { call, cast, exited, send } from "hornbeam";
import { Health, healthServer } from "hornbeam/health";
import { observerChild } from "hornbeam/observer";
import {
  DynamicSupervisor,
  PartitionSupervisor,
  Pool,
  periodic,
  resource,
  Supervisor,
  TaskSupervisor,
} from "hornbeam/supervisor";
import { expect, it } from "vitest";
import { double } from "../runtime/fixtures.js";
import { echoesMessage, isKilledAtOnce, neverStops } from "../runtime/pipeline-fixtures.js";
import { channel, inbox, listen, logs, onEveryLayout, rejectionOf } from "../support/runtime.ts";

/** Each starts one task under the supervisor "tasks". */
const STARTS = {
  async: (work, input, options) => TaskSupervisor.async("tasks", work, input, options).yield(Infinity),
  startChild: (work, input, options) => TaskSupervisor.startChild("tasks", work, input, options),
  asyncStream: (work, input, options) =>
    TaskSupervisor.asyncStream("tasks", [input], work, options).toArray(),
};

onEveryLayout("supervised work", () => {
  // A grace of Infinity would hang the test, and 5000 would show in the warning.
  it.each(
    Object.keys(STARTS).flatMap((way) => [
      [way, "the definition", { shutdown: Infinity }, isKilledAtOnce, undefined, undefined],
      [way, "the call", { shutdown: Infinity }, isKilledAtOnce, { shutdown: 11 }, 11],
      [way, "the supervisor", { shutdown: 12 }, neverStops, undefined, 12],
    ]),
  )("%s takes its shutdown from %s", async (way, _, defaults, work, options, grace) => {
    const box = inbox();
    await TaskSupervisor.start({ name: "tasks", ...defaults });
    const started = STARTS[way](work, box.pid, options);
    await box.next();
    const ends = (await TaskSupervisor.children("tasks")).map(exited);
    await Promise.all([TaskSupervisor.stop("tasks"), started]);
    // A stream may have a second, idle worker, if its first thread was slow to start.
    expect(await Promise.all(ends)).toContain("killed");
    expect(logs.map(({ message }) => Number(/within (\d+) ms/.exec(message)?.[1]))).toEqual(
      grace ? [grace] : [],
    );
  });

  it("a default restart applies to startChild, and is given to a child's tasks by taskDefaults", async () => {
    await Supervisor.start([
      TaskSupervisor.child({ name: "tasks", restart: "temporary", taskDefaults: { restart: "permanent" } }),
    ]);
    const runs = channel();
    const runsOnce = (name, self) => runs.put([name, self.pid]) ?? self.receive();
    await TaskSupervisor.startChild("tasks", runsOnce, "own", { restart: "temporary" });
    await TaskSupervisor.startChild("tasks", runsOnce, "default");
    for (const [, pid] of await runs.take(2)) send(pid, "end");
    const [name, pid] = await runs.next();
    expect([name, await TaskSupervisor.children("tasks")]).toEqual(["default", [pid]]);
  });

  it("a stream's task that traps exits hears of the supervisor's stop, and can still return", async () => {
    const box = inbox();
    const supervisor = await TaskSupervisor.start();
    const inputs = Array(3).fill({ tell: box.pid, traps: true });
    const outcomes = TaskSupervisor.asyncStream(supervisor, inputs, echoesMessage, {
      maxConcurrency: 2,
      shutdown: Infinity,
    })[Symbol.asyncIterator]();
    const first = outcomes.next();
    await box.take(2);
    await TaskSupervisor.stop(supervisor);
    const exit = { type: "EXIT", from: supervisor, reason: "shutdown" };
    expect([(await first).value.value, (await outcomes.next()).value.value]).toEqual([exit, exit]);
    expect(["exit", "noproc"]).toContain((await rejectionOf(outcomes.next())).code);
    expect([box.values, logs]).toEqual([[], []]);
  });

  it("a message for a stream's child goes to the task that it is running, and is no input", async () => {
    const box = inbox();
    const supervisor = await TaskSupervisor.start();
    const outcomes = TaskSupervisor.asyncStream(supervisor, Array(3).fill({ tell: box.pid }), echoesMessage, {
      maxConcurrency: 1,
    }).toArray();
    for (const message of ["a", "b", "c"]) {
      await box.next();
      for (const pid of await TaskSupervisor.children(supervisor)) send(pid, message);
    }
    expect((await outcomes).map(({ value }) => value)).toEqual(["a", "b", "c"]);
  });

  it("a pool with a limit of 0 refuses everything until it is resized", async () => {
    const pool = await Pool.start({ limit: 0 });
    expect([Pool.async(pool, double, 1), (await rejectionOf(Pool.run(pool, double, 1))).code]).toEqual([
      undefined,
      "overload",
    ]);
    await Pool.resize(pool, { limit: 1 });
    expect(await Pool.run(pool, double, 1)).toBe(2);
  });

  it("none of the library's own processes is harmed by a message, cast or call that was not meant for it", async () => {
    const root = await Supervisor.start([
      DynamicSupervisor.child({ id: "dynamic" }),
      TaskSupervisor.child({ name: "tasks" }),
      PartitionSupervisor.child(() => Pool.child({ limit: 1 }), { name: "partitions", partitions: 1 }),
      Pool.child({ name: "pool", limit: 1 }),
      periodic(() => {}, undefined, { id: "periodic", every: 60_000 }),
      resource({ start() {}, stop() {} }, { id: "resource" }),
      Health.child({ name: "health" }),
      healthServer("health", { port: 0, host: "127.0.0.1" }),
      observerChild({ port: 0 }),
    ]);
    const children = await Supervisor.whichChildren(root);
    const pids = [root, ...children.map(({ pid }) => pid)];
    using heard = listen("process.exit");
    for (const pid of pids) {
      const passedOn = pids.flatMap((from) =>
        from === root && pid === children[7].pid ? [] : { type: "EXIT", from, reason: "boom" },
      );
      for (const message of [undefined, null, 1, "text", [], {}, { type: "DOWN" }, ...passedOn])
        send(pid, message);
      for (const name of ["step", "tick", "ended", "promote", "run", "unknown"]) cast(pid, name, 5);
      for (const name of ["manage", "resize", "add", "set", "unknown"]) await rejectionOf(call(pid, name));
    }
    expect([await Supervisor.whichChildren(root), heard.values]).toEqual([children, []]);
    expect(await Pool.run("pool", double, 2)).toBe(4);
  });
});
