import fc from "fast-check";
import { asyncStream, stats } from "hornbeam";
import { expect, it } from "vitest";
import { onEveryLayout, sharedWords } from "../support/runtime.ts";
import { inflates, measures, Word } from "./pipeline-fixtures.js";

const KB = 1000;

/** Waits until the count has stayed the same through several trips to every thread. */
async function settledCount(count) {
  for (let [last, same] = [-1, 0]; same < 20; last = count()) {
    await stats();
    same = count() === last ? same + 1 : 0;
  }
  return count();
}

onEveryLayout("a stream's windowBytes", () => {
  it.each([
    ["a definition", measures],
    ["a plain function", ({ table }) => table.length],
  ])("bounds the inputs that wait for %s", async (_, work) => {
    const table = new Uint8Array(100 * KB);
    let [pulled, done, most] = [0, 0, 0];
    function* inputs() {
      while (pulled < 500) {
        most = Math.max(most, ++pulled - done);
        yield { table };
      }
    }
    const options = { maxConcurrency: 2, windowBytes: 450 * KB, onProgress: () => done++ };
    expect(await asyncStream(inputs(), work, options).toArray()).toHaveLength(500);
    expect(most).toBeLessThanOrEqual(5);
  });

  it.each([true, false])(
    "bounds the outcomes that wait for a slow consumer, even if they grow suddenly (ordered: %s)",
    async (ordered) => {
      const [small, large] = [sharedWords(), sharedWords()];
      const inputs = Array.from({ length: 6000 }, (_, n) =>
        n < 5000 ? { words: small, bytes: 1 } : { words: large, bytes: 100 * KB },
      );
      let [taken, held] = [0, undefined];
      for await (const text of asyncStream(inputs, inflates, {
        maxConcurrency: 2,
        windowBytes: 1000 * KB,
        ordered,
      }).values()) {
        taken++;
        if (text.length > 1) held ??= await settledCount(() => Atomics.load(large, Word.Made));
      }
      expect([taken, small[Word.Made], large[Word.Made]]).toEqual([6000, 5000, 1000]);
      // Twice the window at worst: each worker may have begun its share just before the window filled.
      expect(held).toBeLessThanOrEqual(25);
    },
  );

  it("bounds a plain function's outcomes", async () => {
    let made = 0;
    const work = () => ({ n: made++, body: Buffer.alloc(100 * KB) });
    for await (const _ of asyncStream(Array(500).fill(0), work, {
      maxConcurrency: 2,
      windowBytes: 1000 * KB,
    })) {
      expect(await settledCount(() => made)).toBeLessThanOrEqual(12);
      break;
    }
  });

  it("lets every slot run, however large its input", async () => {
    const arrivals = [];
    const meet = () =>
      new Promise(
        (resolve) => arrivals.push(resolve) === 4 && arrivals.splice(0).forEach((each) => void each()),
      );
    expect(
      await asyncStream(Array(8).fill("large"), meet, { maxConcurrency: 4, windowBytes: 1 }).toArray(),
    ).toHaveLength(8);
  });

  it("runs each input once and finishes, for any sizes", () =>
    fc.assert(
      fc.asyncProperty(
        fc.array(fc.constantFrom(0, 0, 0, 0, 300, 20_000), { maxLength: 300, size: "max" }),
        fc.record({
          maxConcurrency: fc.integer({ min: 1, max: 4 }),
          windowBytes: fc.constantFrom(1, 2000, 50_000),
          ordered: fc.boolean(),
        }),
        async (sizes, options) => {
          const words = sharedWords();
          const outcomes = await asyncStream(
            sizes.map((bytes) => ({ words, bytes })),
            inflates,
            options,
          ).toArray();
          if (!options.ordered) outcomes.sort((a, b) => a.index - b.index);
          expect([outcomes.map(({ value }) => value.length), words[Word.Made]]).toEqual([
            sizes,
            sizes.length,
          ]);
        },
      ),
      { seed: 1, numRuns: 25 },
    ));
});
