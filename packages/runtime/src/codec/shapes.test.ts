import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { copy } from "./copy.ts";
import { compiledShapeOf } from "./shapes.ts";

/** The copy that a record gets once it has been sent often. */
function warmedUpCopy(record) {
  for (let n = 0; n < 600; n++) copy(record, "message");
  return copy(record, "message");
}

const AWKWARD_KEYS = ["", "0", "-1", "constructor", 'a"b', "a\\", "\n", "\u2028", "\ud800", "}; throw 1; //"];

describe("a record that is copied often", () => {
  it("keeps its keys, their order and its values", () => {
    const records = fc.dictionary(fc.oneof(fc.string(), fc.constantFrom(...AWKWARD_KEYS)), fc.jsonValue(), {
      maxKeys: 20,
      noNullPrototype: true,
    });
    fc.assert(
      fc.property(records, (record) => {
        expect(JSON.stringify(warmedUpCopy(record))).toBe(JSON.stringify(record));
      }),
      { seed: 7, numRuns: 100 },
    );
  });

  it.each(AWKWARD_KEYS)("has a copier, even with the key %j", (key) => {
    const record = { [key]: { inner: 1 } };
    const copied = warmedUpCopy(record);
    expect(compiledShapeOf(record)?.keys).toEqual([key]);
    expect(Object.entries(copied)).toEqual(Object.entries(record));
    expect(copied[key]).not.toBe(record[key]);
  });

  it("keeps __proto__ as a field", () => {
    const copied = warmedUpCopy(JSON.parse('{ "__proto__": { "admin": true } }'));
    expect([Object.keys(copied), copied.admin]).toEqual([["__proto__"], undefined]);
  });

  it("keeps an undefined field, and leaves out one that a getter has deleted", () => {
    expect(warmedUpCopy({ first: 1, second: undefined })).toStrictEqual({ first: 1, second: undefined });
    const fickle = {
      get first() {
        return delete this.second;
      },
      second: 2,
    };
    expect(copy(fickle, "message")).toStrictEqual({ first: true });
  });

  it("still keeps shared references, and still refuses a function by its path", () => {
    warmedUpCopy({ left: {}, right: {} });
    const shared = {};
    const copied = copy({ left: shared, right: shared }, "message");
    expect(copied.left).toBe(copied.right);
    expect(() => copy({ left: {}, right() {} }, "message")).toThrow(/message\.right/);
  });
});
