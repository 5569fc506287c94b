import { context, propagation, SpanStatusCode, trace } from "@opentelemetry/api";
import {
  BatchSpanProcessor,
  InMemorySpanExporter,
  NodeTracerProvider,
  ParentBasedSampler,
  SamplingDecision,
} from "@opentelemetry/sdk-trace-node";
import { asyncStream, call, cast, exited, processInfo, Server, shutdown, spawn, Task } from "hornbeam";
import { enableTracing } from "hornbeam/otel";
import { Pool, TaskSupervisor } from "hornbeam/supervisor";
import { afterAll, beforeEach, describe, expect, it } from "vitest";
import { act } from "../runtime/fixtures.js";
import { onEveryLayout, sharedWords, useRuntime } from "../support/runtime.ts";
import { annotates, endsAtExit, handle, marks, marksOnce, nests, Store } from "./fixtures.js";

let sampling = true;
const root = {
  shouldSample: () => ({
    decision: sampling ? SamplingDecision.RECORD_AND_SAMPLED : SamplingDecision.NOT_RECORD,
  }),
};
const exporter = new InMemorySpanExporter();
const provider = new NodeTracerProvider({
  sampler: new ParentBasedSampler({ root }),
  // So slow that a span can only get out by the flush at shutdown.
  spanProcessors: [new BatchSpanProcessor(exporter, { scheduledDelayMillis: 600_000 })],
});
provider.register();
afterAll(() => provider.shutdown());
beforeEach(() => {
  sampling = true;
  exporter.reset();
});

function request(work) {
  const baggage = propagation.setBaggage(
    context.active(),
    propagation.createBaggage({ user: { value: "ada" } }),
  );
  return trace
    .getTracer("test")
    .startActiveSpan("request", {}, baggage, (span) => work().finally(() => span.end()));
}

/** Shuts down, and gives the exported spans, each with its parent's name. */
async function finishedSpans() {
  await shutdown();
  const spans = exporter.getFinishedSpans();
  const nameOf = (id) => spans.find((span) => span.spanContext().spanId === id)?.name;
  return spans.map((span) => Object.assign(span, { parentName: nameOf(span.parentSpanContext?.spanId) }));
}

const parents = (spans) => Object.fromEntries(spans.map(({ name, parentName }) => [name, parentName]));
const traces = (spans) => new Set(spans.map((span) => span.spanContext().traceId)).size;

describe("tracing that is enabled late", () => {
  useRuntime();

  it("does nothing before, and then reaches threads that are already running", async () => {
    await request(() => Task.async(act, {}, { placement: 0, span: { name: "too early" } }).await());
    await enableTracing();
    await request(() => Task.async(marks, "in time", { placement: 0 }).await());
    expect(parents(await finishedSpans())).toEqual({ request: undefined, "in time": "request" });
  });
});

