// The protocol, spoken by hand from a plain NATS client. A change that breaks these needs a new version.
import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { connect } from "@nats-io/transport-node";
import fc from "fast-check";
import { call, exited, Server, spawn, Task } from "hornbeam";
import { Cluster } from "hornbeam/cluster";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { double } from "../../runtime/fixtures.js";
import { channel, inbox, logs, useRuntime } from "../../support/runtime.ts";
import { scratchFolder } from "../servers.ts";
import { Counter } from "./fixtures.js";
import { clusterOf, next, on } from "./support.ts";

const [MESSAGE, LINK, EXIT, WATCH, REQUEST, SPAWN, HELLO] = [0, 2, 5, 6, 12, 16, 64];
const CREATOR = 2 ** 44;

function sized(tag, size, ...rest) {
  const head = Buffer.of(tag, 0, 0, 0, 0);
  head.writeInt32LE(size, 1);
  return Buffer.concat([head, ...rest]);
}

/** A Buffer stands for itself, already encoded. */
function encode(value) {
  if (Buffer.isBuffer(value)) return value;
  if (value === undefined) return Buffer.of(0);
  if (value === true) return Buffer.of(3);
  if (typeof value === "number") return sized(4, value);
  if (typeof value === "string") return sized(7, value.length, Buffer.from(value, "latin1"));
  if (Array.isArray(value)) return sized(14, value.length, ...value.map(encode));
  return Buffer.concat([Buffer.of(12), ...Object.entries(value).flat().map(encode), Buffer.of(13)]);
}

const definition = (alias) => Buffer.concat([Buffer.of(25), encode(alias)]);

const frame = (op, target, { id = 0, detail, payload } = {}) =>
  Buffer.concat([Buffer.of(op), ...[target, 0, id, detail, payload].map(encode)]);

function packet(sender, { version = 1, offset = 0, ack = 0 }, body) {
  const header = Buffer.from(`Hb${"\0".repeat(21)}${sender}`, "latin1");
  header.set([version, 1, 1], 2);
  header.writeUIntLE(offset, 10, 6);
  header.writeUIntLE(ack, 16, 6);
  header[22] = sender.length;
  return Buffer.concat([header, body]);
}

/** This process as node "a", and a way to pose as other nodes. */
async function setUp(names = []) {
  const { server } = await clusterOf(names);
  const client = await connect({ servers: server.url });
  onTestFinished(() => client.close());
  const box = inbox();
  const [own] = box.pid.slice(1).split(".");
  const publish = (bytes) => client.publish(`hornbeam.default.to.${own}`, bytes);
  let count = 0;
  async function pose(extras = {}, features = undefined) {
    const id = `fake${count++}`;
    const heard = channel();
    client.subscribe(`hornbeam.default.to.${id}`, {
      callback: (_, { data }) => heard.put(Buffer.from(data)),
    });
    const payload = {
      name: id,
      exposed: [],
      silenceTimeout: 60_000,
      loads: [[0, 0, 0]],
      isServing: true,
      ...extras,
    };
    const hello = frame(HELLO, "", { detail: features, payload });
    publish(packet(id, {}, hello));
    const ack = (await heard.next()).length - 23 - own.length;
    let offset = hello.length;
    const say = (body) => {
      publish(packet(id, { offset, ack }, body));
      offset += body.length;
    };
    say(Buffer.alloc(0));
    await next("node.up", id);
    const hears = async (text) => {
      while (!(await heard.next()).includes(text));
    };
    return { id, say, hears };
  }
  return { box, own, publish, pose };
}

