import { EventEmitter, on } from "node:events";
import { PassThrough, Readable, Writable } from "node:stream";
import { pipeline } from "node:stream/promises";
import fc from "fast-check";
import { asyncStream, batches, kill, run, send, shutdown, stats, Task } from "hornbeam";
import { describe, expect, it } from "vitest";
import {
  channel,
  logs,
  onEveryLayout,
  rejectionOf,
  setWord,
  sharedWords,
  thrownBy,
  useRuntime,
} from "../support/runtime.ts";
import { double } from "./fixtures.js";
import {
  blocksAfterOne,
  counts,
  countsAsync,
  failsToClose,
  givesList,
  losesThread,
  reusesObject,
  Spoiled,
  Word,
  waitsAfterOne,
  yieldsBuffers,
} from "./pipeline-fixtures.js";

const range = (count) => [...Array(count).keys()];
const iteratorOf = (iterable) => iterable[Symbol.asyncIterator]();

async function collect(iterable, all = []) {
  for await (const value of iterable) all.push(value);
  return all;
}

async function expectNothingLeft() {
  expect([(await stats()).processes, logs]).toEqual([0, []]);
}

async function untilMade(words, count) {
  while (Atomics.load(words, Word.Made) < count) await stats();
  // Two more trips through every thread, in which a generator that had not paused would make far more.
  await stats();
  await stats();
}

