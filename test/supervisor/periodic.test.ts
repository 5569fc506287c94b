import { exited, send, stats, whereis } from "hornbeam";
import { DynamicSupervisor, Periodic, periodic, Supervisor } from "hornbeam/supervisor";
import { expect, it, vi } from "vitest";
import { channel, logs, onEveryLayout, rejectionOf, sharedWords, thrownBy } from "../support/runtime.ts";
import { poll } from "./fixtures.js";

/** Work whose runs announce themselves, and each last until they are sent a message. */
function gated() {
  const runs = channel();
  return {
    runs,
    work: (input, self) => runs.put({ input, pid: self.pid, at: performance.now() }) ?? self.receive(),
  };
}

onEveryLayout("periodic", () => {
  it("waits its interval after the last run has ended, and 0 runs nothing", async () => {
    const { runs, work } = gated();
    await Supervisor.start([
      periodic(work, "on", { every: 20, name: "on" }),
      periodic(work, "off", { every: 0, name: "off" }),
    ]);
    const first = await runs.next();
    await Periodic.setEvery("on", 10);
    expect(await Periodic.stats("on")).toEqual({ every: 10, running: 1, runs: 0, failures: 0, skipped: 0 });
    const released = performance.now();
    send(first.pid, "go");
    const second = await runs.next();
    expect([first.input, second.input, second.at - released >= 10]).toEqual(["on", "on", true]);
    await Periodic.setEvery("off", 1);
    expect((await runs.next()).input).toBe("off");
  });

  it("keeps its beat with overlap, and skips and counts beats beyond maxConcurrency", async () => {
    const { runs, work } = gated();
    await Supervisor.start([
      periodic(work, 1, { every: 2, overlap: true, maxConcurrency: 3, name: "poller" }),
    ]);
    const [first] = await runs.take(3);
    await vi.waitUntil(async () => (await Periodic.stats("poller")).skipped >= 3, 20_000);
    expect([runs.values, (await Periodic.stats("poller")).running]).toEqual([[], 3]);
    send(first.pid, "go");
    await runs.next();
  });

  it("survives a crash and a timeout, changes its interval, and stops itself for good", async () => {
    const outcomes = channel();
    const script = ["fine", "crash", "hang", 2, "stop"];
    const spec = periodic(
      poll,
      { words: sharedWords(), script },
      { every: 1, timeout: 300, onOutcome: outcomes.put, name: "poller" },
    );
    const supervisor = await Supervisor.start([spec], { maxRestarts: 0 });
    expect(await exited("poller")).toBe("normal");
    expect(outcomes.values).toEqual([
      { ok: true, value: "fine" },
      { ok: false, kind: "error", reason: new Error("crashed") },
      { ok: false, kind: "timeout", reason: "timeout" },
      { ok: true, value: "changed" },
      { ok: true, value: "last" },
    ]);
    expect([await Supervisor.whichChildren(supervisor), logs]).toMatchObject([[{ status: "stopped" }], []]);
  });

  it("takes the interval that a run returns, and logs failures that nobody hears", async () => {
    const onOutcome = () => JSON.parse("{");
    await Supervisor.start([
      periodic(poll, { words: sharedWords(), script: ["crash", 600_000] }, { every: 1, name: "a" }),
      periodic(poll, { words: sharedWords(), script: [600_000] }, { every: 1, name: "b", onOutcome }),
    ]);
    for (const name of ["a", "b"])
      await vi.waitUntil(async () => (await Periodic.stats(name)).every === 600_000, 20_000);
    expect(await Periodic.stats("a")).toMatchObject({ runs: 2, failures: 1 });
    expect(logs.map(({ message }) => message.split(" failed")[0]).sort()).toEqual([
      'A run of "a"',
      'The onOutcome of "b"',
    ]);
  });

  it("under a dynamic supervisor gives one poller for each name, whose runs end with it", async () => {
    const { runs, work } = gated();
    const supervisor = await DynamicSupervisor.start();
    const add = (id) =>
      DynamicSupervisor.startChild(supervisor, periodic(work, id, { every: 1, name: `poller ${id}` }));
    const [a] = [await add("a"), await add("b")];
    expect(await rejectionOf(add("a"))).toMatchObject({ code: "already_started", pid: a });
    const [runOfA] = await runs.take(2);
    const end = exited(runOfA.pid);
    await DynamicSupervisor.terminateChild(supervisor, whereis("poller a"));
    expect([await end, (await stats()).processes, logs]).toEqual(["shutdown", 3, []]);
  });

  it.each([5, "brutal_kill"])("takes along a run that traps exits, with shutdown %s", async (shutdown) => {
    const runs = channel();
    const stubborn = (_, self) => {
      self.trapExit = true;
      return runs.put(self.pid) ?? self.sleep(Infinity);
    };
    const supervisor = await Supervisor.start([periodic(stubborn, 1, { every: 1, shutdown })]);
    const end = exited(await runs.next());
    await Supervisor.stop(supervisor);
    expect(await end).toBe("killed");
  });

  it("says what is wrong with bad options", () => {
    expect(thrownBy(() => periodic(poll, 1, {})).message).toContain("every must be");
    expect(thrownBy(() => periodic(() => {}, 1, { every: 1, placement: 0 })).message).toContain(
      "plain code stays",
    );
  });
});
