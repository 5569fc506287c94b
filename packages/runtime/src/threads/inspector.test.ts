import { once } from "node:events";
import { Session } from "node:inspector";
import { Worker } from "node:worker_threads";
import { expect, onTestFinished, test, vi } from "vitest";
import { evaluateOn } from "./inspector.ts";

const countTimers = () => process.getActiveResourcesInfo().filter((type) => type === "Timeout").length;

test("an answer that interrupts running code changes no timer until that code has finished", async () => {
  const gate = new Int32Array(new SharedArrayBuffer(8));
  const worker = new Worker(
    `const { parentPort, workerData } = require("node:worker_threads");
     globalThis.answer = () => { 
       Atomics.store(workerData, 0, 1);
       Atomics.notify(workerData, 0);
       Atomics.wait(workerData, 1, 0);
       return 42;
     };
     parentPort.once("message", () => {}).postMessage("ready");`,
    { eval: true, workerData: gate },
  );
  onTestFinished(() => void worker.terminate());
  await once(worker, "message");
  const answer = evaluateOn(worker.threadId, "answer()");
  // The test waits without turning the event loop, so that a slow machine cannot make the question time out.
  await Promise.resolve();
  Atomics.wait(gate, 0, 0, 10_000);

  const emit = vi.spyOn(Session.prototype, "emit");
  onTestFinished(() => emit.mockRestore());
  const hasArrived = () => emit.mock.calls.some(([name]) => name === "NodeWorker.receivedMessageFromWorker");
  const before = countTimers();
  Atomics.store(gate, 1, 1);
  Atomics.notify(gate, 1);
  for (const end = Date.now() + 10_000; !hasArrived() && Date.now() < end; );

  expect([hasArrived(), countTimers()]).toEqual([true, before]);
  expect(await answer).toBe(42);
});
