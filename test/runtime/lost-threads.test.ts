import { configure, exited, kill, onEvent, spawn, stats, Task } from "hornbeam";
import { TaskSupervisor } from "hornbeam/supervisor";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { channel, listen, setWord, sharedWords, useRuntime, whenSet } from "../support/runtime.ts";
import { act, double } from "./fixtures.js";
import {
  awaitsEnd,
  killsAndSpins,
  killsOnceSpinning,
  killsOnUnstarted,
  killsThenReuses,
  outlivesLoss,
  overfillsAndSpins,
  speaksAndSpins,
  spinsWhileStarting,
} from "./loss-fixtures.js";

const DEDICATED = { placement: "dedicated" };

const processCount = async () => (await stats()).processes;

/** Starts a task, and kills it once it has set `words[0]`. */
async function killOnceBegun(work, input, words, placement = "dedicated") {
  const task = Task.async(work, input, { placement });
  await whenSet(words);
  await task.shutdown("brutal_kill");
}

/** Once `words[0]` is set, sets `words[1]` and holds this thread until `words[2]` is. */
async function holdWhenAsked(words) {
  await whenSet(words);
  setWord(words, 1);
  expect(Atomics.wait(words, 2, 0, 30_000)).not.toBe("timed-out");
}

describe("a thread that is lost", () => {
  useRuntime({ killGrace: 20 });

  it.each([0, "dedicated"])(
    "leaves no mark on its successor by running on: placement %s",
    async (placement) => {
      let words;
      // The host is held for a moment, in which a thread that has missed its termination can finish its task.
      const letFinish = () => setWord(words, 1) ?? Atomics.wait(words, 2, 0, 20);
      onTestFinished(onEvent("thread.stop", letFinish));
      for (let round = 0; round < 10; round++) {
        words = sharedWords();
        await killOnceBegun(outlivesLoss, words, words, placement);
        const begun = sharedWords();
        const next = Task.async(act, { does: "hang", words: begun }, { placement });
        await whenSet(begun);
        expect(await processCount()).toBe(1);
        await next.shutdown("brutal_kill");
      }
    },
  );

  it("in the middle of a start leaves no process counted, and no dedicated thread claimed", async () => {
    using heard = listen("thread.stop");
    for (const placement of ["main", 0, "dedicated"]) {
      const words = sharedWords();
      await killOnceBegun(spinsWhileStarting, { words, placement }, words);
    }
    expect(await processCount()).toBe(0);
    const reasons = (await heard.take(4)).map(({ reason }) => reason);
    expect(reasons).toEqual(["scheduler_down", "scheduler_down", "scheduler_down", "idle"]);
  });

  it("leaves no task waiting for a supervisor that has refused it", async () => {
    await TaskSupervisor.start({ name: "tasks", maxChildren: 0 });
    const words = sharedWords();
    await killOnceBegun(overfillsAndSpins, words, words);
    await vi.waitFor(async () => expect(await processCount()).toBe(1), 20_000);
  });

  it("is known to be lost by a thread that its last frames start", async () => {
    const [words, ready, answers] = [sharedWords(), sharedWords(), channel()];
    const pid = spawn(speaksAndSpins, words, DEDICATED);
    const killer = Task.async(killsOnceSpinning, { words, pid, ready }, { placement: 0 });
    const ask = ({ label }) =>
      label === "lastWord" && answers.put(Task.async(awaitsEnd, pid, { placement: 1 }));
    onTestFinished(onEvent("process.spawn", ask));
    await whenSet(ready);
    await holdWhenAsked(words);
    expect(await answers.next()).toMatch(/^(killed|noproc)$/);
    await killer;
  });
});

describe("a kill of code that holds its thread", () => {
  useRuntime({ killGrace: 20 });

  it.each(["held", "lost"])("is seen through though its sender's thread is %s", async (fate) => {
    const [spinning, words] = [sharedWords(), sharedWords()];
    const target = Task.async(act, { does: "spin", words: spinning }, { placement: 0 });
    await whenSet(spinning);
    const end = exited(target.pid);
    const killer = Task.async(killsAndSpins, { words, pid: target.pid }, DEDICATED);
    await whenSet(words);
    if (fate === "lost") kill(killer.pid);
    expect(await end).toBe("killed");
    await killer.shutdown("brutal_kill");
  });

  it.each([
    ["has let go", killsThenReuses],
    ["was yet to be started", killsOnUnstarted],
  ])("harms no other process when the host is late, and the thread %s", async (_how, work) => {
    configure({ killGrace: 1000 });
    const words = sharedWords();
    const outcome = Task.async(work, words, { placement: 0 }).yield(Infinity);
    await holdWhenAsked(words);
    expect(await outcome).toEqual({ ok: true, value: "unharmed" });
    expect(await Task.async(double, 1, { placement: 1 })).toBe(2);
  });
});
