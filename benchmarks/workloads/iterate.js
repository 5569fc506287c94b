import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { defineTask, Task } from "hornbeam";
import { check, rate } from "../support/measure.js";

const VALUES = 1_000_000;

const counts = defineTask(import.meta.url, "counts", function* (count) {
  for (let n = 0; n < count; n++) yield n;
});

async function iterated() {
  let expected = 0;
  for await (const n of Task.iterate(counts, VALUES)) check(n, expected++);
  check(expected, VALUES);
}

/** The port has no back-pressure to pay for, and its listener needs no promise. */
async function posted() {
  const worker = new Worker(new URL("../support/port-counter.js", import.meta.url));
  await once(worker, "online");
  const count = VALUES / 5;
  try {
    return await rate(count, async () => {
      let expected = 0;
      worker.postMessage(count);
      await new Promise((resolve) =>
        worker.on("message", (n) => {
          check(n, expected++);
          if (expected === count) resolve();
        }),
      );
      worker.removeAllListeners("message");
    });
  } finally {
    await worker.terminate();
  }
}

export default [
  {
    name: "iterate",
    what: "Task.iterate over a generator of numbers on another thread, beside a port that is sent each one",
    unit: "/s",
    hornbeam: () => rate(VALUES, iterated),
    peers: { postMessage: posted },
  },
];
