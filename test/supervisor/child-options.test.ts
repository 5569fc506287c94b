import { exited, kill, run, stats, whereis } from "hornbeam";
import { Supervisor } from "hornbeam/supervisor";
import { expect, it } from "vitest";
import { channel, listen, logs, onEveryLayout, rejectionOf } from "../support/runtime.ts";
import { boot, crash, journal, statuses, withJournal, worker } from "./trees.ts";

onEveryLayout("backoff", () => {
  withJournal();

  it("grows to its max, and counts every attempt", async () => {
    using restarts = listen("supervisor.child.restart");
    const backoff = { min: 5, max: 30, factor: 3 };
    const supervisor = await boot([worker("a", { backoff, inits: ["ok", "fail", "fail", "fail"] })], {
      maxRestarts: 3,
    });
    const [end, start] = [exited(supervisor), performance.now()];
    kill(whereis("a"));
    expect(await end).toBe("shutdown");
    expect(restarts.values.map(({ delay }) => delay)).toEqual([5, 15, 30]);
    expect(performance.now() - start).toBeGreaterThanOrEqual(50);
  });

  it("starts over once the child has stayed up", async () => {
    using restarts = listen("supervisor.child.restart");
    const supervisor = await boot([worker("a", { backoff: { min: 2, max: 10 } })]);
    for (let n = 0; n < 2; n++) {
      await crash(supervisor, "a");
      await journal.next();
      await Supervisor.countChildren(supervisor);
      await run((self) => self.sleep(11));
    }
    expect(restarts.values.map(({ delay }) => delay)).toEqual([2, 2]);
  });

  it("never blocks the supervisor, and terminateChild cancels it", async () => {
    const supervisor = await boot([worker("a", { backoff: { min: 600_000, max: 600_000 } }), worker("b")]);
    await crash(supervisor, "a");
    await crash(supervisor, "b");
    expect(await statuses(supervisor)).toEqual({ a: "restarting", b: "running" });
    for (const op of ["restartChild", "deleteChild"])
      expect(await rejectionOf(Supervisor[op](supervisor, "a"))).toMatchObject({ code: "restarting" });
    await Supervisor.terminateChild(supervisor, "a");
    expect(await statuses(supervisor)).toEqual({ a: "stopped", b: "running" });
  });

  it("keeps a group down through the pause, and then starts it in order", async () => {
    await boot([worker("a"), worker("b", { backoff: { min: 10, max: 10 } }), worker("c")], {
      strategy: "rest_for_one",
    });
    kill(whereis("b"));
    expect(await journal.take(3)).toEqual([
      ["terminate", "c", "shutdown"],
      ["init", "b", "ok"],
      ["init", "c", "ok"],
    ]);
  });
});

onEveryLayout("an enabled child", () => {
  withJournal();

  it("keeps its spec but does not run while the flag is false", async () => {
    const supervisor = await boot([worker("a", { enabled: false }), worker("b", { enabled: true })], {
      strategy: "one_for_all",
    });
    await crash(supervisor, "b");
    expect(await Supervisor.restartChild(supervisor, "a")).toBeUndefined();
    expect(await statuses(supervisor)).toEqual({ a: "stopped", b: "running" });
  });

  it.each(["permanent", "transient", "temporary"])(
    "follows its condition when %s, at no cost to the intensity",
    async (restart) => {
      let flag = true;
      await boot(
        [worker("a", { restart, enabled: async () => flag, checkEvery: 1, inits: ["ok", "fail"] })],
        { maxRestarts: 0 },
      );
      expect(whereis("a")).toBeDefined();
      flag = false;
      expect(await journal.next()).toEqual(["terminate", "a", "shutdown"]);
      flag = true;
      expect(await journal.take(2)).toEqual([
        ["init", "a", "fail"],
        ["init", "a", "ok"],
      ]);
      expect(logs).toMatchObject([{ details: { id: "a", reason: "init_failed" } }]);
    },
  );

  it("restarts by its own rule, and is unmoved by a condition that throws or hangs", async () => {
    const asked = channel();
    const answers = [() => true, () => JSON.parse("{"), () => new Promise(() => {})];
    const enabled = () => asked.put() ?? (answers.shift() ?? (() => true))();
    const supervisor = await boot([worker("a", { enabled, checkEvery: 1 })]);
    await asked.take(3);
    await crash(supervisor, "a");
    await asked.next();
    expect(journal.values).toEqual([["init", "a", "ok"]]);
    expect(logs.filter(({ level }) => level === "warn")).toHaveLength(2);
    await Supervisor.stop(supervisor);
    expect((await stats()).processes).toBe(1);
  });
});
