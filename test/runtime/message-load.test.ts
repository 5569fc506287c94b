import { exited, send, spawn, Task } from "hornbeam";
import { expect, it } from "vitest";
import { runProgram } from "../support/program.ts";
import { actor, inbox, onEveryLayout, thrownBy } from "../support/runtime.ts";
import { counts, identity } from "./fixtures.js";
import { measures } from "./pipeline-fixtures.js";

const roundTrip = (value) => Task.async(identity, value, { placement: 1 }).await();

function nest(depth) {
  let value = 0;
  for (let level = 0; level < depth; level++) value = level % 2 ? [value] : { value };
  return value;
}

it.each(["object", "array", "instance"])(
  "a new program has the stack for a message of 2,000 nested %ss",
  async (kind) => {
    expect(await runProgram("deepest-message.js", kind)).toMatchObject({ code: 0, stdout: "2000 2000\n" });
  },
);

onEveryLayout("a message", () => {
  it("may be 2,000 deep and 256 MiB large, and no more", async () => {
    const target = actor(1);
    expect(JSON.stringify(await roundTrip(nest(2000)))).toBe(JSON.stringify(nest(2000)));
    const large = Buffer.alloc(2 ** 28 + 2 ** 20);
    for (const message of [
      nest(2001),
      nest(100_000),
      large,
      [large.subarray(0, 2 ** 28), "x".repeat(2 ** 20)],
    ]) {
      expect(thrownBy(() => send(target.pid, message)).code).toBe("system_limit");
    }
    expect((await roundTrip(large.subarray(0, 2 ** 28))).length).toBe(2 ** 28);
    expect(await target.unseen()).toEqual([]);
  });

  it("may be a task's input of over half that size, in several parts", async () => {
    const input = { table: Buffer.alloc(130 * 2 ** 20), rest: Buffer.alloc(32_768) };
    expect(await Task.async(measures, input)).toBe(130 * 2 ** 20);
  });

  it("keeps its sender's order, short or long, under a flood from every thread", async () => {
    const box = inbox();
    const senders = [0, 1, "main", "dedicated"];
    const ends = senders.map((from) =>
      exited(spawn(counts, { to: box.pid, from, count: 20_000, padding: 20_000 }, { placement: from })),
    );
    await Promise.all(ends);
    const received = await box.take(80_000);
    for (const sender of senders) {
      const numbers = received.filter(({ from }) => from === sender).map(({ n }) => n);
      expect(numbers).toEqual([...Array(20_000).keys()]);
    }
  });
});
