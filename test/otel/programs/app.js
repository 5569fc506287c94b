// Makes spans and requests on each kind of thread, and ends in the way that its argument names.
import { once } from "node:events";
import { writeSync } from "node:fs";
import { createRequire } from "node:module";
import { threadId } from "node:worker_threads";
import { context, propagation, trace } from "@opentelemetry/api";
import { defineTask, main, shutdown, Task } from "hornbeam";
import { enableTracing } from "hornbeam/otel";
import { runApplication, startupStep } from "hornbeam/supervisor";

// Without a loader hook, an instrumentation sees only what is required.
const http = createRequire(import.meta.url)("node:http");

/** Requests `port` inside a new trace. The server answers with the `traceparent` that it got. */
function request(port) {
  return trace.getTracer("app").startActiveSpan("root", { root: true }, async (span) => {
    const [response] = await once(http.get({ host: "127.0.0.1", port, agent: false }), "response");
    const traceparent = (await response.toArray()).join("");
    globalThis.earlyTracer.startSpan("early").end();
    const seen = {
      traceId: span.spanContext().traceId,
      isRecording: span.isRecording(),
      traceparent,
      threadId,
    };
    span.end();
    return seen;
  });
}

const work = defineTask(import.meta.url, "work", async (port) => [await request(port), await request(port)]);

const endsLast = defineTask(import.meta.url, "endsLast", () => {
  const span = trace.getTracer("app").startSpan("last");
  setTimeout(() => span.end(), 100);
});

const parent = { traceId: "a".repeat(32), spanId: "b".repeat(16), traceFlags: 1 };

async function workEverywhere() {
  const server = http.createServer(({ headers }, response) => response.end(headers.traceparent));
  await once(server.listen(0, "127.0.0.1"), "listening");
  const baggage = propagation.createBaggage({ tenant: { value: "acme" } });
  for (const placement of ["main", 0, "auto", "dedicated"]) {
    const requests = await context.with(propagation.setBaggage(context.active(), baggage), () =>
      Task.async(work, server.address().port, { placement }).await(),
    );
    writeSync(1, `${JSON.stringify({ requests })}\n`);
  }
  server.close();
}

const ending = process.argv[2];

if (ending === "signal") {
  const step = startupStep("work", async () => {
    await enableTracing();
    await workEverywhere();
    process.kill(process.pid, "SIGTERM");
  });
  await runApplication([step]);
} else {
  main(async () => {
    await enableTracing();
    await workEverywhere();
    if (ending === "shutdown") {
      await shutdown();
      process.exit();
    }
    await context.with(trace.setSpanContext(context.active(), parent), () =>
      Task.async(endsLast, undefined, { placement: 0 }).await(),
    );
  });
}
