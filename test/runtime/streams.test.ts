import { Readable } from "node:stream";
import fc from "fast-check";
import { asyncStream, configure, kill, run, send, shutdown, stats, Task, transfer } from "hornbeam";
import { describe, expect, it, vi } from "vitest";
import {
  channel,
  inbox,
  logs,
  onEveryLayout,
  rejectionOf,
  setWord,
  sharedWords,
  useRuntime,
} from "../support/runtime.ts";
import {
  act,
  double,
  gauge,
  identity,
  meets,
  mutate,
  namesItself,
  straggle,
  sumOfDoubles,
} from "./fixtures.js";

const range = (count) => [...Array(count).keys()];

async function collect(iterable) {
  const all = [];
  for await (const item of iterable) all.push(item);
  return all;
}

/** An endless source that records how far it was pulled, and whether it was closed. */
function endless(make = (n) => n) {
  const source = {
    pulled: 0,
    closed: false,
    *[Symbol.iterator]() {
      try {
        for (;;) yield make(source.pulled++);
      } finally {
        source.closed = true;
      }
    },
  };
  return source;
}

onEveryLayout("asyncStream", () => {
  it("gives every outcome once, in order, for any mix of options and failures", () =>
    fc.assert(
      fc.asyncProperty(
        fc.array(fc.constantFrom("return", "return", "return", "throw", "exit"), {
          maxLength: 400,
          size: "max",
        }),
        fc.record({
          maxConcurrency: fc.integer({ min: 1, max: 9 }),
          window: fc.integer({ min: 1, max: 300 }),
          ordered: fc.boolean(),
        }),
        async (plan, options) => {
          const inputs = plan.map((does, value) => ({ does, value }));
          const outcomes = await asyncStream(inputs, act, options).toArray();
          if (!options.ordered) outcomes.sort((a, b) => a.index - b.index);
          expect(outcomes).toEqual(
            inputs.map((input, index) =>
              input.does === "return"
                ? { ok: true, value: index, index }
                : { ok: false, kind: input.does === "throw" ? "error" : "exit", reason: index, input, index },
            ),
          );
        },
      ),
      { seed: 1, numRuns: 60 },
    ));

  it("carries 100,000 inputs, and can be run from a task", async () => {
    expect(await Task.async(sumOfDoubles, 100_000, { placement: 0 })).toBe(9_999_900_000);
    expect([(await stats()).processes, logs]).toEqual([0, []]);
  });

  it("runs nothing until consumed, and everything again each time", async () => {
    const work = vi.fn((n) => n);
    const stream = asyncStream([1, 2], work);
    stream[Symbol.asyncIterator]();
    await stats();
    expect(work).not.toHaveBeenCalled();
    expect([await collect(stream.values()), await collect(stream.values())]).toEqual([
      [1, 2],
      [1, 2],
    ]);
    expect(work).toHaveBeenCalledTimes(4);
  });

  it("fills every slot, and no more than maxConcurrency", async () => {
    const box = inbox();
    const inputs = range(5).map((value) => ({ does: "await", value, tell: box.pid }));
    const values = collect(asyncStream(inputs, act, { maxConcurrency: 5, ordered: false }).values());
    const started = (await box.take(5)).sort((a, b) => b.started - a.started);
    for (const { pid } of started) {
      send(pid, "go");
      await box.next();
    }
    expect((await values).toSorted()).toEqual(range(5));
    const seen = await collect(
      asyncStream(Array(2000).fill(sharedWords()), gauge, { maxConcurrency: 3 }).values(),
    );
    expect(Math.max(...seen)).toBeLessThanOrEqual(3);
  });

  it("pulls no further than the window past what was delivered", async () => {
    const source = endless();
    let delivered = 0;
    for await (const _ of asyncStream(source, double, { window: 50 })) {
      expect(source.pulled - ++delivered).toBeLessThanOrEqual(50);
      if (delivered === 2000) break;
    }
    expect(source.closed).toBe(true);
  });

  it("gives unordered outcomes as they come", async () => {
    const box = inbox();
    const stream = asyncStream([{ does: "await", value: "slow", tell: box.pid }, { value: "quick" }], act, {
      ordered: false,
      maxConcurrency: 2,
    });
    const values = stream.values()[Symbol.asyncIterator]();
    expect((await values.next()).value).toBe("quick");
    send((await box.next()).pid, "go");
    expect(await Promise.all([values.next(), values.next()])).toEqual([
      { done: false, value: "slow" },
      { done: true, value: undefined },
    ]);
  });

  it("ends a task that overruns, and emits the timeout with its input", async () => {
    const box = inbox();
    const inputs = [{ does: "hang", value: 0, tell: box.pid }, { value: 1 }];
    expect(await asyncStream(inputs, act, { timeout: 300, maxConcurrency: 1 }).toArray()).toEqual([
      { ok: false, kind: "timeout", reason: "timeout", input: inputs[0], index: 0 },
      { ok: true, value: 1, index: 1 },
    ]);
    expect((await box.take(2))[1]).toEqual({ ended: 0, reason: "timeout" });
  });

  it("counts an overrun as a timeout even when nothing could interrupt it", async () => {
    const outcomes = await asyncStream([20], (ms) => Atomics.wait(sharedWords(), 0, 0, ms), {
      timeout: 5,
    }).toArray();
    expect(outcomes).toMatchObject([{ kind: "timeout" }]);
  });

  it("blames no quick task for the time that a slow one took", async () => {
    const work = async (n) => void (n === 50 && Atomics.wait(sharedWords(), 0, 0, 150));
    const outcomes = await asyncStream(range(100), work, { timeout: 100, maxConcurrency: 8 }).toArray();
    expect(outcomes.filter(({ ok }) => !ok)).toMatchObject([{ kind: "timeout", index: 50 }]);
  });

  it("retries a task that timed out only once it has ended", async () => {
    const options = { timeout: 200, retry: { attempts: 2 }, maxConcurrency: 1 };
    expect(await asyncStream([sharedWords()], namesItself, options).toArray()).toMatchObject([
      { value: "second" },
    ]);
  });

  it("a stray error or a kill fails one input only", async () => {
    const box = inbox();
    box.next().then(({ pid }) => kill(pid));
    const inputs = [
      { does: "stray timer" },
      { does: "hang", tell: box.pid },
      { does: "return function" },
      { f() {} },
      { value: 1 },
    ];
    expect(await asyncStream(inputs, act).toArray()).toMatchObject([
      { kind: "error", reason: new Error("stray") },
      { kind: "exit", reason: "killed" },
      { kind: "error", reason: { code: "not_copyable" } },
      { kind: "error", reason: { code: "not_copyable" } },
      { ok: true },
    ]);
  });

  it("with link, a crash ends the owner unless it traps exits", async () => {
    const consume = (trap) =>
      run((self) => {
        self.trapExit = trap;
        return asyncStream([{ does: "throw", value: "boom" }], act, { link: self }).toArray();
      });
    expect(await rejectionOf(consume(false))).toMatchObject({ code: "exit", reason: "boom" });
    expect(await consume(true)).toMatchObject([{ kind: "error", reason: "boom" }]);
    expect(logs).toEqual([]);
  });

  it("values() throws the first failure after the values before it", async () => {
    const seen = [];
    const consume = async () => {
      for await (const value of asyncStream(
        [{ value: 1 }, { does: "throw", value: "boom" }, { value: 3 }],
        act,
      ).values())
        seen.push(value);
    };
    expect([await rejectionOf(consume()), seen]).toEqual(["boom", [1]]);
  });

  const endings = {
    break: async (stream, ready) => {
      const iterator = stream()[Symbol.asyncIterator]();
      const pending = iterator.next();
      await ready;
      await iterator.return();
      expect((await pending).done).toBe(true);
    },
    abort: async (stream, ready) => {
      const controller = new AbortController();
      ready.then(() => controller.abort("enough"));
      expect(await rejectionOf(stream({ signal: controller.signal }).toArray())).toBe("enough");
    },
    "a failure with onFailure: throw": async (stream, ready) => {
      ready.then(([{ pid }]) => kill(pid));
      expect(await rejectionOf(stream({ onFailure: "throw" }).toArray())).toMatchObject({
        code: "exit",
        reason: "killed",
      });
    },
    "its linked owner's death": async (stream, ready) => {
      const ended = channel();
      const owner = run((self) => {
        ready.then(() => kill(self.pid));
        return stream({ link: self }).toArray().finally(ended.put);
      });
      await Promise.all([rejectionOf(owner), ended.next()]);
    },
  };
  it.each(Object.keys(endings))("ends its tasks and closes its source on %s", async (ending) => {
    const box = inbox();
    const source = endless((value) => ({ does: "trap", tell: box.pid, padding: value }));
    await endings[ending](
      (options) => asyncStream(source, act, { maxConcurrency: 3, ...options }),
      box.take(3),
    );
    expect(source.closed).toBe(true);
    expect((await stats()).processes).toBe(1);
    expect(logs).toEqual([]);
  });

  it("ends its tasks when its source or onProgress throws", async () => {
    const box = inbox();
    async function* failing() {
      yield { does: "hang", value: 1, tell: box.pid };
      await box.next();
      throw new Error("source");
    }
    await expect(asyncStream(failing(), act, { maxConcurrency: 2 }).toArray()).rejects.toThrow("source");
    expect(await box.next()).toEqual({ ended: 1, reason: "shutdown" });
    const onProgress = () => JSON.parse("{");
    await expect(asyncStream(endless(), double, { onProgress }).toArray()).rejects.toThrow(SyntaxError);
  });

  it("takes inputs from an async source as they come, and closes one that has stalled", async () => {
    const source = new Readable({ objectMode: true, read() {} });
    source.push(1);
    for await (const value of asyncStream(source, double).values()) {
      if (value === 8) break;
      source.push(value);
    }
    expect(source.destroyed).toBe(true);
  });

  it("rejects when the runtime shuts down", async () => {
    const box = inbox();
    const result = rejectionOf(
      asyncStream(
        endless(() => ({ does: "hang", tell: box.pid })),
        act,
      ).toArray(),
    );
    await box.next();
    await shutdown();
    expect(await result).toMatchObject({ code: "exit", reason: "shutdown" });
  });

  it("retries up to its attempts, pausing between them, and reports progress once for each input", async () => {
    const progress = [];
    const attempt = (attempts) =>
      asyncStream([{ does: "fail twice", value: "ok", words: sharedWords() }], act, {
        retry: { attempts, backoff: { min: 10, max: 15 } },
        onProgress: (counts) => progress.push(counts),
      }).toArray();
    expect(await attempt(2)).toMatchObject([{ kind: "error" }]);
    const start = performance.now();
    expect(await attempt(3)).toMatchObject([{ value: "ok" }]);
    expect(performance.now() - start).toBeGreaterThanOrEqual(25);
    expect(progress).toEqual([
      { done: 1, failed: 1, total: 1 },
      { done: 1, failed: 0, total: 1 },
    ]);
  });

  it("gives each task of a definition the input as it was when pulled", async () => {
    function* reusing() {
      const object = {};
      for (object.count = 0; object.count < 3000; object.count++) yield object;
    }
    expect(await collect(asyncStream(reusing(), mutate).values())).toEqual(range(3000).map((n) => n + 1));
    const bytes = new Uint8Array([1]);
    expect(await collect(asyncStream([transfer(bytes, [bytes.buffer])], identity).values())).toEqual([
      new Uint8Array([1]),
    ]);
    expect(bytes.length).toBe(0);
  });

  it("passes a plain function its inputs untouched", async () => {
    const inputs = [Promise.resolve(1), () => {}];
    const outcomes = await asyncStream(inputs, (input) => ({ input })).toArray();
    expect(outcomes.map(({ value }, n) => value.input === inputs[n])).toEqual([true, true]);
  });
});

