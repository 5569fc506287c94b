import { call, configure, defineTable, Server, shutdown, Task, transfer } from "hornbeam";
import { describe, expect, it, vi } from "vitest";
import {
  onEveryLayout,
  rejectionOf,
  setWord,
  sharedWords,
  thrownBy,
  useRuntime,
  whenSet,
} from "../support/runtime.ts";
import {
  firstUse,
  isWhole,
  LimitedWriter,
  operate,
  race,
  rewrite,
  sealed,
  seeded,
} from "./table-fixtures.js";

const BRIEF = { ttl: 1 };
const LONG = { ttl: 3_600_000 };
const elsewhere = (name, method, ...args) => Task.async(operate, { name, method, args }, { placement: 0 });
const failure = (code, text) => ({ code, message: expect.stringContaining(text) });

/** Returns once whatever was given `BRIEF` has expired. */
function outlastBrief() {
  for (const until = performance.now() + BRIEF.ttl; performance.now() <= until; );
}

/** Adds small entries until the table refuses one, and gives how many it took. */
function fill(table) {
  for (let count = 0; ; count++) {
    try {
      table.set(`fill ${count}`, count);
    } catch (error) {
      expect(error).toMatchObject(failure("system_limit", "has no room left"));
      return count;
    }
  }
}

/** Runs `write`, with a throw after it has done this many more atomic instructions. Says whether that happened. */
function cutShort(write, count) {
  const { load, store, compareExchange } = Atomics;
  const cut = new Error("cut");
  let left = count;
  for (const [name, real] of Object.entries({ load, store, compareExchange })) {
    Atomics[name] = (...args) => {
      const result = real(...args);
      if (left-- === 0) throw cut;
      return result;
    };
  }
  try {
    write();
  } catch (error) {
    if (error !== cut) throw error;
  } finally {
    Object.assign(Atomics, { load, store, compareExchange });
  }
  return left < 0;
}

onEveryLayout("a table", () => {
  it("is one table for one name, and outlives the process that wrote to it", async () => {
    const table = defineTable("users");
    await elsewhere("users", "set", "ada", { born: 1815 });
    table.set("alan", { born: 1912 });
    expect([table.get("ada"), await elsewhere("users", "get", "alan")]).toEqual([
      { born: 1815 },
      { born: 1912 },
    ]);
    expect([table.size, defineTable("others").size]).toEqual([2, 0]);
  });

  it("refuses a second definition with other options, until shutdown empties it", async () => {
    const table = defineTable("once", { maxBytes: 4096 });
    table.set("key", 1);
    const conflict = failure("invalid_option", "already has maxBytes 4096");
    expect(thrownBy(() => defineTable("once"))).toMatchObject(conflict);
    expect(await rejectionOf(elsewhere("once", "get", "key"))).toMatchObject(conflict);
    expect(defineTable("once", { maxBytes: 4096, whenFull: "refuse", ttl: Infinity }).get("key")).toBe(1);
    await shutdown();
    expect(table.has("key")).toBe(false);
    await shutdown();
    expect(defineTable("once", { ttl: 5 }).size).toBe(0);
    expect(thrownBy(() => table.size)).toMatchObject(failure("invalid_option", "already has maxBytes"));
  });

  it.each(["spinInChange", "writeForEver"])("is unharmed when a computeLimit stops %s", async (handler) => {
    const table = defineTable("limited");
    table.set("key", sealed("key", 0, 2000));
    const { bytes } = table;
    const server = await Server.start(LimitedWriter, undefined, { placement: 0 });
    expect(await rejectionOf(call(server, handler))).toMatchObject({ reason: { code: "compute_limit" } });
    expect([isWhole("key", table.get("key")), table.bytes]).toEqual([true, bytes]);
    expect([await elsewhere("limited", "delete", "key"), table.bytes]).toEqual([true, 0]);
  });
});

