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
import {
  type Carrier,
  emptyContext,
  isCarrier,
  isSuppressed,
  packContext,
  unpackContext,
} from "./carrier.ts";
import { RecordedSpan, repeat, type Step } from "./recorded-span.ts";
import type { SpanRecord } from "./relay.ts";
import { replay, replayHeld, spanContextIn } from "./replay.ts";
import { registeredProvider } from "./sdk.ts";

export type Note = { record: SpanRecord } | { spanId: string; step: Step };

/**
 * The span of a task belongs to the thread that started the task, which hears of its end even if it is
 * killed or its thread is lost. What the task does to its active span is sent there, ahead of its result.
 */
class OtelTracer implements Tracer {
  readonly #taskSpans = new Map<string, Span>();
  readonly #standIns = new WeakMap<Span, number>();

  capture(): Trace | undefined {
    const active = context.active();
    return trace.getSpan(active) || propagation.getBaggage(active) || isSuppressed(active)
      ? active
      : undefined;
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
    const above = linked ? emptyContext(isSuppressed(active)) : active;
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
    replayHeld();
    await registeredProvider()?.forceFlush?.();
  }

  #contextOf(active: Trace): Context {
    return isCarrier(active) ? unpackContext(active, this.#spanOf(active)) : (active as Context);
  }

  #spanOf(carrier: Carrier): Span | undefined {
    const own = spanContextIn(carrier);
    if (own === undefined) return undefined;
    const { spanId } = own;
    const thread = carrier.recordedOn?.thread;
    if (thread === undefined || thread === here.id)
      return this.#taskSpans.get(spanId) ?? trace.wrapSpanContext(own);
    const standIn = new RecordedSpan(own, (step) => sendTraceNote({ spanId, step } satisfies Note, thread));
    this.#standIns.set(standIn, thread);
    return standIn;
  }
}

export const otelTracer: Tracer = new OtelTracer();
