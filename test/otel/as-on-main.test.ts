/** With an SDK on the main thread alone, a span made on another is treated as one made there. */
import {
  baggageEntryMetadataFromString,
  context,
  createTraceState,
  propagation,
  ROOT_CONTEXT,
  trace,
} from "@opentelemetry/api";
import { ALLOW_ALL_BAGGAGE_KEYS, BaggageSpanProcessor } from "@opentelemetry/baggage-span-processor";
import { suppressTracing } from "@opentelemetry/core";
import {
  AlwaysOffSampler,
  AlwaysOnSampler,
  InMemorySpanExporter,
  NodeTracerProvider,
  ParentBasedSampler,
  SamplingDecision,
  SimpleSpanProcessor,
  TraceIdRatioBasedSampler,
} from "@opentelemetry/sdk-trace-node";
import { asyncStream, call, Server, Task } from "hornbeam";
import { enableTracing } from "hornbeam/otel";
import { describe, expect, it } from "vitest";
import { logs, sharedWords, useRuntime } from "../support/runtime.ts";
import {
  bindsEmitter,
  delegates,
  delegatesLate,
  families,
  marks,
  readsBaggage,
  Store,
  suppresses,
  usesEverything,
} from "./fixtures.js";

/** Registers a new SDK, and gives a function for what it has exported. */
async function startSdk(sampler?, ...processors) {
  const exporter = new InMemorySpanExporter();
  const spanProcessors = [...processors, new SimpleSpanProcessor(exporter)];
  trace.disable();
  new NodeTracerProvider({ sampler, spanProcessors }).register();
  await enableTracing();
  return () => exporter.getFinishedSpans();
}

const processor = (onStart) => ({ onStart, onEnd() {}, async forceFlush() {}, async shutdown() {} });
const names = (spans) => spans.map(({ name }) => name);
const ids = (spans) => spans.map((span) => span.spanContext().spanId).sort();
const half = new TraceIdRatioBasedSampler(0.5);
const isInHalf = ({ traceId }) =>
  half.shouldSample(ROOT_CONTEXT, traceId).decision !== SamplingDecision.NOT_RECORD;
const MANY = Array(100).fill("root");

const byName = new ParentBasedSampler({
  root: {
    shouldSample: (_context, _traceId, name) => ({
      decision: name === "drop" ? SamplingDecision.NOT_RECORD : SamplingDecision.RECORD_AND_SAMPLED,
      attributes: { rule: name },
      traceState: createTraceState("rule=1"),
    }),
  },
});

function underRemote(traceFlags, work) {
  const parent = { traceId: "a".repeat(32), spanId: "b".repeat(16), traceFlags, isRemote: true };
  return context.with(trace.setSpanContext(ROOT_CONTEXT, parent), work);
}

