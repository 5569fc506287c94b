import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { createTableMemory, SharedTable, useTableMemory } from "./table.ts";

describe("a shared table", () => {
  const [table, other] = [new SharedTable("a"), new SharedTable("b")];

  it("behaves as a Map, apart from other tables", () => {
    const key = fc.oneof(fc.constantFrom("", "k", "\ud800"), fc.string({ unit: "binary" }));
    const value = fc.option(fc.oneof(fc.string({ unit: "binary" }), fc.constant("x".repeat(70_000))), {
      nil: undefined,
    });
    fc.assert(
      fc.property(fc.array(fc.tuple(key, value), { size: "medium" }), (writes) => {
        useTableMemory(createTableMemory());
        const model = new Map();
        for (const [k, v] of writes) {
          expect(table.get(k)).toBe(model.get(k));
          table.set(k, v);
          other.set(k, "other");
          if (v === undefined) model.delete(k);
          else model.set(k, v);
        }
        expect(new Map(table.entries())).toEqual(model);
      }),
      { seed: 1, numRuns: 50 },
    );
  });

  it("does not grow under ever-new keys", () => {
    const memory = createTableMemory();
    useTableMemory(memory);
    table.set("first", "value");
    const size = memory.byteLength;
    for (let n = 0; n < 100_000; n++) {
      table.set(`key ${n}`, "value");
      table.set(`key ${n - 10}`, undefined);
    }
    expect([memory.byteLength, table.entries().length]).toEqual([size, 11]);
  });
});
