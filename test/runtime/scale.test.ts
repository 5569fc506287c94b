import { asyncStream, kill, run, send, spawn, Task } from "hornbeam";
import { describe, expect, it } from "vitest";
import { start } from "../support/program.ts";
import { inbox, useRuntime } from "../support/runtime.ts";
import { double, echo, whichThread } from "./fixtures.js";

describe.each([16, 64])("with %i schedulers, however few the cores", (schedulers) => {
  useRuntime({ schedulers });
  const all = Array.from({ length: schedulers }, (_, id) => id);

  it("each is a thread, messages go round them in order, and a stream uses them", async () => {
    const tasks = all.map((placement) => Task.async(whichThread, undefined, { placement }));
    expect(new Set(await Task.awaitMany(tasks, Infinity)).size).toBe(schedulers);

    const end = inbox();
    const first = all.reduce((next, placement) => spawn(echo, next, { placement }), end.pid);
    const numbers = Array.from({ length: 500 }, (_, n) => n);
    for (const n of numbers) send(first, n);
    expect(await end.take(numbers.length)).toEqual(numbers);

    const outcomes = await asyncStream(numbers, double, { timeout: Infinity }).toArray();
    expect(outcomes.map(({ value }) => value)).toEqual(numbers.map((n) => n * 2));
  });
});

describe("a crowd of new processes", () => {
  useRuntime({ schedulers: 0 });

  it("begins one parent's children in order", async () => {
    const begun = Array.from({ length: 1000 }, () => []);
    await run(async (self) => {
      for (const log of begun) {
        spawn(() => {
          for (let n = 0; n < 5; n++) spawn(() => send(self.pid, log.push(n)));
        });
      }
      for (let n = 0; n < 5000; n++) await self.receive();
    });
    expect(new Set(begun.map(String))).toEqual(new Set(["0,1,2,3,4"]));
  });

  describe.each([10, 11])("when exits take every other slice, from step %i", (first) => {
    /** Each step outlasts a slice, and leaves an exit hook that outlasts the next. */
    async function slowSteps() {
      const hold = () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1.5);
      const victim = (self) => {
        self.onExit(hold);
        return self.receive();
      };
      const victims = Array.from({ length: 60 }, () => spawn(victim));
      await run(() => {});
      const steps = { taken: 0, take: () => hold() && kill(victims[steps.taken++]) };
      return steps;
    }

    it("a new process still begins", async () => {
      const steps = await slowSteps();
      let begunAt;
      await run(async (self) => {
        while (steps.taken < 60) {
          send(self.pid, "again");
          await self.receive();
          if (steps.taken === first) spawn(() => (begunAt = steps.taken));
          steps.take();
        }
      });
      expect(begunAt).toBeLessThan(30);
    });

    it("a receiver still runs", async () => {
      const steps = await slowSteps();
      await run(async (self) => {
        const step = () => {
          if (steps.taken === first) send(self.pid, "now");
          steps.take();
        };
        for (let n = 0; n < 60; n++) spawn(step);
        await self.receive();
        expect(steps.taken).toBeLessThan(30);
      });
    });
  });

  it("lets the event loop turn when slow ones follow quick ones", async () => {
    const gate = new Int32Array(new SharedArrayBuffer(4));
    let [inThisTurn, most] = [0, 0];
    const slow = () => {
      if (inThisTurn === 0) setImmediate(() => (inThisTurn = 0));
      most = Math.max(most, ++inThisTurn);
      Atomics.wait(gate, 0, 0, 1.1);
    };
    for (let round = 0; round < 30; round++) {
      for (let n = 0; n < 3000 + round; n++) spawn(() => {});
      for (let n = 0; n < 24; n++) spawn(slow);
      await run(() => {});
    }
    // Eight begin between two looks at the clock, and the count is reset up to a turn late.
    expect(most).toBeLessThanOrEqual(16);
  });

  it("is not starved by an endless chain of spawns", async () => {
    let waiting = 1000;
    await run(async (self) => {
      spawn(function chain() {
        if (waiting > 0) spawn(chain);
        else send(self.pid, "done");
      });
      for (let n = waiting; n > 0; n--) spawn(() => waiting--);
      await self.receive();
    });
    expect(waiting).toBe(0);
  });
});

it("copies messages where Node forbids generated code", async () => {
  const code = `import { run, send } from "hornbeam";
    await run(async (self) => {
      let sum = 0;
      for (let n = 0; n < 2000; n++) send(self.pid, { n });
      for (let n = 0; n < 2000; n++) sum += (await self.receive()).n;
      console.log(String(sum));
    });`;
  const args = ["--disallow-code-generation-from-strings", "--input-type=module", "--eval", code];
  expect(await start(process.execPath, args).result).toMatchObject({ code: 0, stdout: "1999000\n" });
});
