import { createSecretKey } from "node:crypto";
import { HornbeamError, send, spawn, Task, transfer } from "hornbeam";
import { expect, it } from "vitest";
import { actor, inbox, onEveryLayout, rejectionOf, sharedWords, thrownBy } from "../support/runtime.ts";
import {
  act,
  double,
  echo,
  identity,
  isPaymentError,
  lastBufferSize,
  makeBuffer,
  mutate,
  nested,
  PaymentError,
} from "./fixtures.js";

const roundTrip = (value) => Task.async(identity, value, { placement: 1 }).await();

onEveryLayout("a message", () => {
  it("is a copy, made when it is sent", async () => {
    const box = inbox();
    const message = { list: [1], bytes: Buffer.from("a") };
    send(spawn(echo, box.pid, { placement: 1 }), message);
    message.list.push(2);
    message.bytes.fill(0);
    expect(await box.next()).toStrictEqual({ list: [1], bytes: Buffer.from("a") });
  });

  it("is copied for a definition and passed by reference to a plain function", async () => {
    const object = { count: 0 };
    expect(await Task.async(mutate, object, { placement: "local" })).toBe(1);
    expect(object.count).toBe(0);
    expect(await Task.async((same) => same, object)).toBe(object);
  });

  it("keeps what only Node can clone", async () => {
    const words = sharedWords();
    const back = await roundTrip({
      words,
      blob: new Blob(["text"]),
      key: createSecretKey(Buffer.from("secret")),
    });
    back.words[0] = 5;
    expect([words[0], await back.blob.text(), String(back.key.export())]).toEqual([5, "text", "secret"]);
  });

  it("keeps an error whole, dropping only what cannot be copied", async () => {
    const cause = Object.assign(new TypeError("inner"), { code: "E_INNER", retry() {} });
    const error = new AggregateError(
      [new PaymentError(5), new DOMException("late", "TimeoutError")],
      "outer",
      { cause },
    );
    error.self = error;
    const back = await roundTrip(error);
    expect(back).toBeInstanceOf(AggregateError);
    expect([back.message, back.stack, back.self]).toEqual(["outer", error.stack, back]);
    expect(back.cause).toBeInstanceOf(TypeError);
    expect({ ...back.cause }).toEqual({ code: "E_INNER" });
    expect(back.errors[0]).toBeInstanceOf(PaymentError);
    expect(back.errors[0]).toMatchObject({ name: "PaymentError", amount: 5 });
    expect(back.errors[1]).toBeInstanceOf(DOMException);
    expect(back.errors[1]).toMatchObject({ name: "TimeoutError", message: "late", code: 23 });
    expect(await roundTrip(new HornbeamError("ours", { code: "noproc" }))).toBeInstanceOf(HornbeamError);
  });

  it("keeps an error's class even if it arrives before the class's module", async () => {
    expect(await Task.async(isPaymentError, new PaymentError(1), { placement: 0 })).toBe(true);
    expect(await rejectionOf(Task.async(act, { does: "decline", value: 2 }))).toBeInstanceOf(PaymentError);
  });

  it("can carry a definition", async () => {
    expect(await roundTrip({ work: double })).toSatisfy(({ work }) => work === double);
    expect(
      await Task.async(nested, { work: double, input: 4, options: { placement: 0 } }, { placement: 1 }),
    ).toBe(8);
  });

  it("moves transferred buffers, both ways", async () => {
    const bytes = new Uint8Array([1, 2, 3]);
    expect(await roundTrip({ deep: transfer({ bytes }, [bytes.buffer]) })).toEqual({
      deep: { bytes: new Uint8Array([1, 2, 3]) },
    });
    expect(bytes.length).toBe(0);
    expect(thrownBy(() => roundTrip({ bytes })).message).toContain(
      "input.bytes is a buffer that has been moved",
    );
    expect((await Task.async(makeBuffer, 4, { placement: 1 })).bytes).toEqual(new Uint8Array([7, 7, 7, 7]));
    expect(await Task.async(lastBufferSize, undefined, { placement: 1 })).toBe(0);
  });

  it("never moves Node's Buffer pool, nor a buffer whose message is refused", async () => {
    const [pooled, neighbour] = [Buffer.from("small"), Buffer.from("neighbour")];
    expect(String(await roundTrip(transfer(pooled, [pooled.buffer])))).toBe("small");
    expect(String(neighbour)).toBe("neighbour");
    const buffer = new ArrayBuffer(8);
    thrownBy(() => roundTrip(transfer({ buffer, f() {} }, [buffer])));
    expect(buffer.byteLength).toBe(8);
  });

  it.each([
    [{ rows: [0, { onDone() {} }] }, "message.rows[1].onDone is a function"],
    [{ "odd key": Symbol() }, 'message["odd key"] is a symbol'],
    [new Map([["k", new WeakMap()]]), 'message.get("k") is an instance of WeakMap'],
    [new Set([1, Promise.resolve()]), "message.values()[1] is an instance of Promise"],
    [
      {
        job: new (class Job {
          done = () => {};
        })(),
      },
      "message.job.done is a function",
    ],
  ])("that cannot be copied is refused with its path, and harms no later one: %#", async (message, text) => {
    const target = actor(1);
    expect(thrownBy(() => send(target.pid, message))).toMatchObject({
      code: "not_copyable",
      message: expect.stringContaining(text),
    });
    send(target.pid, { rows: "fine", job: "odd key" });
    expect(await target.unseen()).toEqual([{ rows: "fine", job: "odd key" }]);
  });

  it("that is a result and cannot be copied fails its task", async () => {
    const error = await rejectionOf(Task.async(act, { does: "return function" }, { placement: 1 }));
    expect(error).toMatchObject({
      code: "not_copyable",
      message: expect.stringContaining("result.rows[1].onDone"),
    });
  });

  it("may be sent by a getter of another", async () => {
    const target = actor(1);
    const inner = () => send(target.pid, { fresh: "inner" }) ?? "done";
    send(target.pid, Object.defineProperty({ fresh: "outer" }, "lazy", { get: inner, enumerable: true }));
    expect(await target.unseen()).toEqual([{ fresh: "inner" }, { fresh: "outer", lazy: "done" }]);
  });
});