describe("bytes from the wire", () => {
  useRuntime();

  it("that are no packet, or of another version, are dropped and logged once", async () => {
    const { box, publish, pose } = await setUp();
    const sound = packet("x", {}, Buffer.alloc(0));
    for (let n = 0; n < 3; n++) {
      publish("hello");
      publish(packet("x", { version: 2 }, Buffer.alloc(0)));
      publish(sound.subarray(0, 10));
      publish(packet("x y\r\n", {}, Buffer.alloc(0)));
    }
    (await pose()).say(frame(MESSAGE, box.pid, { payload: { sound: 1 } }));
    expect(await box.next()).toEqual({ sound: 1 });
    expect(logs.map(({ message }) => message.split("dropped: ")[1])).toEqual([
      "it is not Hornbeam's",
      "it speaks protocol version 2, and this node version 1",
      "its header is cut short",
      "its header is malformed",
    ]);
  });

  it("that are a malformed frame end that connection, and no other", async () => {
    const { box, own, pose } = await setUp(["b"]);
    const malformed = [
      Buffer.of(MESSAGE, 255),

      frame(MESSAGE, "a name"),
      frame(MESSAGE, `<${own}.900.0.1>`),
      frame(MESSAGE, `<${own}.5121.0.1>`),
      frame(MESSAGE, box.pid, { payload: sized(14, 2 ** 30) }),
      frame(MESSAGE, box.pid, { payload: sized(26, 0) }),
      frame(LINK, box.pid, { detail: box.pid }),
      frame(EXIT, box.pid, { detail: { bits: "all" } }),
      frame(REQUEST, box.pid, { detail: { trace: { span: 1 } } }),
      frame(SPAWN, `<${own}.1.0.999>`, { detail: [definition("task double")] }),
      frame(SPAWN, `<${own}.1.${CREATOR}.1>`, { detail: [definition("task double"), { link: 1 }] }),
    ];
    for (const bytes of malformed) {
      const { id, say } = await pose();
      const end = exited(`<${id}.0.0.1>`);
      say(bytes);
      expect([await next("node.down", id), await end]).toEqual([
        { node: id, reason: "malformed" },
        "noconnection",
      ]);
      expect(logs.pop().message).toContain("it sent a malformed frame");
    }
    expect([box.values, await Task.async(double, 2, on("b"))]).toEqual([[], 4]);
  });

  it("from a later version are acted on, and what is unknown in them is ignored", async () => {
    const { box, own, pose } = await setUp();
    const counter = await Server.start(Counter, 0);
    const { say, hears } = await pose({ zone: "west", loads: [[0, 0, 0, "more"]] }, ["teleport"]);
    say(frame(99, "", { payload: "news" }));
    say(frame(99, "", { id: 1 }));
    await hears("too old");
    const options = { priority: 1, mailbox: { limit: 5, bytes: 1 } };
    say(
      frame(SPAWN, `<${own}.1.${CREATOR}.1>`, {
        id: 2,
        detail: [definition("task identity"), options, undefined, "more"],
        payload: "echoed",
      }),
    );
    await hears("echoed");
    say(frame(REQUEST, counter, { detail: { name: "add", deadline: 5, trace: { flavour: 1 } }, payload: 3 }));
    say(frame(MESSAGE, box.pid, { payload: "last" }));
    expect([await box.next(), await call(counter, "add", 0), logs]).toEqual(["last", 3, []]);
  });

  it("start what is exposed, and never import a path", async () => {
    const { own, pose } = await setUp();
    const folder = scratchFolder();
    const [module, mark] = [join(folder, "module.mjs"), join(folder, "imported")];
    writeFileSync(
      module,
      `import { writeFileSync } from "node:fs"; writeFileSync(${JSON.stringify(mark)}, "");`,
    );
    const url = pathToFileURL(module).href;
    const { id, say, hears } = await pose();
    const start = (serial, alias) =>
      say(
        frame(SPAWN, `<${own}.1.${CREATOR}.${serial}>`, {
          id: serial,
          detail: [definition(alias)],
          payload: "echoed",
        }),
      );
    start(1, "task identity");
    await hears("echoed");
    start(2, `task ${url}`);
    await hears("not exposed on this one");
    start(3, JSON.stringify([url, "x", "task", {}]));
    expect(await next("node.down", id)).toMatchObject({ reason: "malformed" });
    expect(existsSync(mark)).toBe(false);
  });

  it("that use a pid before its start reach it; if the start never comes, they are told", async () => {
    const { box, own, pose } = await setUp();
    const { say, hears } = await pose();
    const [early, lost] = [1, 2].map((serial) => `<${own}.1.${CREATOR}.${serial}>`);
    const start = (pid) => say(frame(SPAWN, pid, { detail: [definition("process echo")], payload: box.pid }));
    say(frame(MESSAGE, early, { payload: "early" }));
    start(early);
    expect(await box.next()).toBe("early");
    expect(await exited(lost)).toBe("noproc");
    start(lost);
    say(frame(WATCH, lost, { id: 1 }));
    await hears("noproc");
  });

  it("that are sound frames with some bytes changed never harm the node", async () => {
    const { box, own, pose } = await setUp();
    const counter = await Server.start(Counter, 0);
    const victim = () => spawn((self) => self.sleep(Infinity));
    let serial = 0;
    const samples = [
      () => frame(MESSAGE, victim(), { payload: { list: [1, "two", definition("task double")] } }),
      (id) => frame(LINK, victim(), { detail: `<${id}.0.0.1>` }),
      () => frame(EXIT, victim(), { detail: { from: counter, bits: 8 }, payload: "shutdown" }),
      () => frame(REQUEST, victim(), { id: 1, detail: { name: "add", trace: { baggage: {} } }, payload: 1 }),
      () =>
        frame(SPAWN, `<${own}.1.${CREATOR}.${++serial}>`, {
          id: 1,
          detail: [definition("task double"), { watcher: 2 }],
        }),
    ];
    const changes = fc.array(fc.tuple(fc.nat(), fc.nat(70)), { minLength: 1, maxLength: 3 });
    const property = fc.asyncProperty(fc.constantFrom(...samples), changes, async (sample, edits) => {
      const { id, say } = await pose();
      const bytes = sample(id);
      for (const [at, byte] of edits) bytes[at % bytes.length] = byte;
      const down = next("node.down", id);
      say(bytes);
      say(Buffer.of(255));
      await down;
    });
    await fc.assert(property, { seed: 9, numRuns: 500 });
    (await pose()).say(frame(MESSAGE, box.pid, { payload: "still here" }));
    await vi.waitFor(() => expect(box.values).toContain("still here"), 30_000);
    expect([Cluster.node(), await call(counter, "add", 1)]).toEqual(["a", 1]);
    expect(logs.filter(({ message }) => /Uncaught|was lost|"cluster"/.test(message))).toEqual([]);
  });
});
