import { deepStrictEqual } from "node:assert";
import { runInNewContext } from "node:vm";
import { MessageChannel } from "node:worker_threads";
import fc from "fast-check";
import { afterAll, describe, expect, it } from "vitest";
import { ChannelReader, ChannelWriter } from "../transport/channel.ts";
import { copy, pack, unpack } from "./copy.ts";
import { Decoder } from "./decoder.ts";
import { Dictionary } from "./dictionary.ts";
import { Encoder } from "./encoder.ts";
import { Tag } from "./format.ts";
import { openSnapshot, takeSnapshot } from "./snapshot.ts";

const { port1, port2 } = new MessageChannel();
const writer = new ChannelWriter(port1);
const reader = ChannelReader.open(0, port2);
afterAll(() => port1.close());

function throughRing(value) {
  let received;
  writer.write(0, "", 0, undefined, value, "message");
  reader.read((...frame) => {
    received = frame.at(-1);
  }, 1);
  return received;
}

function throughSnapshot(value) {
  const { content, isEncoded } = takeSnapshot(value, "message");
  return openSnapshot(throughRing(content), isEncoded);
}

/** The tag that a value is written with. */
function firstTag(value, dictionary, reach) {
  const encoder = Encoder.borrow(dictionary, reach);
  encoder.write(value, "message");
  const [tag] = encoder.out.bytes;
  encoder.release();
  return tag;
}

class Point {
  x = 1;
  get derived() {
    return 2;
  }
}

const text = fc.oneof(
  fc.string(),
  fc.string({ unit: fc.nat(0xffff).map((code) => String.fromCharCode(code)) }),
  fc.constantFrom("__proto__", "constructor", "0", "<pid.0.0.1>", "é".repeat(9000), "𝒳".repeat(5000)),
);

const leaves = fc.oneof(
  fc.anything({
    key: text,
    values: [
      text,
      fc.double(),
      fc.integer(),
      fc.boolean(),
      fc.constantFrom(null, undefined, -0, 2 ** 31, -(2 ** 31)),
    ],
    maxDepth: 3,
    withBigInt: true,
    withBoxedValues: true,
    withMap: true,
    withSet: true,
    withNullPrototype: true,
    withSparseArray: true,
    withTypedArray: true,
  }),
  fc.date({ noInvalidDate: true }),
  fc.constantFrom(
    /a\/b/giu,
    new Point(),
    "abc".match(/(?<b>b)/),
    Object.assign(new Array(2), { 0: 1, named: 2 }),
  ),
  fc.nat(20_000).map((size) => new DataView(new Uint8Array(size + 2).fill(size).buffer, 1, size)),
  fc.nat(8).map((size) => new BigInt64Array(new ArrayBuffer(80), 8, size)),
);

/** Objects that point at each other at random, so that there are cycles and shared references. */
const graphs = fc
  .tuple(fc.array(leaves, { maxLength: 25, size: "max" }), fc.array(fc.nat()))
  .map(([values, edges]) => {
    const nodes = values.map((value, n) => (n % 2 ? [value] : { value }));
    edges.forEach((edge, n) => {
      if (nodes.length > 0) nodes[n % nodes.length][1] = nodes[edge % nodes.length];
    });
    return nodes;
  });

/** The order in which a walk meets each object, which is the same only if sharing is. */
function sharing(value, seen = new Map(), order = []) {
  if (typeof value !== "object" || value === null) return order;
  const known = seen.has(value);
  if (!known) seen.set(value, seen.size);
  order.push(seen.get(value));
  if (known) return order;
  const parts = ArrayBuffer.isView(value)
    ? [value.buffer]
    : value instanceof Map || value instanceof Set
      ? [...value].flat(value instanceof Map ? 1 : 0)
      : Object.values(value);
  for (const part of parts) sharing(part, seen, order);
  return order;
}