onEveryLayout("tracing", (schedulers) => {
  beforeEach(enableTracing);

  it("gives a request → task → call chain one trace with the right parents", async () => {
    const store = await Server.start(Store, undefined, { placement: 1 });
    await request(() => Task.async(handle, store, { placement: 0, span: { name: "task" } }).await());
    const spans = await finishedSpans();
    expect(parents(spans)).toEqual({ request: undefined, task: "request", handle: "task", lookup: "handle" });
    expect(traces(spans)).toBe(1);
    const [outer, inner] = ["handle", "lookup"].map((name) => spans.find((span) => span.name === name));
    expect(new Set([0, outer.attributes.threadId, inner.attributes.threadId]).size).toBe(schedulers ? 3 : 1);
    expect(inner).toMatchObject({
      attributes: { user: "ada" },
      events: [{ name: "hit", attributes: { key: "k" } }],
      instrumentationScope: { name: "fixtures", version: "1.2.3" },
    });
  });

  it("follows every way of starting work, and a stream takes the context of its creation", async () => {
    const store = await request(() => Server.start(Store, undefined));
    const [pool, tasks] = [await Pool.start({ limit: 1, queue: 1 }), await TaskSupervisor.start()];
    const stream = await request(async () => {
      cast(store, "note");
      await exited(spawn(marksOnce, "spawned", { placement: "dedicated" }));
      await Promise.all([Pool.run(pool, marks, "pooled"), Pool.run(pool, marks, "queued")]);
      await TaskSupervisor.async(tasks, marks, "supervised");
      await exited(await TaskSupervisor.startChild(tasks, marks, "child"));
      return asyncStream(["streamed"], marks);
    });
    await stream.toArray();
    await call(store, "lookup");
    const { request: _, lookup, ...followed } = parents(await finishedSpans());
    const names = ["note", "spawned", "pooled", "queued", "supervised", "child", "streamed"];
    expect([followed, lookup]).toEqual([
      Object.fromEntries(names.map((name) => [name, "request"])),
      undefined,
    ]);
  });

  it("a supervised child's span is its caller's child, and records how it ended", async () => {
    const tasks = await TaskSupervisor.start();
    await request(async () => {
      await exited(await TaskSupervisor.startChild(tasks, marks, "inside", { span: { name: "child" } }));
      const fails = { does: "throw", value: new RangeError("bad") };
      await exited(await TaskSupervisor.startChild(tasks, act, fails, { span: { name: "crash" } }));
    });
    const spans = await finishedSpans();
    expect(parents(spans)).toEqual({
      request: undefined,
      child: "request",
      inside: "child",
      crash: "request",
    });
    const statusOf = (name) => spans.find((span) => span.name === name).status;
    expect([statusOf("child").code === SpanStatusCode.ERROR, statusOf("crash").code]).toEqual([
      false,
      SpanStatusCode.ERROR,
    ]);
  });

  it("a linked span only links, and inherits nothing", async () => {
    await request(() =>
      Task.async(marks, "inside", { span: { name: "task", linked: true, attributes: { a: 1 } } }).await(),
    );
    const spans = await finishedSpans();
    const [cause, task, inside] = ["request", "task", "inside"].map((name) =>
      spans.find((span) => span.name === name),
    );
    expect([traces(spans), task.parentName, inside.parentName, inside.attributes.user]).toEqual([
      2,
      undefined,
      "task",
      undefined,
    ]);
    expect(task).toMatchObject({
      attributes: { a: 1 },
      links: [{ context: { spanId: cause.spanContext().spanId } }],
    });
  });

  it("records failures and timeouts, even of a task whose thread is ended", async () => {
    await Task.attempt(act, { does: "throw", value: new RangeError("bad") }, { span: { name: "crash" } });
    const stuck = { does: schedulers ? "spin" : "hang", words: sharedWords() };
    await Task.attempt(act, stuck, { span: { name: "slow" }, timeout: 1, placement: "dedicated" });
    await asyncStream([{ does: "hang" }], act, { span: { name: "item" }, timeout: 1 }).toArray();
    const timedOut = {
      status: { code: SpanStatusCode.ERROR, message: "timeout" },
      attributes: { "error.type": "timeout" },
    };
    expect(await finishedSpans()).toMatchObject([
      {
        name: "crash",
        status: { code: SpanStatusCode.ERROR },
        events: [{ attributes: { "exception.message": "bad" } }],
      },
      { name: "slow", ...timedOut },
      { name: "item", ...timedOut },
    ]);
  });

  it("gives each task of a stream a span, which the task can annotate", async () => {
    await request(() => asyncStream(Array(100).keys(), annotates, { span: { name: "item" } }).toArray());
    const items = (await finishedSpans()).filter(({ parentName }) => parentName === "request");
    expect(items.map(({ attributes }) => attributes.n).sort((a, b) => a - b)).toEqual([...Array(100).keys()]);
  });

  it("obeys the sampler, wherever a trace begins", async () => {
    await Task.async(nests);
    sampling = false;
    await Task.async(nests);
    await request(() => Task.async(nests, undefined, { span: { name: "task" } }).await());
    expect((await finishedSpans()).map(({ name, parentName }) => [name, parentName])).toEqual([
      ["inner", "outer"],
      ["outer", undefined],
    ]);
  });

  it("flushes a span that ends during shutdown", async () => {
    const pid = spawn(endsAtExit, undefined, { placement: 0 });
    await Task.async(marks, "loaded", { placement: 0 });
    await processInfo(pid);
    expect(Object.keys(parents(await finishedSpans()))).toContain("lifetime");
  });
});
