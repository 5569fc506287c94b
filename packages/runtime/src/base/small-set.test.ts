import fc from "fast-check";
import { expect, it } from "vitest";
import { SmallSet } from "./small-set.ts";

it("holds what a Set holds, in the same order", () => {
  const steps = fc.array(fc.tuple(fc.boolean(), fc.nat(3)), { size: "medium" });
  const agrees = fc.property(steps, (changes) => {
    const [small, model] = [new SmallSet(), new Set()];
    for (const [adds, item] of changes) {
      expect(small.has(item)).toBe(model.has(item));
      if (adds) for (const set of [small, model]) set.add(item);
      else expect(small.delete(item)).toBe(model.delete(item));
      expect([small.size, ...small]).toEqual([model.size, ...model]);
    }
  });
  fc.assert(agrees, { seed: 1 });
});

it("leaves out an item that is deleted during an iteration", () => {
  const [set, seen] = [new SmallSet(), []];
  for (const item of "abc") set.add(item);
  for (const item of set) {
    seen.push(item);
    set.delete(item);
    set.delete("b");
  }
  expect(seen).toEqual(["a", "c"]);
});