onEveryLayout("Task.iterate", () => {
  describe.each([
    ["a generator", counts],
    ["an async generator", countsAsync],
  ])("over %s", (_, work) => {
    it("gives every value in order, whatever the window", () =>
      fc.assert(
        fc.asyncProperty(
          fc.nat(300),
          fc.integer({ min: 1, max: 40 }),
          fc.integer({ min: 1, max: 400 }),
          async (count, window, windowBytes) => {
            const words = sharedWords();
            expect(await collect(Task.iterate(work, { words, count }, { window, windowBytes }))).toEqual(
              range(count),
            );
            expect(words[Word.Closed]).toBe(1);
          },
        ),
        { seed: 1, numRuns: 15 },
      ));

    it("makes no more than its window ahead, in values or in bytes", async () => {
      for (const [options, bytes] of [
        [{ window: 8 }, 0],
        [{ windowBytes: 750_000 }, 100_000],
      ]) {
        const words = sharedWords();
        const values = iteratorOf(Task.iterate(work, { words, bytes }, options));
        await values.next();
        await untilMade(words, 8);
        expect(words[Word.Made]).toBe(8);
        await values.return();
      }
    });

    it.each(["break", "throw", "abort"])("has run its finally, and left nothing, after a %s", async (way) => {
      const [words, controller, error] = [sharedWords(), new AbortController(), new Error("enough")];
      const seen = [];
      const ended = await (async () => {
        for await (const n of Task.iterate(work, { words }, { signal: controller.signal })) {
          if (seen.push(n) < 3) continue;
          if (way === "break") break;
          if (way === "throw") throw error;
          controller.abort(error);
        }
      })().catch((thrown) => thrown);
      expect([ended, seen, words[Word.Closed]]).toEqual([way === "break" ? undefined : error, [0, 1, 2], 1]);
      await expectNothingLeft();
    });

    it("gives an error whole, after the values before it", async () => {
      const seen = [];
      const error = await rejectionOf(
        collect(Task.iterate(work, { words: sharedWords(), count: 50, fails: "throw" }), seen),
      );
      expect(error).toBeInstanceOf(Spoiled);
      expect([seen, error.line, error.cause]).toEqual([range(50), 50, "milk"]);
      await expectNothingLeft();
    });

    it("ends at a value that cannot be copied, and closes", async () => {
      const [words, seen] = [sharedWords(), []];
      const error = await rejectionOf(collect(Task.iterate(work, { words, count: 3, fails: "copy" }), seen));
      expect([seen, error.code, words[Word.Closed]]).toEqual([[0, 1, 2], "not_copyable", 1]);
    });

    it("is what Task.async says to use", async () => {
      expect((await rejectionOf(Task.async(work, { words: sharedWords() }))).message).toContain(
        "use Task.iterate(work, input)",
      );
    });
  });

  it("copies its input at the call and each value as it is yielded, and runs again for each iteration", async () => {
    const list = [1, 2];
    const values = Task.iterate(givesList, list);
    list.push(3);
    await expectNothingLeft();
    expect([await collect(values), await collect(values)]).toEqual([
      [1, 2],
      [1, 2],
    ]);
    expect(await collect(Task.iterate(reusesObject))).toEqual([{ n: 0 }, { n: 1 }, { n: 2 }]);
    expect(await collect(Task.iterate(yieldsBuffers))).toEqual([new Uint8Array([1, 2, 3]), 0]);
  });

  it("refuses what it cannot run, with the cause", async () => {
    expect(thrownBy(() => Task.iterate(counts, {}, { window: 0 })).message).toContain("window must be");
    expect(thrownBy(() => Task.iterate(counts, { f() {} })).message).toContain("input.f is a function");
    expect((await rejectionOf(collect(Task.iterate(double, 2)))).message).toContain(
      "returned 4, which is not iterable",
    );
  });

  it.each(["receive", "signal"])("closes a generator that waits on self's %s", async (on) => {
    const words = sharedWords();
    for await (const _ of Task.iterate(waitsAfterOne, { words, on }, { shutdown: Infinity })) break;
    expect(words[Word.Closed]).toBe(1);
    await expectNothingLeft();
  });

  it("gives up on a generator that is stuck in a step, after its shutdown", async () => {
    for await (const _ of Task.iterate(
      waitsAfterOne,
      { words: sharedWords(), on: "nothing" },
      { shutdown: 10 },
    ))
      break;
    await expectNothingLeft();
  });

  it("an abort rejects a next that is waiting", async () => {
    const [words, controller] = [sharedWords(), new AbortController()];
    const values = iteratorOf(
      Task.iterate(waitsAfterOne, { words, on: "receive" }, { signal: controller.signal }),
    );
    await values.next();
    const waiting = values.next();
    controller.abort("enough");
    expect([await rejectionOf(waiting), words[Word.Closed]]).toEqual(["enough", 1]);
  });

  it("a break throws what the generator's finally does", async () => {
    const values = iteratorOf(Task.iterate(failsToClose));
    await values.next();
    expect((await rejectionOf(values.return())).message).toBe("could not close");
  });

  it("is a process: it takes messages, and a kill or a shutdown ends the iteration with an error", async () => {
    const begin = async () => {
      const values = iteratorOf(Task.iterate(waitsAfterOne, { words: sharedWords(), on: "receive" }));
      return [(await values.next()).value, values];
    };
    let [pid, values] = await begin();
    send(pid, 2);
    expect(await collect(values)).toEqual([2]);
    [pid, values] = await begin();
    kill(pid);
    expect(await rejectionOf(values.next())).toMatchObject({ code: "exit", reason: "killed" });
    [pid, values] = await begin();
    await shutdown();
    expect(await rejectionOf(values.next())).toMatchObject({ code: "exit", reason: "shutdown" });
  });

  it("with a link, a break spares the owner, and the owner's crash closes the generator", async () => {
    const words = sharedWords();
    const error = await rejectionOf(
      run(async (self) => {
        for await (const _ of Task.iterate(counts, { words }, { link: self, shutdown: "brutal_kill" })) break;
        await iteratorOf(Task.iterate(counts, { words }, { link: self })).next();
        self.exit("own");
      }),
    );
    expect(error.reason).toBe("own");
    while (Atomics.load(words, Word.Closed) < 2) await stats();
  });

  it("a plain generator passes values by reference, each before it makes the next", async () => {
    const [log, value] = [[], new WeakMap()];
    function* makes() {
      for (const n of [1, 2]) {
        log.push(`made ${n}`);
        yield value;
      }
    }
    for await (const each of Task.iterate(makes)) log.push(each === value);
    expect(log).toEqual(["made 1", true, "made 2", true]);
  });

  it("feeds batches, asyncStream, Node's streams and web streams, and is closed through them", async () => {
    const words = sharedWords();
    const doubled = (count) =>
      batches(asyncStream(Task.iterate(counts, { words, count }), double).values(), { size: 2 });
    expect(await Readable.from(doubled(5)).toArray()).toEqual([[0, 2], [4, 6], [8]]);
    const reader = ReadableStream.from(doubled(Infinity)).getReader();
    expect((await reader.read()).value).toEqual([0, 2]);
    await reader.cancel();
    const full = new Writable({
      objectMode: true,
      write: (_batch, _encoding, done) => done(new Error("full")),
    });
    expect((await rejectionOf(pipeline(Readable.from(doubled(Infinity)), full))).message).toBe("full");
    while (Atomics.load(words, Word.Closed) < 3 || (await stats()).processes > 0) await stats();
  });
});

describe("a break while the source has gone quiet", () => {
  useRuntime({ schedulers: 0 });

  /** Each gives a source with one value in it, and a way to tell whether it has been closed. */
  const sources = {
    "events.on": () => {
      const emitter = new EventEmitter();
      const source = on(emitter, "value");
      emitter.emit("value", 1);
      return [source, () => emitter.listenerCount("value") === 0];
    },
    "a Readable": () => {
      const source = new PassThrough();
      source.write("value");
      return [source, () => source.destroyed];
    },
    "a web stream": () => {
      let isCancelled = false;
      const source = new ReadableStream({
        start: (controller) => controller.enqueue(1),
        cancel: () => {
          isCancelled = true;
        },
      });
      return [source, () => isCancelled && !source.locked];
    },
    "a generator task": () => {
      let isClosed = false;
      const source = Task.iterate(async function* (_, self) {
        try {
          yield 1;
          await self.sleep(60_000);
        } finally {
          isClosed = true;
        }
      });
      return [source, () => isClosed];
    },
  };
  const consumers = {
    "Task.iterate": (source) => Task.iterate(() => source, undefined, { shutdown: 60_000 }),
    asyncStream: (source) => asyncStream(source, (value) => value),
    batches: (source) => batches(source, { size: 2, timeout: 1 }),
  };

  it.each(
    Object.keys(sources).flatMap((source) => Object.keys(consumers).map((through) => [source, through])),
  )("closes %s, read through %s", async (name, through) => {
    const [source, isClosed] = sources[name]();
    for await (const _ of consumers[through](source)) {
      await new Promise(setImmediate);
      break;
    }
    expect(isClosed()).toBe(true);
    await expectNothingLeft();
  });
});