describe.each([
  ["on one thread", (value) => copy(value, "message")],
  ["through a ring", throughRing],
  ["as a snapshot", throughSnapshot],
])("the codec %s", (_, send) => {
  it("agrees with structuredClone", () => {
    fc.assert(
      fc.property(fc.oneof(leaves, graphs), (value) => {
        const [ours, theirs] = [send(value), structuredClone(value)];
        deepStrictEqual(ours, theirs);
        deepStrictEqual(sharing(ours), sharing(theirs));
      }),
      { seed: 1, numRuns: 1500 },
    );
  });

  it("agrees with it on many records of a few shapes, which get compiled", () => {
    const keys = fc.uniqueArray(
      fc.oneof(fc.string(), fc.constantFrom("__proto__", "0", "constructor", "}; throw 1; //")),
      { maxLength: 6 },
    );
    const field = fc.oneof(
      fc.string({ maxLength: 200, size: "max" }),
      fc.string({ unit: "binary" }),
      fc.double(),
      fc.constant(undefined),
    );
    fc.assert(
      fc.property(keys, fc.array(field, { minLength: 1 }), fc.nat(), (names, fields, edge) => {
        const records = Array.from({ length: 700 }, (_, n) =>
          Object.fromEntries(names.map((name, index) => [name, fields[(n + index) % fields.length]])),
        );
        // A cycle and a shared reference, late enough to go through the compiled code.
        for (const [n, name] of names.entries()) records[699 - n][name] = records[699 - (edge % 7)];
        const [ours, theirs] = [send(records), structuredClone(records)];
        deepStrictEqual(ours, theirs);
        deepStrictEqual([sharing(ours), Object.keys(ours[699])], [sharing(theirs), Object.keys(theirs[699])]);
      }),
      { seed: 2, numRuns: 30 },
    );
  });

  it("agrees with it on long arrays, with any one oddity", () => {
    const elements = fc
      .constantFrom(fc.integer(), fc.double(), fc.string())
      .chain((each) => fc.array(each, { minLength: 1 }));
    const oddities = fc.constantFrom(
      () => {},
      (array, at) => delete array[at],
      (array, at) => delete array[at] && Object.assign(array, { named: 1 }),
      (array) => Object.assign(array, { named: 1 }),
      (array) => Object.setPrototypeOf(array, class extends Array {}.prototype),
      ...[undefined, -0, 2 ** 31, Number.NaN, "1", {}].map(
        (odd) => (array, at) => array.fill(odd, at, at + 1),
      ),
    );
    fc.assert(
      fc.property(
        elements,
        fc.integer({ min: 250, max: 5000 }),
        oddities,
        fc.nat(249),
        (some, length, spoil, at) => {
          const array = Array.from({ length }, (_, n) => some[n % some.length]);
          spoil(array, at);
          const [first, second] = send([array, array]);
          deepStrictEqual(first, structuredClone(array));
          expect(second).toBe(first);
        },
      ),
      { seed: 3, numRuns: 150 },
    );
  });

  it("leaves out a field that a getter deletes, even once its shape is compiled", () => {
    const fickle = () => ({
      get first() {
        return delete this.second;
      },
      second: 2,
      third: { first: 1, second: undefined, third: 3 },
    });
    const list = [new Date(0), ...Array.from({ length: 600 }, fickle)];
    expect(send(list).at(-1)).toStrictEqual({
      first: true,
      third: { first: 1, second: undefined, third: 3 },
    });
  });

  it("keeps views on one buffer together, at their offsets", () => {
    const buffer = new ArrayBuffer(16);
    const [bytes, words] = send([new Uint8Array(buffer, 4), new Int32Array(buffer, 4, 1)]);
    bytes[0] = 9;
    expect([words[0], words.byteOffset, words.buffer.byteLength]).toEqual([9, 4, 16]);
  });

  it("keeps resizable buffers, invalid dates and cycles through the root", () => {
    const root = {
      view: new Uint8Array(new ArrayBuffer(1, { maxByteLength: 4 })),
      date: new Date(Number.NaN),
    };
    root.root = root;
    const back = send(root);
    back.view.buffer.resize(3);
    expect([back.view.length, back.date.getTime(), back.root === back]).toEqual([3, Number.NaN, true]);
  });

  it.each([0, 5, 100_000])("keeps a Buffer of %i bytes a Buffer, without the memory around it", (size) => {
    const whole = Buffer.alloc(size + 1_000_000, 7);
    const [first, second, marker] = send([...Array(2).fill(whole.subarray(1, size + 1)), { after: true }]);
    expect(Buffer.isBuffer(first) && first.equals(Buffer.alloc(size, 7))).toBe(true);
    expect(first.buffer.byteLength).toBeLessThan(1_000_000);
    expect([second === first, marker]).toEqual([true, { after: true }]);
  });

  it("goes by what an object is, not by what it says or inherits", () => {
    class Odd extends RegExp {
      get flags() {
        return "nonsense";
      }
    }
    const fakes = [Object.create(Map.prototype), Object.create(Date.prototype)];
    const real = [
      new Map([[1, 2]]),
      new Date(5),
      new Odd("a", "g"),
      Object.assign(Object(1), { valueOf: () => 2 }),
    ];
    for (const value of [...fakes, ...real, Object.setPrototypeOf(new Map([[3, 4]]), null)]) {
      deepStrictEqual(send(value), structuredClone(value));
    }
    expect(send(runInNewContext("new TypeError('elsewhere')"))).toBeInstanceOf(TypeError);
  });

  it("refuses Maps nested too deeply for the stack, and keeps a long chain of causes", () => {
    const nest = (depth, wrap) => Array.from({ length: depth }).reduce(wrap, 0);
    expect(() => send(nest(1990, (inner) => new Map([[0, inner]])))).toThrow("nested deeper");
    let length = 0;
    for (let link = send(nest(490, (cause) => new Error("link", { cause }))); link; link = link.cause)
      length++;
    expect(length).toBe(490);
  });

  it("survives more keys than its dictionary holds", () => {
    for (let round = 0; round < 3; round++) {
      const record = Object.fromEntries(
        Array.from({ length: 5000 }, (_, n) => [`key ${n * round}`, `v${n}`]),
      );
      deepStrictEqual(send(record), record);
    }
  });
});

