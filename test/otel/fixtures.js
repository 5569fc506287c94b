import { EventEmitter } from "node:events";
import { threadId } from "node:worker_threads";
import { context, propagation, trace } from "@opentelemetry/api";
import { call, defineProcess, defineServer, defineTask, Task } from "hornbeam";

const url = import.meta.url;
const tracer = () => trace.getTracer("fixtures", "1.2.3");

/** Makes a span that says where it was made, and with what baggage. */
function inSpan(name, work = () => {}) {
  const attributes = { threadId, user: propagation.getActiveBaggage()?.getEntry("user")?.value };
  return tracer().startActiveSpan(name, { attributes }, async (span) => {
    try {
      return await work(span);
    } finally {
      span.end();
    }
  });
}

export const Store = defineServer(url, "Store", {
  init() {},
  calls: { lookup: () => inSpan("lookup", (span) => void span.addEvent("hit", { key: "k" })) },
  casts: { note: () => inSpan("note") },
});

export const handle = defineTask(url, "handle", (store) => inSpan("handle", () => call(store, "lookup")));
export const marks = defineTask(url, "marks", (name) => inSpan(name));
export const marksOnce = defineProcess(url, "marksOnce", (_self, name) => inSpan(name));
export const annotates = defineTask(url, "annotates", (n) => void trace.getActiveSpan().setAttribute("n", n));
export const nests = defineTask(url, "nests", () => inSpan("outer", () => inSpan("inner")));

export const endsAtExit = defineProcess(url, "endsAtExit", (self) => {
  const span = tracer().startSpan("lifetime");
  self.onExit(() => span.end());
  return self.sleep(Infinity);
});

/** What a span says of itself. */
function view(span) {
  const { traceId, spanId, traceFlags, traceState } = span.spanContext();
  return {
    traceId,
    spanId,
    traceFlags,
    traceState: traceState?.serialize(),
    isRecording: span.isRecording(),
  };
}

/** Makes a span with a child for each of the names, and gives the views of both. */
export const families = defineTask(url, "families", (names) =>
  names.map((name) =>
    tracer().startActiveSpan(name, (span) => {
      const child = tracer().startSpan("child");
      const views = [view(span), view(child)];
      child.end();
      span.end();
      return views;
    }),
  ),
);

export const suppresses = defineTask(url, "suppresses", async () => {
  // Imported here, so that the other tests' threads need not load it.
  const { suppressTracing } = await import("@opentelemetry/core");
  return context.with(suppressTracing(context.active()), () => inSpan("hidden", view));
});

export const readsBaggage = defineTask(url, "readsBaggage", () => {
  const { value, metadata } = propagation.getActiveBaggage().getEntry("user");
  return `${value};${metadata}`;
});

/** Begins a trace, and goes on with it on another thread. */
export const delegates = defineTask(url, "delegates", ({ name, placement }) =>
  inSpan(name, () => Task.async(nests, undefined, { placement, span: { name: "task" } }).await()),
);

/** Makes `backlog` spans, and then does as `delegates`. It sets the word once all have been sent. */
export const delegatesLate = defineTask(url, "delegatesLate", async ({ name, placement, backlog, words }) => {
  for (let i = 0; i < backlog; i++) tracer().startSpan("drop").end();
  await inSpan(name, () => Task.async(nests, undefined, { placement }).await());
  Atomics.store(words, 0, 1);
  Atomics.notify(words, 0);
});

export const usesEverything = defineTask(url, "usesEverything", () => {
  const list = ["a"];
  const circle = {};
  circle.self = circle;
  const link = { context: { traceId: "c".repeat(32), spanId: "d".repeat(16), traceFlags: 1 } };
  const span = tracer().startSpan("first name", { kind: 2, attributes: { list }, links: [link] });
  span.setAttributes({ later: list, circle, code() {} }).setAttributes(null);
  list.push("b");
  for (let i = 0; i < 600; i++) span.addEvent("tick", { i });
  span.recordException(Object.assign(new DOMException("too late", "TimeoutError"), { stack: "here" }));
  span.addLink({ ...link, attributes: { late: true } });
  span.setStatus({ code: 2, message: "bad" }).updateName("second name").end();
  span.setAttribute("after", 1).end();
});

export const bindsEmitter = defineTask(url, "bindsEmitter", async () => {
  const emitter = new EventEmitter();
  await inSpan("request", () => context.bind(context.active(), emitter));
  emitter.on("data", () => tracer().startSpan("listener").end()).emit("data");
});