describe.each(["main", 0, "auto", "dedicated"])("a span made at placement %s", (placement) => {
  useRuntime();
  const run = (task, input?, options?) => Task.async(task, input, { placement, ...options }).await();

  it("shows processors its baggage, its parent and its real ids as it starts", async () => {
    const started = [];
    const spy = processor((span, above) =>
      started.push([
        { ...span.spanContext() },
        trace.getSpanContext(above),
        propagation.getActiveBaggage()?.getEntry("user").value,
      ]),
    );
    const exported = await startSdk(undefined, new BaggageSpanProcessor(ALLOW_ALL_BAGGAGE_KEYS), spy);
    const user = { value: "ada", metadata: baggageEntryMetadataFromString("ttl=1") };
    const active = propagation.setBaggage(ROOT_CONTEXT, propagation.createBaggage({ user }));
    const [[root, child]] = await context.with(active, () => run(families, ["root"]));
    expect(exported().map(({ attributes }) => attributes)).toEqual([{ user: "ada" }, { user: "ada" }]);
    const own = ({ traceId, spanId }) => expect.objectContaining({ traceId, spanId });
    expect(started).toHaveLength(2);
    expect(started).toContainEqual([own(root), undefined, "ada"]);
    expect(started).toContainEqual([own(child), own(root), "ada"]);
    expect(await context.with(active, () => run(readsBaggage))).toBe("ada;ttl=1");
  });

  it("is not made where tracing is suppressed, by its own thread or by its caller's", async () => {
    const exported = await startSdk();
    expect(await underRemote(1, () => run(suppresses))).toMatchObject({
      isRecording: false,
      traceId: "0".repeat(32),
    });
    const store = await Server.start(Store, undefined, { placement });
    await context.with(suppressTracing(ROOT_CONTEXT), async () => {
      await run(marks, "hidden");
      await run(marks, "hidden", { span: { name: "hidden", linked: true } });
      await asyncStream(["hidden"], marks, { placement }).toArray();
      await call(store, "lookup");
    });
    await run(marks, "shown");
    await call(store, "lookup");
    expect(names(exported())).toEqual(["shown", "lookup"]);
  });

  it.each([
    ["a ratio", half],
    ["a ratio for roots", new ParentBasedSampler({ root: half })],
  ])("knows at once what %s makes of its trace id", async (_, sampler) => {
    const exported = await startSdk(sampler);
    const views = (await run(families, MANY)).flat();
    expect(views.map(({ isRecording, traceFlags }) => [isRecording, traceFlags])).toEqual(
      views.map((view) => (isInHalf(view) ? [true, 1] : [false, 0])),
    );
    expect(ids(exported())).toEqual(
      views
        .filter(isInHalf)
        .map(({ spanId }) => spanId)
        .sort(),
    );
  });

  it("follows a sampler that overrules a remote parent", async () => {
    const exported = await startSdk(
      new ParentBasedSampler({
        root: new AlwaysOnSampler(),
        remoteParentSampled: new AlwaysOffSampler(),
        remoteParentNotSampled: new AlwaysOnSampler(),
      }),
    );
    const flags = async (name) => (await run(families, [name]))[0].map(({ traceFlags }) => traceFlags);
    expect(await underRemote(1, () => flags("refused"))).toEqual([0, 0]);
    expect(await underRemote(0, () => flags("taken"))).toEqual([1, 1]);
    expect(names(exported())).toEqual(["child", "taken"]);
  });

  it("is shown once to a custom sampler, under its real trace id", async () => {
    const asked = [];
    const root = {
      shouldSample(active, traceId) {
        asked.push(traceId);
        return half.shouldSample(active, traceId);
      },
    };
    const exported = await startSdk(new ParentBasedSampler({ root }));
    const pairs = await run(families, MANY);
    expect(asked).toEqual(pairs.map(([{ traceId }]) => traceId));
    expect(ids(exported())).toEqual(
      pairs
        .flat()
        .filter(isInHalf)
        .map(({ spanId }) => spanId)
        .sort(),
    );
  });

  it("is kept by a subclass of a sampler that would drop it", async () => {
    class KeepsCheckout extends ParentBasedSampler {
      shouldSample(...args) {
        return args[2] === "checkout"
          ? { decision: SamplingDecision.RECORD_AND_SAMPLED }
          : super.shouldSample(...args);
      }
    }
    const exported = await startSdk(new KeepsCheckout({ root: new AlwaysOffSampler() }));
    await run(families, ["browse", "checkout"]);
    await underRemote(0, () => run(families, ["browse", "checkout"]));
    expect(names(exported())).toEqual(["child", "checkout", "child", "checkout"]);
  });

  it.each(["main", 1])("passes a custom sampler's verdict on to its children at %s", async (next) => {
    const exported = await startSdk(byName);
    await run(delegates, { name: "drop", placement: next });
    await run(delegates, { name: "keep", placement: next });
    await expect.poll(() => names(exported()).sort()).toEqual(["inner", "keep", "outer", "task"]);
    expect(exported().map((span) => span.spanContext().traceState.serialize())).toEqual(
      Array(4).fill("rule=1"),
    );
    expect(exported().find(({ name }) => name === "keep").attributes.rule).toBe("keep");
  });

  it("keeps all that was done to it, within the SDK's limits", async () => {
    const exported = await startSdk();
    const before = Date.now();
    await run(usesEverything);
    expect(exported()).toHaveLength(1);
    const [span] = exported();
    expect(span.attributes).toEqual({ list: ["a"], later: ["a"] });
    expect(span).toMatchObject({
      name: "second name",
      kind: 2,
      status: { code: 2, message: "bad" },
      links: [{ context: { spanId: "d".repeat(16) } }, { attributes: { late: true } }],
      droppedEventsCount: 601 - 128,
    });
    expect(span.events.slice(-2).map(({ attributes }) => attributes)).toEqual([
      { i: 599 },
      { "exception.type": "23", "exception.message": "too late", "exception.stacktrace": "here" },
    ]);
    expect(Math.round(span.startTime[0] * 1000 + span.startTime[1] / 1e6)).toBeGreaterThanOrEqual(before);
  });

  it("is active in the listeners of an emitter that was bound to it", async () => {
    const exported = await startSdk();
    await run(bindsEmitter);
    const [request, listener] = exported();
    expect(listener.parentSpanContext.spanId).toBe(request.spanContext().spanId);
  });
});

describe("the main thread", () => {
  useRuntime();

  it("waits for the verdict on a parent whose children it hears of first", async () => {
    const exported = await startSdk(byName);
    await Promise.all([0, 1].map((placement) => Task.async(marks, "drop", { placement })));
    for (const name of ["drop", "keep"]) {
      const words = sharedWords();
      const task = Task.async(delegatesLate, { name, placement: 1, backlog: 3000, words }, { placement: 0 });
      // While this thread reads nothing, the parent's start queues behind the backlog, and its children do not.
      Atomics.wait(words, 0, 0, 30_000);
      await task;
    }
    expect(names(exported()).sort()).toEqual(["inner", "keep", "outer"]);
  });

  it("gives running threads a sampler that was registered later, once tracing is enabled again", async () => {
    for (const isOn of [false, true, false]) {
      await startSdk(isOn ? new AlwaysOnSampler() : new AlwaysOffSampler());
      const [[root]] = await Task.async(families, ["root"], { placement: 0 });
      expect(root.isRecording).toBe(isOn);
    }
  });

  it("logs what a processor throws on another thread's span, and goes on", async () => {
    const fussy = processor(({ name }) => {
      if (name === "bad") throw new Error("no");
    });
    const exported = await startSdk(undefined, fussy);
    for (const name of ["bad", "good"]) await Task.async(marks, name, { placement: 0 });
    expect(names(exported())).toEqual(["good"]);
    expect(logs).toMatchObject([
      { level: "warn", message: expect.stringContaining('threw on the span "bad"') },
    ]);
  });
});
