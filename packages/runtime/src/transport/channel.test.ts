import { MessageChannel } from "node:worker_threads";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { ChannelReader, ChannelWriter } from "./channel.ts";

/** A payload of about `size` bytes that can only be message `n`'s. Each form takes another path. */
function payload(n, size, form) {
  if (form === "bytes") return Buffer.alloc(size, n);
  return form === "text" ? `${n}`.padEnd(size, "abc") : Array(Math.floor(size / 5)).fill(n);
}

const burst = fc.record({
  size: fc.oneof(
    { weight: 6, arbitrary: fc.nat(300) },
    { weight: 3, arbitrary: fc.nat(17_000) },
    fc.integer({ min: 65_000, max: 1_500_000 }),
  ),
  form: fc.constantFrom("bytes", "text", "numbers"),
  bytes: fc.nat(200_000),
  read: fc.oneof(fc.nat(200), fc.constant(Infinity)),
});

describe("a channel", () => {
  it("keeps order and loses nothing through wrap-around, full rings and messages larger than the ring", () => {
    let rings = 0;
    fc.assert(
      fc.property(fc.array(burst, { maxLength: 25, size: "max" }), (bursts) => {
        const { port1, port2 } = new MessageChannel();
        const postMessage = (message, moves) => {
          if (message instanceof SharedArrayBuffer) rings++;
          port1.postMessage(message, moves);
        };
        const writer = new ChannelWriter({ postMessage });
        const reader = ChannelReader.open(1, port2);
        const sent = [];
        let received = 0;
        const check = (_from, _op, _target, id, _detail, value) => {
          const expected = payload(...sent[received]);
          const same = Buffer.isBuffer(expected)
            ? expected.equals(value)
            : String(expected) === String(value);
          if (id !== received++ || !same)
            throw new Error(`Frame ${received - 1} came as ${id}, ${same ? "intact" : "altered"}`);
        };
        for (const { size, form, bytes, read } of bursts) {
          for (let total = 0; total <= bytes; total += size + 100) {
            const n = sent.length;
            sent.push([n, size, form]);
            writer.write(0, "target", n, undefined, payload(n, size, form), "message");
          }
          reader.read(check, read);
        }
        reader.read(check, Infinity);
        port1.close();
        expect([received, reader.hasFrames()]).toEqual([sent.length, false]);
      }),
      { seed: 1, numRuns: 60 },
    );
    expect(rings).toBeGreaterThan(120);
  });

  it("needs only one ring while its reader keeps up", () => {
    const { port1, port2 } = new MessageChannel();
    let posts = 0;
    const writer = new ChannelWriter({ postMessage: (ring) => port1.postMessage(ring, ++posts && []) });
    const reader = ChannelReader.open(1, port2);
    let sum = 0;
    for (let n = 0; n < 100_000; n++) {
      writer.write(0, "target", n, undefined, "x".repeat(n % 50), "message");
      if (n % 7 === 4)
        reader.read((_from, _op, _target, id) => {
          sum += id;
        }, Infinity);
    }
    port1.close();
    expect([posts, sum]).toEqual([1, 4_999_950_000]);
  });
});