describe("a dictionary", () => {
  it("takes a short string when it comes again, and never one that does not", () => {
    const dictionary = new Dictionary();
    expect([1, 2, 3].map(() => firstTag("ping", dictionary))).toEqual([Tag.Latin1, Tag.NewWord, Tag.Word]);
    for (let n = 0; n < 10_000; n++) firstTag(`id${n}`, dictionary);
    firstTag(Object.fromEntries(Array.from({ length: 10_000 }, (_, n) => [`key${n}`, n])), dictionary);
    expect([...dictionary.words.keys()]).toEqual(["ping"]);
  });

  it("is used for shapes and blocks of numbers between threads, but not for other nodes", () => {
    const tagsFor = (reach) => {
      const dictionary = new Dictionary();
      for (let n = 0; n < 3; n++) firstTag({ only: 1 }, dictionary, reach);
      return [{ only: 1 }, Array(300).fill(1), Array(300).fill(0.5)].map((value) =>
        firstTag(value, dictionary, reach),
      );
    };
    expect(tagsFor("thread")).toEqual([Tag.Shaped, Tag.Int32s, Tag.Float64s]);
    expect(tagsFor("wire")).toEqual([Tag.Object, Tag.Array, Tag.Array]);
  });
});

it("long messages stay whole while more of them wait than there are shared buffers", () => {
  const messages = Array.from({ length: 40 }, (_, n) => ({
    n,
    text: String(n % 10).repeat(20_000 + n * 5000),
  }));
  for (let round = 0; round < 2; round++) {
    const snapshots = messages.slice(0, 5).map((message) => takeSnapshot(message, "message"));
    for (const message of messages) writer.write(0, "", 0, undefined, message, "message");
    const received = [];
    reader.read((...frame) => received.push(frame.at(-1)), Infinity);
    expect(received).toEqual(messages);
    expect(snapshots.map(({ content, isEncoded }) => openSnapshot(content, isEncoded))).toEqual(
      messages.slice(0, 5),
    );
  }
});

describe("the decoder", () => {
  it("allocates nothing large for a length that it has only been told", () => {
    const used = () => process.memoryUsage().heapUsed + process.memoryUsage().arrayBuffers;
    const before = used();
    const kept = Object.values(Tag).flatMap((tag) =>
      [30_000_000, 2 ** 32 - 1].map((length) => {
        const bytes = Buffer.alloc(8, Tag.End);
        bytes[0] = tag;
        bytes.writeUInt32LE(length, 1);
        const decoder = new Decoder();
        decoder.open(bytes, 0, bytes.length);
        try {
          return decoder.read();
        } catch (error) {
          return error;
        }
      }),
    );
    expect([kept.some((value) => value?.length === 30_000_000), used() - before < 20_000_000]).toEqual([
      true,
      true,
    ]);
  });

  it("answers truncated and altered bytes with a value or an error, in no time", () => {
    let refused = 0;
    fc.assert(
      fc.property(
        graphs,
        fc.array(fc.tuple(fc.nat(), fc.nat(255)), { maxLength: 4 }),
        fc.nat(),
        (value, edits, cut) => {
          const encoder = Encoder.borrow(new Dictionary());
          encoder.write([value, new RangeError("x")], "message");
          const bytes = Buffer.from(encoder.out.toArrayBuffer());
          const { attachments } = encoder;
          encoder.release();
          const decode = (end) => {
            const decoder = new Decoder();
            decoder.open(bytes, 0, end, attachments);
            return decoder.read();
          };
          expect(() => decode(cut % bytes.length)).toThrow("Malformed message");
          for (const [at, byte] of edits) bytes[at % bytes.length] = byte;
          try {
            decode(bytes.length);
          } catch (error) {
            expect(error).toBeInstanceOf(Error);
            refused++;
          }
        },
      ),
      { seed: 1, numRuns: 1000 },
    );
    expect(refused).toBeGreaterThan(100);
  });
});

it("a packed value does not pick up the attachments of a later message", () => {
  const packed = pack("killed");
  copy(new Uint8Array(100_000), "message");
  expect(unpack(structuredClone(packed))).toBe("killed");
});
