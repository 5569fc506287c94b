import { configure, onEvent, Task } from "hornbeam";
import { Pool } from "hornbeam/supervisor";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { sharedWords, useRuntime, whenSet } from "../support/runtime.ts";
import { churnsPool } from "./fixtures.js";

describe("a pool across threads", () => {
  useRuntime();

  it.each(["dedicated", 1])(
    "frees all that a caller held when thread %s is ended in mid-admission",
    async (placement) => {
      configure({ logger: false, killGrace: 20 });
      await Pool.start({ name: "pool", limit: 3, queue: 50, placement: 0 });
      // Holding the host just after the loss gives a thread that missed its termination time to be admitted again.
      onTestFinished(onEvent("thread.stop", () => Atomics.wait(sharedWords(), 0, 0, 20)));
      for (let round = 0; round < 8; round++) {
        const words = sharedWords();
        const churner = Task.async(churnsPool, words, { placement });
        await whenSet(words);
        await churner.shutdown("brutal_kill");
        // Its count of tries, in words[2], must have come to rest too.
        await vi.waitFor(() => {
          expect(Atomics.exchange(words, 2, 0)).toBe(0);
          expect(Pool.stats("pool")).toMatchObject({ usage: 0, queued: 0 });
        }, 20_000);
      }
    },
  );
});
