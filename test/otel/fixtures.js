import { threadId } from "node:worker_threads";
import { propagation, trace } from "@opentelemetry/api";
import { call, defineProcess, defineServer, defineTask } from "hornbeam";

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
