/** The copyable forms of OpenTelemetry's contexts. */
import {
  type BaggageEntry,
  type Context,
  createTraceState,
  propagation,
  type SpanContext,
  trace,
} from "@opentelemetry/api";

export type PackedSpanContext = Omit<SpanContext, "traceState"> & { traceState: string | undefined };

/** The active span and the baggage. Other values in a context do not cross threads. */
export interface Carrier {
  span: PackedSpanContext | undefined;
  baggage: Record<string, BaggageEntry> | undefined;
  /** For the span of a task, the thread that records it. */
  recordedOn: number | undefined;
}

export function packSpanContext({
  traceId,
  spanId,
  traceFlags,
  isRemote,
  traceState,
}: SpanContext): PackedSpanContext {
  return { traceId, spanId, traceFlags, isRemote, traceState: traceState?.serialize() };
}

export function unpackSpanContext({ traceState, ...rest }: PackedSpanContext): SpanContext {
  return traceState ? { ...rest, traceState: createTraceState(traceState) } : rest;
}

export function packContext(context: Context, recordedOn: number | undefined): Carrier {
  const span = trace.getSpanContext(context);
  const entries = propagation.getBaggage(context)?.getAllEntries();
  return {
    span: span && packSpanContext(span),
    baggage: entries && Object.fromEntries(entries.map(([key, { value }]) => [key, { value }])),
    recordedOn,
  };
}

export function isCarrier(value: object): value is Carrier {
  return "recordedOn" in value;
}
