import { defineServer, defineTable, defineTask } from "hornbeam";

/** Numbers from 0 up to `below`, the same for the same seed. */
export function seeded(seed) {
  let state = seed * 7919 + 1;
  return (below) => {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    return Math.floor(((state >>> 0) / 2 ** 32) * below);
  };
}

/** A value in which parts of two writes would show. */
export const sealed = (key, stamp, length) => ({
  key,
  stamp,
  text: String(stamp % 10).repeat(length),
  length,
});
export const isWhole = (key, value) =>
  value.key === key && value.text === String(value.stamp % 10).repeat(value.length);

export const operate = defineTask(import.meta.url, "operate", ({ name, options, method, args }) =>
  defineTable(name, options)[method](...args),
);

export const rewrite = defineTask(import.meta.url, "rewrite", ({ name, options, key }) =>
  defineTable(name, options).update(key, (value) => value),
);

/** Says that it is ready, waits for word 1, and only then uses the table. */
export const firstUse = defineTask(import.meta.url, "firstUse", (words) => {
  Atomics.store(words, 0, 1);
  Atomics.notify(words, 0);
  Atomics.wait(words, 1, 0);
  defineTable("late").set("from", "guest");
  Atomics.store(words, 2, 1);
  Atomics.notify(words, 2);
});

/** Begins when both racers have arrived. Gives how many of its adds won. */
export const race = defineTask(import.meta.url, "race", ({ rounds, words }) => {
  const table = defineTable("race", { maxBytes: 2 ** 20 });
  Atomics.add(words, 0, 1);
  while (Atomics.load(words, 0) < 2);
  let wins = 0;
  for (let round = 0; round < rounds; round++) {
    table.increment("count");
    table.update("record", (old) => ({ count: (old?.count ?? 0) + 1 }));
    if (table.add(round, true)) wins++;
  }
  return wins;
});

/** Writes and reads until it is killed. Word 0 says that it has begun, 1 counts increments, and 2 counts faults. */
export const churn = defineTask(import.meta.url, "churn", ({ options, seed, keys, longest, words }) => {
  const [table, counts] = [defineTable("churn", options), defineTable("counts", { maxBytes: 1024 })];
  const random = seeded(seed);
  for (let stamp = 0; ; stamp++) {
    const key = random(keys);
    const action = random(8);
    try {
      if (action === 0) table.delete(key);
      else if (action === 1) {
        counts.increment("count");
        Atomics.add(words, 1, 1);
      } else if (action === 2) {
        const value = table.get(key);
        if (value !== undefined && !isWhole(key, value)) Atomics.add(words, 2, 1);
      } else table.set(key, sealed(key, stamp, random(longest)), action === 3 ? { ttl: 1 } : undefined);
    } catch (error) {
      if (error.code !== "system_limit") Atomics.add(words, 2, 1);
    }
    if (stamp !== 20) continue;
    Atomics.store(words, 0, 1);
    Atomics.notify(words, 0);
  }
});

export const LimitedWriter = defineServer(import.meta.url, "LimitedWriter", {
  computeLimit: 20,
  init: () => defineTable("limited"),
  calls: {
    spinInChange(table) {
      table.update("key", () => {
        for (;;);
      });
    },
    writeForEver(table) {
      for (let stamp = 0; ; stamp++) table.set("key", sealed("key", stamp, 2000));
    },
  },
});
