import { context, propagation, trace } from "@opentelemetry/api";
import { suppressTracing } from "@opentelemetry/core";
import { enableTracing } from "hornbeam/otel";
import { describe, expect, it } from "vitest";
import { useRuntime } from "../../support/runtime.ts";
import { ask, clusterOf } from "./support.ts";

describe("a trace", () => {
  useRuntime();

  it("follows a task to another node that has tracing on, and does no harm to one that has not", async () => {
    await enableTracing();
    const { add } = await clusterOf(["plain"]);
    await add("traced", { traces: true });
    const span = { traceId: "ab".repeat(16), spanId: "cd".repeat(8), traceFlags: 1 };
    const baggage = propagation.createBaggage({ user: { value: "ada" } });
    const active = propagation.setBaggage(trace.setSpanContext(context.active(), span), baggage);
    const seen = await context.with(active, () =>
      Promise.all([ask("traced", "trace"), ask("plain", "trace")]),
    );
    expect(seen).toEqual([
      [span.traceId, "ada"],
      [undefined, undefined],
    ]);
  });

  it("stays suppressed on another node", async () => {
    await enableTracing();
    const { add } = await clusterOf([]);
    await add("traced", { traces: true });
    const isSuppressed = () => ask("traced", "isSuppressed");
    expect(await context.with(suppressTracing(context.active()), isSuppressed)).toBe(true);
    expect(await isSuppressed()).toBe(false);
  });
});
