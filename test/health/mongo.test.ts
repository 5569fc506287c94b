// The real driver. Debian has no MongoDB, so the server here answers only the greeting and ping.
import { once } from "node:events";
import { createServer } from "node:net";
import { checks } from "hornbeam/health";
import { BSON, MongoClient } from "mongodb";
import { describe, expect, it, onTestFinished } from "vitest";
import { freePort } from "../support/http.ts";
import { channel, logs, useRuntime } from "../support/runtime.ts";
import { statusOf, timeOut } from "./run-once.ts";

const [OP_REPLY, OP_MSG] = [1, 2013];
const ANSWER = BSON.serialize({ ok: 1, ismaster: true, minWireVersion: 0, maxWireVersion: 17 });

function replyTo(request) {
  const isModern = request.readInt32LE(12) === OP_MSG;
  // An old reply has flags, a cursor, an offset and a count; a modern one has flags and a section's kind.
  const fields = isModern ? [0, 0, 0, 0, 0] : [...Array(16).fill(0), 1, 0, 0, 0];
  const header = Int32Array.of(
    16 + fields.length + ANSWER.length,
    0,
    request.readInt32LE(4),
    isModern ? OP_MSG : OP_REPLY,
  );
  return Buffer.concat([Buffer.from(header.buffer), Buffer.from(fields), ANSWER]);
}

async function setUp() {
  const port = await freePort();
  const state = { ignoresPings: false, abandoned: channel() };
  const server = createServer((socket) =>
    socket
      .on("error", () => {})
      .on("data", (request) => {
        if (state.ignoresPings && request.includes("ping\0")) socket.on("close", state.abandoned.put);
        else socket.write(replyTo(request));
      }),
  );
  const client = new MongoClient(`mongodb://127.0.0.1:${port}`, { serverSelectionTimeoutMS: 500 });
  onTestFinished(() => client.close().then(() => void server.close()));
  const start = () => once(server.listen(port, "127.0.0.1"), "listening");
  return {
    client,
    state,
    start,
    check: checks.mongo(client),
    use: () => client.db("shop").command({ ping: 1 }),
  };
}

describe("checks.mongo", () => {
  useRuntime();

  it("leaves the client usable if the server is down at first, and closed once the application closes it", async () => {
    const { client, start, check, use } = await setUp();
    expect(await statusOf(check)).toBe("outage");
    await start();
    expect([await use(), await statusOf(check)]).toMatchObject([{ ok: 1 }, "ok"]);
    await client.close();
    expect(await statusOf(check)).toBe("outage");
    await expect(use()).rejects.toThrow("must be connected");
  });

  it("recovers after the application's own first command failed, and cancels a ping that times out", async () => {
    const { state, start, check, use } = await setUp();
    await expect(use()).rejects.toThrow("ECONNREFUSED");
    await start();
    expect(await statusOf(check)).toBe("ok");
    state.ignoresPings = true;
    await timeOut(check, 1, 100);
    await state.abandoned.next();
    state.ignoresPings = false;
    expect([await statusOf(check), logs]).toEqual(["ok", []]);
  });
});
