import { call, cast, exited, kill, processInfo, Server, spawn, Task, whereis } from "hornbeam";
import { child, DynamicSupervisor, Supervisor } from "hornbeam/supervisor";
import { describe, expect, it } from "vitest";
import { actor, listen, setWord, sharedWords, useRuntime, whenSet } from "../support/runtime.ts";
import { blocksWhileStarting, Room, waitsForEver } from "./busy-fixtures.js";

useRuntime({ killGrace: 50 });

const roomOn = (placement, options) => Server.start(Room, undefined, { placement, ...options });

/** Has a server block its scheduler. `finish` lets it go, and resolves only if the server has survived. */
async function blockWith(room) {
  const gate = sharedWords();
  cast(room, "block", gate);
  await whenSet(gate);
  return function finish() {
    setWord(gate, 1);
    return call(room, "thread", undefined, { timeout: Infinity });
  };
}

describe("a blocked scheduler", () => {
  it("is given no new process while another is free", async () => {
    using heard = listen("thread.stall");
    const [bad, good] = [await roomOn(0), await roomOn(1)];
    const finish = await blockWith(bad);
    await heard.next();
    const rooms = await Promise.all(
      Array.from({ length: 200 }, (_, n) => roomOn(n % 2 === 0 ? "auto" : "spread")),
    );
    const threads = await Promise.all(rooms.map((room) => call(room, "thread")));
    expect(new Set(threads)).toEqual(new Set([await call(good, "thread")]));
    await finish();
  });

  it("does not hold up a supervisor that sent it a child just as it blocked", async () => {
    const [bad, gate] = [await roomOn(0), sharedWords()];
    // The other is the fuller, so the first choice is the one that is about to block.
    for (let n = 0; n < 5; n++) await roomOn(1);
    const supervisor = await DynamicSupervisor.start();
    cast(bad, "block", gate);
    const pid = await DynamicSupervisor.startChild(supervisor, child(Room, undefined, { name: "new" }));
    expect(await processInfo(pid)).toMatchObject({ scheduler: 1, names: ["new"], links: [supervisor] });
    setWord(gate, 1);
  });

  it("does not keep a supervisor from its other children, one of which blocks it", async () => {
    const spec = (name) => child(Room, undefined, { id: name, name, placement: 0, shutdown: 10 });
    const supervisor = await Supervisor.start([spec("culprit"), spec("bystander")]);
    const words = sharedWords();
    cast("culprit", "spin", words);
    await whenSet(words);
    await Supervisor.stop(supervisor);
    expect([whereis("culprit"), whereis("bystander")]).toEqual([undefined, undefined]);
  });
});

describe("a blocked scheduler is not replaced", () => {
  /** Resolves once the host has had a kill's deadline run out on scheduler 0, and dealt with all before it. */
  async function outlastGrace(bystander) {
    const end = exited(bystander);
    kill(bystander);
    expect(await end).toBe("killed");
  }

  it("for an idle neighbour, whose watchers are told and whose name is freed meanwhile", async () => {
    const [busy, idle, watcher] = [await roomOn(0), await roomOn(0, { name: "idle" }), actor(1)];
    await watcher.ask("trap", true);
    await watcher.ask("link", idle);
    const finish = await blockWith(busy);
    await outlastGrace(idle);
    expect([whereis("idle"), await watcher.next()]).toEqual([
      undefined,
      { type: "EXIT", from: idle, reason: "killed" },
    ]);
    const successor = await roomOn(1, { name: "idle" });
    await finish();
    expect([await processInfo(idle), whereis("idle"), await watcher.unseen()]).toEqual([
      undefined,
      successor,
      [],
    ]);
  });

  it("for a pid that had already ended", async () => {
    const dead = await roomOn(0);
    await Server.stop(dead);
    // Enough live processes that the shared counts cannot tell that it has ended.
    const crowd = Array.from({ length: 16_384 }, () => spawn(waitsForEver, undefined, { placement: 0 }));
    const finish = await blockWith(await roomOn(0));
    kill(dead);
    await outlastGrace(crowd[0]);
    await finish();
  });

  it("for a linked start that failed", async () => {
    using heard = listen("process.exit");
    const [bystander, gate] = [await roomOn(0), sharedWords()];
    const starter = Task.async(blocksWhileStarting, gate, { placement: 0 });
    expect(await heard.next()).toMatchObject({ label: "FailsToStart" });
    await outlastGrace(bystander);
    setWord(gate, 1);
    expect(await starter).toBe("start_failed");
  });
});

describe("a blocked scheduler is replaced", () => {
  it.each(["spin", "spinInChild"])(
    "to stop the process that blocks it, or one that is linked to that (%s)",
    async (how) => {
      const [room, neighbour, words] = [await roomOn(0), await roomOn(0), sharedWords()];
      const ends = [exited(room), exited(neighbour)];
      cast(room, how, words);
      await whenSet(words);
      kill(room);
      expect(await Promise.all(ends)).toEqual(["killed", "scheduler_down"]);
    },
  );
});
