// Starts the SDK as OpenTelemetry's guide does, with an exporter that prints.
const { writeSync } = require("node:fs");
const { threadId } = require("node:worker_threads");
const { trace } = require("@opentelemetry/api");
const { ALLOW_ALL_BAGGAGE_KEYS, BaggageSpanProcessor } = require("@opentelemetry/baggage-span-processor");
const { HttpInstrumentation } = require("@opentelemetry/instrumentation-http");
const { NodeSDK } = require("@opentelemetry/sdk-node");
const { BatchSpanProcessor, ParentBasedSampler } = require("@opentelemetry/sdk-trace-node");

const exporter = {
  export(spans, done) {
    for (const span of spans) {
      const { name, attributes, parentSpanContext, instrumentationScope } = span;
      const { traceId, spanId } = span.spanContext();
      const printed = { name, traceId, spanId, parentId: parentSpanContext?.spanId, attributes };
      writeSync(
        1,
        `${JSON.stringify({ span: { ...printed, scope: instrumentationScope.name, exportedOn: threadId } })}\n`,
      );
    }
    done({ code: 0 });
  },
  async shutdown() {},
};

// It keeps every second root, so asking it twice about one span would show.
let roots = 0;
const root = {
  shouldSample: () => ({ decision: roots++ % 2 === 0 ? 2 : 0, attributes: { sampledOn: threadId } }),
};
const randomHex = (bytes) => Buffer.from(crypto.getRandomValues(new Uint8Array(bytes))).toString("hex");

const sdk = new NodeSDK({
  autoDetectResources: false,
  metricReaders: [],
  logRecordProcessors: [],
  sampler: new ParentBasedSampler({ root }),
  idGenerator: { generateTraceId: () => `feed${randomHex(14)}`, generateSpanId: () => randomHex(8) },
  instrumentations: [new HttpInstrumentation({ disableIncomingRequestInstrumentation: true })],
  spanProcessors: [
    new BaggageSpanProcessor(ALLOW_ALL_BAGGAGE_KEYS),
    // So slow that a span can only get out by a flush.
    new BatchSpanProcessor(exporter, { scheduledDelayMillis: 600_000 }),
  ],
});
sdk.start();

globalThis.earlyTracer = trace.getTracer("early");
if (process.env.FLUSH_BEFORE_EXIT) process.once("beforeExit", () => sdk.shutdown());