describe("Task.iterate on other threads", () => {
  useRuntime();

  it.each(["auto", 0, "dedicated"])(
    "gives a quick value while the next is being computed, at placement %s",
    async (placement) => {
      const words = sharedWords();
      const values = iteratorOf(Task.iterate(blocksAfterOne, words, { placement }));
      expect((await values.next()).value).toBe("quick");
      setWord(words, Word.Gate);
      expect(await collect(values)).toEqual(["slow"]);
    },
  );

  it("a break stops a step that computes for ever", async () => {
    for await (const _ of Task.iterate(blocksAfterOne, sharedWords(), { shutdown: 10 })) break;
    expect((await stats()).processes).toBe(0);
  });

  it("a lost thread ends the iteration with an error, after its values", async () => {
    const seen = [];
    expect((await rejectionOf(collect(Task.iterate(losesThread), seen))).code).toBe("exit");
    expect(seen).toEqual([1, 2]);
  });
});

describe("batches", () => {
  useRuntime({ schedulers: 0 });

  /** An async source that the test feeds. */
  function fed() {
    const steps = channel();
    const source = {
      closed: false,
      pulls: 0,
      put: (value) => steps.put({ value }),
      end: () => steps.put({ done: true }),
    };
    source[Symbol.asyncIterator] = () => ({
      next: () => ++source.pulls && steps.next(),
      return: async () => {
        source.closed = true;
      },
    });
    return source;
  }

  it("gives every value once, in full batches and then the rest", () =>
    fc.assert(
      fc.asyncProperty(
        fc.array(fc.option(fc.nat(), { nil: undefined })),
        fc.integer({ min: 1, max: 7 }),
        async (list, size) => {
          const expected = range(Math.ceil(list.length / size)).map((n) =>
            list.slice(n * size, (n + 1) * size),
          );
          expect(await collect(batches(list, { size }))).toEqual(expected);
          expect(
            await collect(batches(Readable.from(list.map((n) => [n])), { size, timeout: 60_000 })),
          ).toEqual(expected.map((batch) => batch.map((n) => [n])));
        },
      ),
      { seed: 1, numRuns: 50 },
    ));

  it("sends a batch at its timeout, and keeps the value that it was waiting for", async () => {
    const source = fed();
    const groups = iteratorOf(batches(source, { size: 3, timeout: 5 }));
    source.put(1);
    expect((await groups.next()).value).toEqual([1]);
    source.put(2);
    source.end();
    expect(await collect(groups)).toEqual([[2]]);
  });

  it("keeps its timeout with a source that never waits", async () => {
    function* slow() {
      for (let n = 0; n < 4; n++) {
        for (const end = performance.now() + 3; performance.now() < end; );
        yield n;
      }
    }
    expect(await collect(batches(slow(), { size: 100, timeout: 2 }))).toEqual([
      [0, 1],
      [2, 3],
    ]);
  });

  it("gives the values before an error first", async () => {
    async function* fails() {
      yield* [1, 2, 3];
      throw new Error("broken");
    }
    const seen = [];
    expect((await rejectionOf(collect(batches(fails(), { size: 2 }), seen))).message).toBe("broken");
    expect(seen).toEqual([[1, 2], [3]]);
  });

  it("pulls only for the batch that is asked for, and closes its source even while that waits", async () => {
    const source = fed();
    for (const n of [1, 2, 3]) source.put(n);
    const groups = iteratorOf(batches(source, { size: 2 }));
    await groups.next();
    await stats();
    expect(source.pulls).toBe(2);
    const waiting = groups.next();
    await groups.return();
    expect([(await waiting).done, source.closed]).toEqual([true, true]);
  });

  it("a shutdown of the runtime sends the batch that was waiting", async () => {
    const source = fed();
    source.put(1);
    const waiting = iteratorOf(batches(source, { size: 2, timeout: 600_000 })).next();
    await stats();
    await shutdown();
    expect((await waiting).value).toEqual([1]);
  });

  it("refuses bad arguments at the call", () => {
    expect(thrownBy(() => batches(5, { size: 1 })).message).toContain("source must be");
    expect(thrownBy(() => batches([])).message).toContain("size must be");
  });
});
