import { exited, kill, processInfo, send, sendAfter, sendEvery, spawn, TIMEOUT, whereis } from "hornbeam";
import { expect, it } from "vitest";
import { actor, inbox, onEveryLayout, thrownBy } from "../support/runtime.ts";
import { counts, crashes, idle, returns, selects } from "./fixtures.js";

async function trapper(placement) {
  const process = actor(placement);
  await process.ask("trap", true);
  return process;
}

async function deadPid() {
  const pid = spawn(returns, undefined, { placement: 1 });
  await exited(pid);
  return pid;
}

onEveryLayout("signals", () => {
  it("a sender's last messages come before its EXIT and its DOWN", async () => {
    const parent = await trapper(0);
    for (const relation of ["link", "monitor"]) {
      await parent.ask("spawnWith", relation, counts, { to: parent.pid, count: 500 }, { placement: 1 });
      for (let n = 0; n < 500; n++) expect((await parent.next()).n).toBe(n);
      expect(await parent.next()).toMatchObject({
        type: relation === "link" ? "EXIT" : "DOWN",
        reason: "normal",
      });
    }
  });

  it("a message sent after a fatal signal is never handled", async () => {
    const [sender, target] = [actor(0), actor(1)];
    const box = inbox();
    const end = exited(target.pid);
    await target.ask("nothing");
    await sender.ask(
      "all",
      ["sendExit", target.pid, "boom"],
      ["send", target.pid, { op: "send", args: [box.pid, "late"] }],
    );
    expect(await end).toBe("boom");
    send(box.pid, "marker");
    expect(await box.next()).toBe("marker");
  });

  it("one unlink by either side undoes any number of links, and a self-link does nothing", async () => {
    const [a, b] = [await trapper(0), actor(1)];
    await a.ask("all", ["link", b.pid], ["link", b.pid], ["link", a.pid]);
    expect((await processInfo(a.pid)).links).toEqual([b.pid]);
    expect((await processInfo(b.pid)).links).toEqual([a.pid]);
    await b.ask("unlink", a.pid);
    b.tell("exit", "boom");
    await exited(b.pid);
    expect(await a.unseen()).toEqual([]);
  });

  it("a link that crosses an unlink leaves both sides agreeing", async () => {
    const [a, b] = [actor(0), actor(1)];
    for (let round = 0; round < 300; round++) {
      await Promise.all([a.ask("all", ["link", b.pid], ["unlink", b.pid]), b.ask("link", a.pid)]);
      const [ofA, ofB] = [await processInfo(a.pid), await processInfo(b.pid)];
      expect(ofA.links.length).toBe(ofB.links.length);
    }
  });

  it("a signal ends a non-trapper with the same reason, and a trapper gets an EXIT", async () => {
    const [sender, plain, trapping] = [actor(0), actor(1), await trapper(1)];
    const end = exited(plain.pid);
    await sender.ask(
      "all",
      ["sendExit", plain.pid, { code: 7 }],
      ["send", trapping.pid, "first"],
      ["sendExit", trapping.pid, "boom"],
    );
    expect(await end).toEqual({ code: 7 });
    expect([await trapping.next(), await trapping.next()]).toEqual([
      "first",
      { type: "EXIT", from: sender.pid, reason: "boom" },
    ]);
  });

  it("a normal signal is ignored unless sent to oneself, and a shutdown signal is fatal", async () => {
    const [a, b] = [actor(0), actor(1)];
    const ends = Promise.all([exited(a.pid), exited(b.pid)]);
    await a.ask("sendExit", b.pid, "normal");
    expect(await b.unseen()).toEqual([]);
    a.tell("all", ["sendExit", b.pid, "shutdown"], ["sendExit", a.pid, "normal"]);
    expect(await ends).toEqual(["normal", "shutdown"]);
  });

  it("a sent kill cannot be trapped, but kill over a link can", async () => {
    const [a, b, c] = [await trapper(0), await trapper(1), actor(1)];
    await a.ask("link", c.pid);
    c.tell("exit", "kill");
    expect(await a.next()).toEqual({ type: "EXIT", from: c.pid, reason: "kill" });
    const ends = Promise.all([exited(a.pid), exited(b.pid)]);
    await a.ask("sendExit", b.pid, "kill");
    kill(a.pid);
    expect(await ends).toEqual(["killed", "killed"]);
  });

  it("an EXIT that is already queued outlasts the unlink", async () => {
    const a = await trapper(0);
    const dead = spawn(returns, undefined, { placement: 0 });
    await exited(dead);
    await a.ask("all", ["link", dead], ["unlink", dead]);
    expect(await a.unseen()).toEqual([{ type: "EXIT", from: dead, reason: "noproc" }]);
  });

  it("linking to a dead pid is an exit signal noproc from it", async () => {
    const [dead, plain, trapping] = [await deadPid(), actor(0), await trapper(0)];
    const end = exited(plain.pid);
    plain.tell("link", dead);
    await trapping.ask("link", dead);
    expect(await end).toBe("noproc");
    expect(await trapping.next()).toEqual({ type: "EXIT", from: dead, reason: "noproc" });
  });

  it("monitors stack, and a dead or unknown target gives noproc", async () => {
    const [a, b] = [actor(0), actor(1, { name: "b" })];
    const refs = await a.ask("all", ["monitor", b.pid], ["monitor", "b"]);
    b.tell("exit", "boom");
    for (const ref of refs) expect(await a.next()).toEqual({ type: "DOWN", ref, pid: b.pid, reason: "boom" });
    for (const target of [b.pid, "b"]) {
      const ref = await a.ask("monitor", target);
      expect(await a.next()).toEqual({ type: "DOWN", ref, pid: target, reason: "noproc" });
    }
  });

  it("demonitor stops a future DOWN, and only flush removes a queued one", async () => {
    const box = inbox();
    const target = spawn(idle, undefined, { placement: 1 });
    spawn(async (self) => {
      const [stopped, kept, flushed, last] = [1, 2, 3, 4].map(() => self.monitor(target));
      self.demonitor(stopped);
      kill(target);
      await self.receive({ match: ({ ref }) => ref === last });
      self.demonitor(kept);
      self.demonitor(flushed, { flush: true });
      send(box.pid, [(await self.receive()).ref === kept, (await self.receive({ timeout: 0 })) === TIMEOUT]);
    });
    expect(await box.next()).toEqual([true, true]);
  });

  it("a name is free before anyone hears of its holder's end", async () => {
    for (let round = 0; round < 200; round++) {
      await exited(spawn(returns, undefined, { name: "reused", placement: round % 2 }));
      expect(whereis("reused")).toBeUndefined();
    }
  });

  it("sending to a dead pid is silent, and to an unknown name throws", async () => {
    expect(send(await deadPid(), "anyone?")).toBeUndefined();
    expect(thrownBy(() => send("nobody", 1))).toMatchObject({
      code: "noproc",
      message: expect.stringContaining('"nobody"'),
    });
  });

  it("a timer ends with its pid, and finds a name when it fires", async () => {
    const target = spawn(idle, undefined, { placement: 1 });
    const timers = [sendAfter(target, 1, 60_000), sendEvery(target, 1, 60_000)];
    const end = exited(target);
    kill(target);
    await end;
    expect(timers.map((timer) => timer.cancel())).toEqual([false, false]);

    sendAfter("nobody", "lost", 0);
    sendAfter("latecomer", "found", 1);
    expect(await actor(1, { name: "latecomer" }).next()).toBe("found");
  });

  it("cancel gives the time left, then false, and retracts nothing", async () => {
    const box = inbox();
    const far = sendAfter(box.pid, "never", 2 ** 32);
    const soon = sendAfter(box.pid, "soon", 5);
    expect(await box.next()).toBe("soon");
    expect(soon.cancel()).toBe(false);
    expect(far.cancel()).toBeGreaterThan(2 ** 31);
    expect(far.cancel()).toBe(false);
  });

  it("returning is normal, a throw is the reason, and no early death is missed", async () => {
    const parent = await trapper(0);
    const pid = await parent.ask("spawnWith", "link", crashes, new RangeError("early"), { placement: 1 });
    expect(await parent.next()).toEqual({ type: "EXIT", from: pid, reason: new RangeError("early") });
    await parent.ask("spawnWith", "monitor", returns, undefined, { placement: 1 });
    expect(await parent.next()).toMatchObject({ type: "DOWN", reason: "normal" });
  });

  it('throwing "normal" is still a crash', async () => {
    const parent = actor(0);
    const end = exited(parent.pid);
    parent.tell("spawnWith", "link", crashes, "normal", { placement: 1 });
    expect(await end).toBe("normal");
  });

  it("a selective receive takes the oldest match and leaves the rest in order", async () => {
    const box = inbox();
    const plan = [{ kind: "b" }, { kind: "z", timeout: 0 }, { kind: "b" }, {}, {}, { timeout: 1 }];
    const pid = spawn(selects, { to: box.pid, plan }, { placement: 1 });
    const [a1, b1, a2, b2] = ["a", "b", "a", "b"].map((kind, n) => ({ kind, n }));
    for (const message of [a1, b1, a2, b2, "go"]) send(pid, message);
    expect(await box.take(6)).toEqual([b1, String(TIMEOUT), b2, a1, a2, String(TIMEOUT)]);
  });
});
