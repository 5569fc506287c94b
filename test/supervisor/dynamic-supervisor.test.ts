import { call, exited, kill, Task, whereis } from "hornbeam";
import { child, DynamicSupervisor, PartitionSupervisor, Supervisor } from "hornbeam/supervisor";
import { expect, it } from "vitest";
import { onEveryLayout, rejectionOf, thrownBy } from "../support/runtime.ts";
import { Worker } from "../support/worker.js";
import { routes } from "./fixtures.js";
import { boot, crash, journal, statuses, withJournal, worker } from "./trees.ts";

onEveryLayout("a dynamic supervisor", () => {
  withJournal();
  const anonymous = (id, options) => worker(id, { name: undefined, ...options });

  it("ignores ids, restarts one for one within its intensity, and rejects significant", async () => {
    const supervisor = await DynamicSupervisor.start({ maxRestarts: 1 });
    const end = exited(supervisor);
    await DynamicSupervisor.startChild(supervisor, anonymous("a"));
    await DynamicSupervisor.startChild(supervisor, worker("a"));
    const significant = worker("b", { significant: true, restart: "transient" });
    expect(await rejectionOf(DynamicSupervisor.startChild(supervisor, significant))).toMatchObject({
      code: "invalid_option",
    });
    expect((await rejectionOf(Supervisor.deleteChild(supervisor, "a"))).message).toContain(
      "another kind of supervisor",
    );
    await crash(supervisor, "a");
    expect(await DynamicSupervisor.countChildren(supervisor)).toMatchObject({ specs: 2, active: 2 });
    await crash(supervisor, "a");
    expect(await end).toBe("shutdown");
  });

  it("refuses starts past maxChildren, counting restarting children", async () => {
    const supervisor = await DynamicSupervisor.start({ maxChildren: 1 });
    const pid = await DynamicSupervisor.startChild(
      supervisor,
      worker("a", { backoff: { min: 600_000, max: 600_000 } }),
    );
    await crash(supervisor, "a");
    expect(await rejectionOf(DynamicSupervisor.startChild(supervisor, worker("b")))).toMatchObject({
      code: "max_children",
    });
    await DynamicSupervisor.terminateChild(supervisor, pid);
    expect(await DynamicSupervisor.startChild(supervisor, worker("b"))).toBe(whereis("b"));
  });

  it("merges extraArguments under each child's, on restarts too", async () => {
    await boot([DynamicSupervisor.child({ name: "dynamic", extraArguments: { id: "extra", region: "eu" } })]);
    await DynamicSupervisor.startChild("dynamic", worker("a"));
    await crash("dynamic", "a");
    expect(await call("a", "spec")).toMatchObject({ id: "a", region: "eu" });
    expect((await rejectionOf(DynamicSupervisor.startChild("dynamic", child(Worker, 5)))).message).toContain(
      "extraArguments",
    );
  });

  it("forgets a child that is ignored, fails to start, ends for good or is terminated", async () => {
    const supervisor = await DynamicSupervisor.start();
    const start = (...args) => DynamicSupervisor.startChild(supervisor, worker(...args));
    expect(await start("ignored", { inits: ["ignore"] })).toBeUndefined();
    expect(await rejectionOf(start("failed", { inits: ["fail"] }))).toMatchObject({
      code: "start_failed",
      reason: "init_failed",
    });
    await Promise.all([
      start("later", { inits: ["ok", "ignore"] }),
      start("temporary", { restart: "temporary" }),
    ]);
    for (const name of ["later", "temporary"]) await crash(supervisor, name);
    const pid = await start("terminated");
    await DynamicSupervisor.terminateChild(supervisor, pid);
    expect(await rejectionOf(DynamicSupervisor.terminateChild(supervisor, pid))).toMatchObject({
      code: "not_found",
    });
    expect(await DynamicSupervisor.whichChildren(supervisor)).toEqual([]);
  });

  it("signals every child before waiting for any", async () => {
    const supervisor = await DynamicSupervisor.start();
    const pids = [];
    for (const id of ["a", "b", "c"])
      pids.push(
        await DynamicSupervisor.startChild(supervisor, worker(id, { hangs: true, shutdown: Infinity })),
      );
    const stopped = DynamicSupervisor.stop(supervisor);
    expect(
      (await journal.take(6))
        .slice(3)
        .map(([, id]) => id)
        .sort(),
    ).toEqual(["a", "b", "c"]);
    pids.forEach(kill);
    await stopped;
  });
});

onEveryLayout("a partition supervisor", (schedulers) => {
  withJournal();
  const make = (partition) => child(Worker, { id: partition });

  it("needs a name, and runs one child for each scheduler by default", async () => {
    expect(thrownBy(() => PartitionSupervisor.child(make, {})).message).toContain("name must be");
    await boot([PartitionSupervisor.child(make, { name: "parts" })]);
    expect(Object.keys(await statuses("parts"))).toEqual(schedulers ? ["0", "1"] : ["0"]);
  });

  it("routes integers by remainder and the rest by hash, from any thread, across restarts", async () => {
    const top = await boot([PartitionSupervisor.child(make, { name: "parts", partitions: 4 })]);
    const partitionOf = async (key) => (await call(PartitionSupervisor.route("parts", key), "spec")).id;
    expect(await Promise.all([0, 5, -6, 7].map(partitionOf))).toEqual([0, 1, 2, 3]);
    expect(
      new Set(await Promise.all(Array.from({ length: 50 }, (_, n) => partitionOf(`user ${n}`)))).size,
    ).toBe(4);
    const before = PartitionSupervisor.route("parts", "key");
    await crash("parts", before);
    const after = PartitionSupervisor.route("parts", "key");
    expect(after).not.toBe(before);
    expect(await Task.async(routes, "key", { placement: 1 })).toBe(after);
    await Supervisor.stop(top);
    expect(thrownBy(() => PartitionSupervisor.route("parts", 1)).code).toBe("noproc");
  });
});
