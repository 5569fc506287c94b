import { threadId } from "node:worker_threads";
import { defineTask } from "hornbeam";
import { Health, verdict } from "hornbeam/health";

export const spins = defineTask(
  import.meta.url,
  "spins",
  () => {
    for (;;);
  },
  { placement: "dedicated" },
);

export const saysThread = defineTask(import.meta.url, "saysThread", () => ({ threadId }));

export const reads = defineTask(import.meta.url, "reads", async (words) => {
  await Health.set("health", "pushed", verdict("minor", "from afar"));
  Atomics.notify(words, 0, Atomics.store(words, 0, 1));
  // Reads while the monitor's thread is blocked, waiting for word 1.
  Atomics.wait(words, 2, 0);
  const snapshot = Health.read("health");
  Atomics.notify(words, 1, Atomics.store(words, 1, 1));
  return snapshot;
});
