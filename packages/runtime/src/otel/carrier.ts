/** The copyable forms of OpenTelemetry's contexts. */
import {
  baggageEntryMetadataFromString,
  type Context,
  createContextKey,
  createTraceState,
  propagation,
  ROOT_CONTEXT,
  type Span,
  type SpanContext,
  trace,
} from "@opentelemetry/api";

export type PackedSpanContext = Omit<SpanContext, "traceState"> & { traceState: string | undefined };

/**
 * The active span, the baggage, and whether tracing is suppressed. Other values in a context do not cross threads.
 * This goes between nodes too, and a node refuses any other key.
 */
export interface Carrier {
  span: PackedSpanContext | undefined;
  baggage: Record<string, { value: string; metadata?: string }> | undefined;
  /** Every version of the cluster's protocol accepts any value under this key, so additions go here. */
  recordedOn: Recording | undefined;
}

interface Recording {
  /** For the span of a task, the thread that records it. */
  thread?: number;
  /** Whether the span's context is one of the `guesses`. */
  isGuess?: boolean;
  isSuppressed?: boolean;
}

/** The contexts of spans that the host's sampler has yet to see. Their flags may be wrong. */
export const guesses: WeakSet<SpanContext> = new WeakSet();

/** The key of `suppressTracing` in `@opentelemetry/core`. Keys with one description are the same key. */
const SUPPRESSED = createContextKey("OpenTelemetry SDK Context Key SUPPRESS_TRACING");

export function isSuppressed(context: Context): boolean {
  return context.getValue(SUPPRESSED) === true;
}

export function emptyContext(suppressed: boolean | undefined): Context {
  return suppressed ? ROOT_CONTEXT.setValue(SUPPRESSED, true) : ROOT_CONTEXT;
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

export function unpackSpanContext({ traceState, isRemote, ...rest }: PackedSpanContext): SpanContext {
  const unpacked: SpanContext = rest;
  if (isRemote !== undefined) unpacked.isRemote = isRemote;
  if (traceState) unpacked.traceState = createTraceState(traceState);
  return unpacked;
}

export function packContext(context: Context, thread?: number): Carrier {
  const span = trace.getSpanContext(context);
  const entries = propagation
    .getBaggage(context)
    ?.getAllEntries()
    .map(([key, { value, metadata }]) => [key, metadata ? { value, metadata: `${metadata}` } : { value }]);
  const isGuess = span !== undefined && guesses.has(span);
  const suppressed = isSuppressed(context);
  return {
    span: span && packSpanContext(span),
    baggage: entries && Object.fromEntries(entries),
    recordedOn:
      thread !== undefined || isGuess || suppressed
        ? { thread, isGuess, isSuppressed: suppressed }
        : undefined,
  };
}

/** The context that was packed, with `span` standing for its span. */
export function unpackContext({ baggage, recordedOn }: Carrier, span: Span | undefined): Context {
  let context = emptyContext(recordedOn?.isSuppressed);
  if (baggage !== undefined) {
    const entries = Object.entries(baggage).map(([key, { value, metadata }]) => [
      key,
      metadata ? { value, metadata: baggageEntryMetadataFromString(metadata) } : { value },
    ]);
    context = propagation.setBaggage(context, propagation.createBaggage(Object.fromEntries(entries)));
  }
  return span ? trace.setSpan(context, span) : context;
}

export function isCarrier(value: object): value is Carrier {
  return "recordedOn" in value;
}
