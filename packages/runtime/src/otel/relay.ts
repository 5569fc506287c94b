/**
 * Gets spans from the runtime's threads to the user's SDK, which lives on the host.
 *
 * A thread's tracer makes up a span's ids, since children and outgoing requests need them at once, and sends
 * the span to the host when it ends. The host repeats it through the real tracer, so the user's sampler,
 * processors and exporter all apply.
 */
import { randomBytes } from "node:crypto";
import {
  type Context,
  context,
  isSpanContextValid,
  ROOT_CONTEXT,
  type Span,
  type SpanOptions,
  TraceFlags,
  type Tracer,
  type TracerOptions,
  type TracerProvider,
  trace,
} from "@opentelemetry/api";
import { type PackedSpanContext, packSpanContext, unpackSpanContext } from "./carrier.ts";
import {
  now,
  type PackedLink,
  packLinks,
  RecordedSpan,
  repeat,
  type Step,
  unpackLinks,
  validAttributes,
} from "./recorded-span.ts";

type Scope = [name: string, version: string | undefined, options: TracerOptions | undefined];

export interface SpanRecord {
  scope: Scope;
  name: string;
  options: Omit<SpanOptions, "links">;
  links: PackedLink[];
  ids: { traceId: string; spanId: string };
  parent: PackedSpanContext | undefined;
  /** Empty in the record that a root sends as it starts, so that the sampler decides before its children come. */
  steps: Step[];
}

export function relayProvider(send: (record: SpanRecord) => void): TracerProvider {
  return { getTracer: (name, version, options) => new RelayTracer([name, version, options], send) };
}

class RelayTracer implements Tracer {
  readonly #scope: Scope;
  readonly #send: (record: SpanRecord) => void;

  constructor(scope: Scope, send: (record: SpanRecord) => void) {
    this.#scope = scope;
    this.#send = send;
  }

  startSpan(name: string, options: SpanOptions = {}, active: Context = context.active()): Span {
    const above = options.root ? undefined : trace.getSpanContext(active);
    const parent = above && isSpanContextValid(above) ? above : undefined;
    const ids = {
      traceId: parent?.traceId ?? randomBytes(16).toString("hex"),
      spanId: randomBytes(8).toString("hex"),
    };
    const record: SpanRecord = {
      scope: this.#scope,
      name,
      options: {
        kind: options.kind,
        attributes: validAttributes(options.attributes),
        startTime: options.startTime ?? now(),
      },
      links: packLinks(options.links),
      ids,
      parent: parent && packSpanContext(parent),
      steps: [],
    };
    if (parent === undefined) this.#send(record);
    const own = {
      ...ids,
      traceFlags: parent?.traceFlags ?? TraceFlags.SAMPLED,
      traceState: parent?.traceState,
    };
    return new RecordedSpan(own, (step) => {
      record.steps.push(step);
      if (step[0] === "end") this.#send(record);
    });
  }

  startActiveSpan<F extends (span: Span) => unknown>(name: string, ...rest: unknown[]): ReturnType<F> {
    const work = rest.pop() as F;
    const [options, active = context.active()] = rest as [SpanOptions?, Context?];
    const span = this.startSpan(name, options, active);
    return context.with(trace.setSpan(active, span), () => work(span)) as ReturnType<F>;
  }
}

/** Bounds what threads that are lost in the middle of a trace can leave behind. */
const MOST_ROOTS = 10_000;

/** By trace id: each root that a thread has started and not ended, or that the sampler refused. */
const roots = new Map<string, Span>();

export function replay(record: SpanRecord): void {
  const { ids, parent, steps } = record;
  const root = roots.get(ids.traceId);
  if (root?.isRecording() === false) return;
  const span = (parent === undefined && root) || startReal(record);
  if (steps.length === 0) {
    roots.set(ids.traceId, span);
    if (roots.size > MOST_ROOTS) roots.delete(roots.keys().next().value as string);
    return;
  }
  if (parent === undefined) roots.delete(ids.traceId);
  for (const step of steps) repeat(span, step);
}

function startReal({ scope, name, options, links, ids, parent }: SpanRecord): Span {
  const above = parent ? trace.setSpanContext(ROOT_CONTEXT, unpackSpanContext(parent)) : ROOT_CONTEXT;
  const span = trace
    .getTracerProvider()
    .getTracer(...scope)
    .startSpan(name, { ...options, links: unpackLinks(links) }, above);
  // The API has no way to choose a span's ids, but a span hands out the very object that it exports.
  if (span.isRecording()) Object.assign(span.spanContext(), ids);
  return span;
}
