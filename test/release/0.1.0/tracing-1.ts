import { trace } from "@opentelemetry/api";
import { InMemorySpanExporter, NodeTracerProvider, SimpleSpanProcessor } from "@opentelemetry/sdk-trace-node";
import { defineTask, main, Task } from "hornbeam";
import { enableTracing } from "hornbeam/otel";

const resize = defineTask(import.meta.url, "resize", (width: number) => {
  trace.getTracer("images").startSpan("decode").end();
  return width / 2;
});

main(async () => {
  const exporter = new InMemorySpanExporter();
  new NodeTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] }).register();
  await enableTracing();

  await Task.async(resize, 800, { span: { name: "resize image" } });

  const [inner, outer] = exporter.getFinishedSpans();
  console.log(
    inner.name,
    "is inside",
    inner.parentSpanContext?.spanId === outer.spanContext().spanId && outer.name,
  );
});