describe("a table", () => {
  useRuntime();

  it("starts nothing when it is declared", () => {
    const table = defineTable("idle");
    configure({ schedulers: 1 });
    table.get("key");
    expect(thrownBy(() => configure({}))).toMatchObject(failure("invalid_option", "already running"));
  });

  it("can be made by another thread while the main thread is blocked", async () => {
    const words = sharedWords();
    const task = Task.async(firstUse, words, { placement: 0 });
    await whenSet(words);
    setWord(words, 1);
    expect(Atomics.wait(words, 2, 0, 30_000)).not.toBe("timed-out");
    expect(defineTable("late").get("from")).toBe("guest");
    await task;
  });

  it("loses no add, update or increment when two threads race", async () => {
    const [rounds, words] = [5000, sharedWords()];
    const wins = await Promise.all(
      [0, 1].map((placement) => Task.async(race, { rounds, words }, { placement })),
    );
    const table = defineTable("race", { maxBytes: 2 ** 20 });
    expect([wins[0] + wins[1], table.size]).toEqual([rounds, rounds + 2]);
    expect([table.get("count"), table.get("record")]).toEqual([rounds * 2, { count: rounds * 2 }]);
  });

  it("takes any string or number as a key, as a Map does", () => {
    const keys = [
      1,
      "1",
      0,
      -0,
      NaN,
      0 / 0,
      0.5,
      -1,
      2 ** 28,
      2 ** 53,
      Infinity,
      "",
      "\0",
      "\0\0",
      "é",
      "\ud800",
    ];
    keys.push("\udc00", "\ufffd", "__proto__", "k".repeat(100_000), `${"k".repeat(99_999)}\ud800`);
    const [table, model] = [defineTable("keys"), new Map()];
    for (const [index, key] of keys.entries()) for (const map of [table, model]) map.set(key, index);
    expect(new Map(table)).toEqual(model);
    expect(keys.map((key) => table.get(key))).toEqual(keys.map((key) => model.get(key)));
  });

  it("copies values as a message would", () => {
    const shared = { n: 1 };
    const cycle = { list: [] };
    cycle.list.push(cycle);
    const texts = Array.from({ length: 70 }, (_, n) => [
      "é\0z".repeat(n).slice(0, n),
      `${"a".repeat(n)}\ud800`,
    ]);
    const values = [
      [undefined, null, true, false, -0, NaN, 2 ** 28, -(2 ** 28), -(2 ** 28) - 1, 1.5, texts],
      { 2: "b", 1: "a", "": { '"': [] }, gone: undefined },
      JSON.parse('{ "__proto__": { "own": true } }'),
      [10n ** 30n, new Date(5), /a/gi, new Map([[{}, new Set([1])]]), new Float64Array([1.5])],
      Object.assign(new Array(3), { 1: "x", named: true }),
      "x".repeat(100_000),
      undefined,
      cycle,
    ];
    const table = defineTable("values");
    for (const value of values) {
      table.set("key", value);
      // A record that is read often is made in another way.
      for (let read = 0; read < 600; read++) table.get("key");
      expect(table.get("key")).toEqual(structuredClone(value));
    }
    const bytes = new Uint8Array([1, 2]);
    const error = Object.assign(new RangeError("no"), { code: 7 });
    table.set("key", transfer({ bytes, error, buffer: Buffer.alloc(20_000, 1), operate }, [bytes.buffer]));
    expect(table.get("key")).toEqual({ bytes, error, buffer: Buffer.alloc(20_000, 1), operate });
    table.set("key", [shared, shared]);
    shared.n = 2;
    const [first, second] = table.get("key");
    expect([first, first === second, bytes.length]).toEqual([{ n: 1 }, true, 2]);
  });

  it("lets a getter in a value use the table", () => {
    const table = defineTable("getters");
    const value = {
      get inner() {
        table.set("other", { text: "other" });
        return table.get("other");
      },
    };
    table.set("key", value);
    expect(Object.fromEntries(table)).toEqual({
      key: { inner: { text: "other" } },
      other: { text: "other" },
    });
  });

  it.each([
    [(table) => table.set("key", { a: [() => {}] }), "not_copyable", "value.a[0] is a function"],
    [(table) => table.set("key", sharedWords()), "not_copyable", "SharedArrayBuffer"],
    [(table) => table.update("key", () => new Blob([])), "not_copyable", "Blob"],
    [(table) => table.set("key", "x".repeat(5000)), "system_limit", "whose maxBytes is 4096"],
    [(table) => table.add("k".repeat(5000), 1), "system_limit", "whose maxBytes is 4096"],
    [(table) => table.increment("key"), "invalid_option", '"old", not a number'],
    [(table) => table.increment("new", NaN), "invalid_option", "by must be a finite number"],
    [(table) => table.get({}), "invalid_option", "key must be a string or a number"],
    [(table) => table.set("key", 1, { ttl: 0 }), "invalid_option", "ttl must be"],
    [(table) => table.set("key", 1, 1000), "invalid_option", "options must be an object"],
    [(table) => table.update("key", 1), "invalid_option", "change must be a function"],
    [(table) => table.update("key", async () => 1), "invalid_option", "not async"],
    [() => defineTable(""), "invalid_option", "name must be"],
    [() => defineTable("other", { maxBytes: Infinity }), "invalid_option", "maxBytes must be"],
    [() => defineTable("other", { whenFull: "drop" }), "invalid_option", "whenFull must be"],
  ])("refuses %s, and changes nothing", (action, code, text) => {
    const table = defineTable("strict", { maxBytes: 4096, whenFull: "evict" });
    table.set("key", "old");
    expect(thrownBy(() => action(table))).toMatchObject(failure(code, text));
    expect([[...table], table.bytes]).toEqual([[["key", "old"]], 64]);
  });

  it("lets a change write other keys, but not its own", () => {
    const table = defineTable("nested", { maxBytes: 2 ** 14 });
    const change = vi.fn(() => {
      for (let key = 0; key < 200; key++) table.update(key, () => key);
      return "done";
    });
    expect([table.update("key", change), change.mock.calls.length]).toEqual(["done", 1]);
    const error = thrownBy(() => table.update("own", () => table.increment("own")));
    expect(error).toMatchObject(failure("invalid_option", "wrote to its own key"));
  });

  it("expires entries by the table's ttl or their own, which an increment or update keeps", () => {
    const table = defineTable("expiry", BRIEF);
    table.set("default", 1);
    table.set("long", 1, LONG);
    table.set("endless", 1, { ttl: Infinity });
    table.increment("count", 1, LONG);
    table.increment("count", 1, BRIEF);
    table.update("long", (old) => old + 1);
    table.set("shortened", 1, LONG);
    table.update("shortened", (old) => old, BRIEF);
    table.increment("window", 5);
    table.set("taken", 1);
    outlastBrief();
    expect([table.get("default"), table.has("default"), table.delete("default")]).toEqual([
      undefined,
      false,
      false,
    ]);
    expect([table.increment("window", 1, LONG), table.add("taken", 2, LONG)]).toEqual([1, true]);
    expect(Object.fromEntries(table)).toEqual({ long: 2, endless: 1, count: 2, window: 1, taken: 2 });
    expect([table.size, table.bytes]).toEqual([5, 5 * 64]);
  });

  it("when full, refuses growth alone, and takes the room of expired entries", () => {
    const table = defineTable("full", { maxBytes: 2 ** 16 });
    expect([fill(table), table.bytes]).toEqual([1024, 2 ** 16]);
    expect(thrownBy(() => table.set("fill 0", "x".repeat(100))).code).toBe("system_limit");
    expect(table.increment("fill 0")).toBe(1);
    for (let count = 0; count < 1024; count++) table.set(`fill ${count}`, 0, BRIEF);
    outlastBrief();
    for (let round = 0; round < 3; round++) table.set("large", "x".repeat(50_000 + round));
    expect([...table.keys()]).toEqual(["large"]);
  });

  it("evicts what has not been used lately", () => {
    const table = defineTable("cache", { maxBytes: 2 ** 16, whenFull: "evict" });
    for (let key = 0; key < 20; key++) table.set(`hot ${key}`, key);
    for (let key = 0; key < 10_000; key++) {
      table.set(key, key);
      if (table.get(`hot ${key % 20}`) === undefined) throw new Error(`A key in use was evicted at ${key}`);
    }
    const cold = [...table.keys()].filter((key) => typeof key === "number");
    expect([table.size, table.has(9999), cold.filter((key) => key < 5000)]).toEqual([1024, true, []]);
    table.set("large", "x".repeat(50_000));
    expect([table.get("large").length, table.bytes]).toEqual([50_000, 2 ** 16]);
  });

  it("gives each lasting key once while the table is written to", () => {
    const table = defineTable("walk", { maxBytes: 2 ** 16 });
    for (let key = 0; key < 500; key++) table.set(key, 0);
    const seen = [];
    for (const key of table.keys()) {
      if (typeof key === "string") continue;
      seen.push(key);
      table.increment(499 - key);
      table.set(`new ${key}`, 0);
    }
    expect([seen.length, new Set(seen).size]).toEqual([500, 500]);
  });

  it("is unharmed by writes that run out of stack", () => {
    const table = defineTable("deep", { maxBytes: 2 ** 14 });
    let [stamp, written] = [0, 0];
    // On the way back from an overflow, each write has a little more stack, and so fails a little later.
    const dive = (...padding) => {
      try {
        dive(...padding);
      } catch {}
      if (written > 20) return;
      table.set(stamp % 40, sealed(stamp % 40, stamp++, 200), LONG);
      written++;
    };
    table.set(0, sealed(0, 0, 200));
    for (let round = 0; round < 16; round++, written = 0) dive(...new Array(round));
    const entries = [...table];
    expect([entries.every(([key, value]) => isWhole(key, value)), table.size]).toEqual([
      true,
      entries.length,
    ]);
    table.clear();
    expect(fill(table)).toBe(256);
  });

  it("is unharmed by a write that stops after any atomic instruction, while another thread writes on", async () => {
    const [name, options] = ["cut", { maxBytes: 2 ** 12 }];
    const [table, model, random] = [defineTable(name, options), new Map(), seeded(1)];
    const outcomes = new Set();
    for (let step = 0; step < 600; step++) {
      const key = random(24);
      const value = random(4) === 0 ? undefined : `${step}`.repeat(1 + random(20));
      const write = () => (value === undefined ? table.delete(key) : table.set(key, value, LONG));
      if (step === 0) write();
      const wasCut = cutShort(write, random(14));
      const seen = await Task.async(rewrite, { name, options, key }, { placement: 0 });
      if (seen !== value) expect([wasCut, seen]).toEqual([true, model.get(key)]);
      if (wasCut && value !== undefined) outcomes.add(seen === value);
      if (seen === undefined) model.delete(key);
      else model.set(key, seen);
      expect(table.size).toBe(model.size);
    }
    expect([new Map(table), outcomes.size]).toEqual([model, 2]);
    table.clear();
    expect(fill(table)).toBe(64);
  });

  it.each([1, 2, 3])("does what a Map does, with seed %i", (seed) => {
    const [table, model, random] = [defineTable("model", { maxBytes: 2 ** 14 }), new Map(), seeded(seed)];
    const actions = [
      (key) => [table.get(key), model.get(key)],
      (key) => [table.has(key), model.has(key)],
      (key) => [table.delete(key), model.delete(key)],
      (key, value) => [table.set(key, value), void model.set(key, value)],
      (key, value) => [table.add(key, value, LONG), !model.has(key) && model.set(key, value).has(key)],
      (key, value) => {
        const change = (old) => (typeof old === "string" ? undefined : value);
        const [actual, next] = [table.update(key, change), change(model.get(key))];
        if (next === undefined) model.delete(key);
        else model.set(key, next);
        return [actual, next];
      },
      (key) => {
        const old = model.get(key) ?? 0;
        return typeof old === "number" ? [table.increment(key, 2), model.set(key, old + 2).get(key)] : [];
      },
      (key, value) => [table.set(key, value, { ttl: Number.MIN_VALUE }), void model.delete(key)],
    ];
    let refusals = 0;
    for (let step = 1; step <= 12_000; step++) {
      const key = [random(150), `key ${random(150)}`.repeat(1 + random(2) * 6)][random(2)];
      const value = [random(100), "é".repeat(random(150)), sealed(key, step, random(60))][random(3)];
      let outcomes = [];
      try {
        outcomes = actions[random(actions.length)](key, value);
      } catch (error) {
        if (error.code !== "system_limit") throw error;
        refusals++;
      }
      if (JSON.stringify(outcomes[0]) !== JSON.stringify(outcomes[1]))
        expect(outcomes[0]).toEqual(outcomes[1]);
      if (step % 4000 === 0) expect([new Map(table), table.size]).toEqual([model, model.size]);
    }
    table.clear();
    expect([refusals > 0, table.size, fill(table)]).toEqual([true, 0, 256]);
  });
});
