/** Repeats the spans of other threads through the host's tracer, under the ids that they already have. */
import { clearTimeout, setTimeout } from "node:timers";
import { type Context, context, type Span, type SpanContext, trace } from "@opentelemetry/api";
import { describe, log } from "../internal.ts";
import { type Carrier, guesses, unpackContext, unpackSpanContext } from "./carrier.ts";
import { RecentMap } from "./recent-map.ts";
import { repeat, unpackLinks } from "./recorded-span.ts";
import type { SpanRecord } from "./relay.ts";
import { withChoosers } from "./sdk.ts";

/** Bounds what lost threads, and spans that are never ended, can leave behind. */
const MOST_SPANS = 10_000;
/** How long a span waits for the verdict on its parent. One that has been forgotten never comes. */
const HOLD_MS = 1000;

/** By span id: the real spans of those that have been sent before their end. */
const open = new RecentMap<Span>(MOST_SPANS);
/** By span id: the context that the sampler gave to each span whose flags were a guess. */
const verdicts = new RecentMap<SpanContext>(MOST_SPANS);
/** By their parent's span id: records that came before that parent's, as those of another thread can. */
const held = new Map<string, SpanRecord[]>();
let holding: NodeJS.Timeout | undefined;

/** The context of a carrier's span. On the host, the sampler's verdict replaces a guess. */
export function spanContextIn({ span, recordedOn }: Carrier): SpanContext | undefined {
  if (span === undefined) return undefined;
  const own = unpackSpanContext(span);
  if (!recordedOn?.isGuess) return own;
  const verdict = verdictOn(span.spanId);
  if (verdict !== undefined)
    return { ...own, traceFlags: verdict.traceFlags, traceState: verdict.traceState };
  guesses.add(own);
  return own;
}

function verdictOn(spanId: string): SpanContext | undefined {
  return verdicts.get(spanId) ?? open.get(spanId)?.spanContext();
}

export function replay(record: SpanRecord): void {
  const { own, above } = record;
  const guessed = above.recordedOn?.isGuess ? above.span?.spanId : undefined;
  if (guessed === undefined || verdictOn(guessed) || open.get(own.spanId)) {
    apply(record);
    return;
  }
  const others = held.get(guessed);
  if (others === undefined) held.set(guessed, [record]);
  else others.push(record);
  holding ??= setTimeout(replayHeld, HOLD_MS);
}

/** Stops waiting for parents, and goes by what their threads guessed. */
export function replayHeld(): void {
  for (const parent of held.keys()) release(parent);
}

function release(parent: string): void {
  const records = held.get(parent);
  if (records === undefined) return;
  held.delete(parent);
  if (held.size === 0) {
    clearTimeout(holding);
    holding = undefined;
  }
  for (const record of records) apply(record);
}

function apply(record: SpanRecord): void {
  const { spanId } = record.own;
  const parent = spanContextIn(record.above);
  const above = unpackContext(record.above, parent && trace.wrapSpanContext(parent));
  try {
    // A processor may read the active context instead of the one that it is given.
    context.with(above, () => {
      const span = open.get(spanId) ?? start(record, above);
      if (record.steps.at(-1)?.[0] === "end") open.delete(spanId);
      else open.set(spanId, span);
      for (const step of record.steps) repeat(span, step);
    });
  } catch (reason) {
    // The code that made the span has gone on, so there is nobody to throw to.
    log(
      "warn",
      { reason },
      `The tracing SDK threw on the span ${describe(record.name)}: ${describe(reason)}`,
    );
  }
  release(spanId);
}

function start({ scope, name, options, links, own, sampling }: SpanRecord, above: Context): Span {
  const { traceId, spanId, traceState } = unpackSpanContext(own);
  const tracer = trace.getTracerProvider().getTracer(...scope);
  const exact = withChoosers(
    tracer,
    { generateTraceId: () => traceId, generateSpanId: () => spanId },
    // A sampler that counts or draws lots must not be asked a second time.
    sampling && { shouldSample: () => ({ ...sampling, traceState }) },
  );
  const span = (exact ?? tracer).startSpan(name, { ...options, links: unpackLinks(links) }, above);
  // Another maker's tracer has chosen its own ids, but a span may hand out the very object that it exports.
  if (exact === undefined && span.isRecording()) Object.assign(span.spanContext(), { traceId, spanId });
  if (sampling === undefined) verdicts.set(spanId, span.spanContext());
  return span;
}
