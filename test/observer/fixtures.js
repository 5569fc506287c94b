import { defineServer, defineTask } from "hornbeam";
import { listProcesses } from "hornbeam/observer";
import { child, Supervisor } from "hornbeam/supervisor";

const url = import.meta.url;

export const Vault = defineServer(url, "Vault", {
  init: (secret) => ({ secret }),
  calls: { ping: () => "pong" },
  casts: {
    fail({ secret }, message) {
      throw Object.assign(new Error(message, { cause: new RangeError("the root cause") }), { secret });
    },
  },
  info() {},
});

/** Computes for `ms` in each call. */
export const Cruncher = defineServer(url, "Cruncher", {
  init() {},
  calls: {
    crunch(_state, ms) {
      for (const end = performance.now() + ms; performance.now() < end; );
    },
  },
});

/** Counts itself in word 0, and blocks its thread until word 1 is set. */
export const blocks = defineTask(url, "blocks", (words) => {
  Atomics.add(words, 0, 1);
  Atomics.notify(words, 0);
  Atomics.wait(words, 1, 0);
});

/** Blocks both task threads that `blocks` may use, and gives those tasks and a third that must wait. */
export async function fillTaskThreads(start, words) {
  const running = [];
  for (let begun = 0; begun < 2; begun++) {
    running.push(start(blocks, words));
    await Atomics.waitAsync(words, 0, begun).value;
  }
  return { running, queued: start(blocks, words) };
}

export const lists = defineTask(url, "lists", (options) => listProcesses(options));

export const startsTree = defineTask(url, "startsTree", (name) =>
  Supervisor.start([child(Vault, "")], { name }),
);
