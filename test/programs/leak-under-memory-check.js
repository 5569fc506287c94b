// Leaks at a placement until checks.memory() fails, and prints each status that it gave on the way.
import { configure, defineTask, main, Task } from "hornbeam";
import { checks, Health } from "hornbeam/health";

const kept = [];
const grow = () => void kept.push(Array.from({ length: 50_000 }, (_, n) => ({ n, next: n + 1 })));

const leak = defineTask(import.meta.url, "leak", async (words, self) => {
  for (let steps = 0; Atomics.load(words, 0) >= 0; await self.sleep(1)) {
    for (; steps < Atomics.load(words, 0); steps++) grow();
    Atomics.store(words, 1, steps);
  }
});

const [where, limit] = process.argv.slice(2);
configure({ schedulers: 1, ...(limit && { resourceLimits: { maxOldGenerationSizeMb: Number(limit) } }) });

main(async (self) => {
  // The steps that are asked for, and those that are done.
  const words = new Int32Array(new SharedArrayBuffer(8));
  const task = Task.async(leak, words, { placement: where === "scheduler" ? 0 : where });
  const health = await Health.start({
    checks: { memory: { run: checks.memory({ maxRss: 2 ** 50 }), every: "request" } },
  });
  const statuses = new Set();
  let state;
  do {
    const asked = Atomics.add(words, 0, 1) + 1;
    while (Atomics.load(words, 1) < asked) await self.sleep(1);
    state = (await Health.refresh(health)).checks.memory;
    statuses.add(state.status);
  } while (state.status !== "outage");
  console.log([...statuses].join(), state.message.replace(/.* heap of | are used/g, ""));
  Atomics.store(words, 0, -1);
  await task;
});
