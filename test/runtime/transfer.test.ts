import { once } from "node:events";
import { readFileSync } from "node:fs";
import { open } from "node:fs/promises";
import {
  asyncStream,
  broadcast,
  configure,
  send,
  sendAfter,
  sendEvery,
  shutdown,
  Task,
  transfer,
} from "hornbeam";
import { Pool, TaskSupervisor } from "hornbeam/supervisor";
import { expect, it } from "vitest";
import { inbox, logger, onEveryLayout, thrownBy } from "../support/runtime.ts";
import { double, identity } from "./fixtures.js";
import {
  makesPort,
  makesStream,
  readsAll,
  startsSupervisor,
  usesPort,
  writesTo,
  yieldsPorts,
} from "./pipeline-fixtures.js";

/** An input that moves a port, and what is then said on that port. */
function withPort(says = "hello") {
  const { port1, port2: port } = new MessageChannel();
  return [transfer({ port, says }, [port]), once(port1, "message").then(([message]) => message)];
}

onEveryLayout("transfer", () => {
  it.each([
    ...["auto", 0, "dedicated", "local"].map((placement) => [
      `a task at ${placement}`,
      (input) => Task.async(usesPort, input, { placement }),
    ]),
    [
      "a supervised task",
      async (input) => TaskSupervisor.async(await TaskSupervisor.start(), usesPort, input),
    ],
    [
      "a supervisor's child",
      async (input) => TaskSupervisor.startChild(await TaskSupervisor.start(), usesPort, input),
    ],
    [
      "the child of a supervisor on another thread",
      async (input) =>
        TaskSupervisor.startChild(await Task.async(startsSupervisor, 0, { placement: 1 }), usesPort, input),
    ],
    [
      "a task that waits in a pool's queue",
      async (input) => {
        const pool = await Pool.start({ limit: 0, queue: 1 });
        return Promise.all([Pool.run(pool, usesPort, input), Pool.resize(pool, { limit: 1 })]);
      },
    ],
  ])("moves a port to %s", async (_, start) => {
    const [input, heard] = withPort();
    await start(input);
    expect(await heard).toBe("hello");
  });

  it("moves a port that was marked before other tasks started", async () => {
    const made = ["a", "b", "c", "d", "e"].map(withPort);
    await Promise.all(made.map(([input]) => Task.async(usesPort, input)));
    expect(await Promise.all(made.map(([, heard]) => heard))).toEqual(["a", "b", "c", "d", "e"]);
  });

  it("moves ports among a stream's other inputs, and does not try those again", async () => {
    const made = ["a", "throw", "b"].map(withPort);
    const unmoved = { port: {}, says: "never" };
    const inputs = [unmoved, made[0][0], unmoved, unmoved, made[1][0], made[2][0], unmoved];
    const outcomes = await asyncStream(inputs, usesPort, {
      maxConcurrency: 2,
      retry: { attempts: 2 },
    }).toArray();
    const noPort = "port.postMessage is not a function";
    expect(outcomes.map(({ value, reason }) => value ?? reason.message)).toEqual([
      noPort,
      "a",
      noPort,
      noPort,
      "after the port was used",
      "b",
      noPort,
    ]);
    expect(await Promise.all(made.map(([, heard]) => heard))).toEqual(["a", "throw", "b"]);
  });

  it("moves a port in a message, at once or by a timer", async () => {
    const box = inbox();
    for (const deliver of [send, (to, message) => sendAfter(to, message, 1)]) {
      const [input, heard] = withPort();
      deliver(box.pid, input);
      const { port } = await box.next();
      port.postMessage("moved");
      port.close();
      expect(await heard).toBe("moved");
    }
  });

  it("moves a task's port on to whoever is notified", async () => {
    const box = inbox();
    Task.async(makesPort, box.pid, { notify: box.pid });
    (await box.next()).outcome.value.port.close();
    expect(await box.next()).toBe("closed");
  });

  it("closes the ports that an iteration or a stream received and never gave out", async () => {
    const box = inbox();
    for await (const { port } of Task.iterate(yieldsPorts, { tell: box.pid, count: 3 })) {
      expect(await box.next()).toBe("all made");
      port.close();
      break;
    }
    expect(await box.take(3)).toEqual(["closed", "closed", "closed"]);
    const onProgress = ({ done }) => done === 3 && send(box.pid, "all made");
    for await (const { port } of asyncStream(Array(3).fill(box.pid), makesPort, { onProgress }).values()) {
      expect(await box.next()).toBe("all made");
      port.close();
      break;
    }
    expect(await box.take(3)).toEqual(["closed", "closed", "closed"]);
  });

  it("moves file handles and web streams, both ways", async () => {
    const file = await open(import.meta.filename);
    expect(await Task.async(readsAll, transfer({ from: file }, [file]))).toBe(
      readFileSync(import.meta.filename, "utf8"),
    );
    expect(file.fd).toBe(-1);
    const from = ReadableStream.from([Buffer.from("streamed")]);
    expect(await Task.async(readsAll, transfer({ from }, [from]))).toBe("streamed");
    const { readable, writable } = new TransformStream();
    const [, { value }] = await Promise.all([
      Task.async(writesTo, transfer(writable, [writable])),
      readable.getReader().read(),
    ]);
    expect(value).toBe("written");
  });

  it("refuses a port that is not marked, or would go twice, and leaves it usable", async () => {
    const { port1, port2: port } = new MessageChannel();
    expect(thrownBy(() => Task.async(identity, { port })).message).toBe(
      "input.port is a MessagePort, which cannot be copied. To move it, list it in transfer(value, list). It can be moved only once, to one receiver.",
    );
    const input = transfer({ port, says: "intact" }, [port]);
    expect(thrownBy(() => broadcast("all", input)).message).toContain("can be moved only once");
    expect(thrownBy(() => sendEvery("anyone", input, 5)).message).toContain("can be moved only once");
    expect(thrownBy(() => Task.async(identity, [input, () => {}])).message).toContain(
      "input[1] is a function",
    );
    const [[heard]] = await Promise.all([once(port1, "message"), Task.async(usesPort, input)]);
    expect(heard).toBe("intact");
    expect(thrownBy(() => transfer({}, [new Date()])).message).toContain("list[0] must be");
  });
});

it("a thread that has returned a web stream is not recycled until the stream has ended", async () => {
  configure({ schedulers: 1, logger, recycle: { afterTasks: 1 } });
  const parts = [...Array(50).keys()];
  const seen = [];
  for await (const part of await Task.async(makesStream, parts))
    if (seen.push(part) < 4) await Task.async(double, part);
  expect(seen).toEqual(parts);
  await shutdown();
});
