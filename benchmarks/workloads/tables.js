import { defineTable, defineTask, Task } from "hornbeam";
import { check, rate } from "../support/measure.js";

const EACH = 500_000;
const usual = defineTable("usual");
const large = defineTable("large", { maxBytes: 256 * 2 ** 20 });
const tableFor = (count) => (count > 10_000 ? large : usual);
const recordFor = (id) => ({ id, name: "Ada Lovelace", score: 1.5, active: true });

/** Each gives 1 if it did its work. */
const OPERATIONS = {
  get: (table, key) => (table.get(key).active ? 1 : 0),
  set: (table, key, n) => (table.set(key, recordFor(n)) === undefined ? 1 : 0),
  increment: (table, key) => (table.increment(key) > 0 ? 1 : 0),
};

let keys = [];

function keysUpTo(count) {
  if (keys.length !== count) keys = Array.from({ length: count }, (_, n) => `user:${n}`);
  return keys;
}

const work = defineTask(import.meta.url, "work", ({ name, count, stride }) => {
  const [operation, table, all] = [OPERATIONS[name], tableFor(count), keysUpTo(count)];
  let done = 0;
  for (let n = 0, index = 0; n < EACH; n++, index = (index + stride) % count)
    done += operation(table, all[index], n);
  return done;
});

/** Two threads go through the same keys, each in an order of its own. */
function fromTwoThreads(name, count) {
  const table = tableFor(count);
  for (const [n, key] of keysUpTo(count).entries()) table.set(key, name === "increment" ? 0 : recordFor(n));
  return rate(EACH * 2, async () => {
    const tasks = [7919, 3571].map((stride, placement) =>
      Task.async(work, { name, count, stride }, { placement }),
    );
    for (const task of tasks) check(await task, EACH);
  });
}

export default [
  ...Object.keys(OPERATIONS).map((name) => ({
    name: `table-${name}`,
    what: `A table's ${name} from two threads, on 10,000 string keys${name === "increment" ? "" : " and small records"}`,
    leastSchedulers: 2,
    unit: "/s",
    hornbeam: () => fromTwoThreads(name, 10_000),
    peers: { BEAM: `table-${name}` },
  })),
  ...["get", "set"].map((name) => ({
    name: `table-million-${name}`,
    what: `A table's ${name} on 1,000,000 keys, against 100,000`,
    leastSchedulers: 2,
    unit: "/s",
    hornbeam: () => fromTwoThreads(name, 1_000_000),
    peers: { tenth: () => fromTwoThreads(name, 100_000) },
  })),
];
