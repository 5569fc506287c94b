import {
  type Context,
  context,
  propagation,
  ROOT_CONTEXT,
  type Span,
  SpanStatusCode,
  trace,
} from "@opentelemetry/api";
import type { SpanOption } from "../index.ts";
import { describe, here, sendTraceNote, type Trace, type Tracer } from "../internal.ts";
import { type Carrier, isCarrier, packContext, unpackSpanContext } from "./carrier.ts";
import { RecordedSpan, repeat, type Step } from "./recorded-span.ts";
import { replay, type SpanRecord } from "./relay.ts";

export type Note = { record: SpanRecord } | { spanId: string; step: Step };

/**
 * The span of a task belongs to the thread that started the task, which hears of its end even if it is
 * killed or its thread is lost. What the task does to its active span is sent there, ahead of its result.
 */
export class OtelTracer implements Tracer {
  readonly #taskSpans = new Map<string, Span>();
  readonly #standIns = new WeakMap<Span, number>();

  capture(): Trace | undefined {
    const active = context.active();
    return trace.getSpan(active) || propagation.getBaggage(active) ? active : undefined;
  }

  pack(active: Trace): Trace {
    if (isCarrier(active)) return active;
    const span = trace.getSpan(active as Context);
    const ours = span !== undefined && this.#taskSpans.has(span.spanContext().spanId);
    return packContext(active as Context, ours ? here.id : span && this.#standIns.get(span));
  }

  within<T>(active: Trace | undefined, work: () => T): T {
    return context.with(this.#contextOf(active ?? ROOT_CONTEXT), work);
  }

  startSpan(
    { name, linked, attributes }: SpanOption,
    parent: Trace | undefined,
  ): ReturnType<Tracer["startSpan"]> {
    const active = this.#contextOf(parent ?? ROOT_CONTEXT);
    const cause = linked ? trace.getSpanContext(active) : undefined;
    const above = linked ? ROOT_CONTEXT : active;
    const span = trace
      .getTracer("hornbeam")
      .startSpan(name, { attributes, links: cause && [{ context: cause }] }, above);
    const { spanId } = span.spanContext();
    if (span.isRecording()) this.#taskSpans.set(spanId, span);
    return {
      trace: trace.setSpan(above, span),
      end: (outcome) => {
        this.#taskSpans.delete(spanId);
        if (!outcome.ok) {
          const { kind, reason } = outcome;
          if (reason instanceof Error) span.recordException(reason);
          span.setAttribute("error.type", kind === "error" && reason instanceof Error ? reason.name : kind);
          span.setStatus({
            code: SpanStatusCode.ERROR,
            message: kind === "timeout" ? kind : describe(reason),
          });
        }
        span.end();
      },
    };
  }

  receive(note: Note): void {
    if ("record" in note) replay(note.record);
    else {
      const span = this.#taskSpans.get(note.spanId);
      if (span !== undefined) repeat(span, note.step);
    }
  }

  async flush(): Promise<void> {
    const proxy = trace.getTracerProvider() as { getDelegate?(): object };
    const provider: { forceFlush?(): Promise<void> } = proxy.getDelegate?.() ?? (proxy as object);
    await provider.forceFlush?.();
  }

  #contextOf(active: Trace): Context {
    if (!isCarrier(active)) return active as Context;
    const base = active.baggage
      ? propagation.setBaggage(ROOT_CONTEXT, propagation.createBaggage(active.baggage))
      : ROOT_CONTEXT;
    const span = this.#spanOf(active);
    return span ? trace.setSpan(base, span) : base;
  }

  #spanOf({ span: packed, recordedOn }: Carrier): Span | undefined {
    if (packed === undefined) return undefined;
    const { spanId } = packed;
    const own = unpackSpanContext(packed);
    if (recordedOn === undefined || recordedOn === here.id)
      return this.#taskSpans.get(spanId) ?? trace.wrapSpanContext(own);
    const standIn = new RecordedSpan(own, (step) =>
      sendTraceNote({ spanId, step } satisfies Note, recordedOn),
    );
    this.#standIns.set(standIn, recordedOn);
    return standIn;
  }
}