describe("asyncStream on threads", () => {
  useRuntime({ killGrace: 200 });

  it("uses every scheduler", async () => {
    const threads = asyncStream(Array(8).fill(sharedWords()), meets, { maxConcurrency: 2 }).values();
    expect(new Set(await collect(threads)).size).toBe(2);
  });

  it.each([2, 4])(
    "never lets a long task hold back the inputs behind it, with %i at once",
    async (maxConcurrency) => {
      for (const slow of [0, 400, 700]) {
        const runs = sharedWords(1001);
        const inputs = range(1000).map((n) => ({ n, slow, runs }));
        expect(await collect(asyncStream(inputs, straggle, { maxConcurrency }).values())).toEqual(
          range(1000),
        );
        expect(new Set(runs.subarray(0, 1000))).toEqual(new Set([1]));
      }
    },
  );

  it("delivers the outcomes of a batch that a long task has interrupted", async () => {
    const words = sharedWords();
    const inputs = [...range(500).map((value) => ({ value })), { does: "block", words, value: 500 }];
    const seen = [];
    for await (const value of asyncStream(inputs, act, { maxConcurrency: 1 }).values()) {
      if (seen.push(value) === 500) setWord(words, 1);
    }
    expect(seen).toEqual(range(501));
  });

  it.each(["dedicated", "auto"])(
    "really stops a task that spins past its timeout, placed %s",
    async (placement) => {
      const words = sharedWords();
      const inputs = range(300).map((value) => (value === 100 ? { does: "spin", words } : { value }));
      const outcomes = await asyncStream(inputs, act, {
        placement,
        timeout: 500,
        maxConcurrency: 1,
      }).toArray();
      expect(outcomes.filter(({ ok }) => !ok)).toMatchObject([{ kind: "timeout", index: 100 }]);
      expect(outcomes).toHaveLength(300);
      await Task.async(double, 1, { placement: "dedicated" });
      const count = Atomics.load(words, 2);
      await stats();
      expect(Atomics.load(words, 2)).toBe(count);
    },
  );

  it("fails only the running input when its thread is lost", async () => {
    configure({ schedulers: 1 });
    const inputs = range(600).map((value) => (value === 300 ? { does: "quit thread" } : { value }));
    const outcomes = await asyncStream(inputs, act, { maxConcurrency: 2 }).toArray();
    expect(outcomes.filter(({ ok }) => !ok)).toMatchObject([
      { kind: "exit", reason: "scheduler_down", index: 300 },
    ]);
    expect(outcomes).toHaveLength(600);
  });
});
