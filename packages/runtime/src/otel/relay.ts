/**
 * Gets spans from the runtime's threads to the host's SDK, which alone processes and exports them. So a thread holds no
 * finished span that could be lost with it, and whatever flushes the host's SDK flushes every thread's spans.
 *
 * Children and outgoing requests need a span's ids and flags at once, so the thread chooses them, by the first of these:
 *
 * 1. The sampler and id generator of the thread's own SDK, which `--import` and `--require` start on every thread.
 * 2. The plan of the host's sampler.
 * 3. A guess. The span is recorded, and is also sent as it starts, for the host's sampler to decide before its children.
 */
import {
  type Attributes,
  type Context,
  context,
  INVALID_SPAN_CONTEXT,
  isSpanContextValid,
  type Span,
  type SpanContext,
  SpanKind,
  type SpanOptions,
  type TimeInput,
  TraceFlags,
  type Tracer,
  type TracerProvider,
  trace,
} from "@opentelemetry/api";
import { sendTraceNote } from "../internal.ts";
import { copyAttributes } from "./attributes.ts";
import {
  type Carrier,
  guesses,
  isSuppressed,
  type PackedSpanContext,
  packContext,
  packSpanContext,
} from "./carrier.ts";
import { randomIds } from "./random-ids.ts";
import { type PackedLink, packLinks, RecordedSpan, type Step } from "./recorded-span.ts";
import { decide, type SamplingPlan } from "./sampling-plan.ts";
import {
  type Choosers,
  choosersOf,
  Decision,
  registeredProvider,
  type SamplingResult,
  type Scope,
  tracersOf,
} from "./sdk.ts";

/** A span may be sent several times. Each record says how it started, and holds the steps since the last. */
export interface SpanRecord {
  scope: Scope;
  name: string;
  options: { kind: SpanKind; attributes: Attributes; startTime: TimeInput };
  links: PackedLink[];
  own: PackedSpanContext;
  /** The context that it started in. */
  above: Carrier;
  /** Undefined for a guess. */
  sampling: Omit<SamplingResult, "traceState"> | undefined;
  steps: Step[];
}

/** Only the SDK's limits bound what a long-lived span holds, so its steps go to the host in runs of this many. */
const MOST_STEPS = 256;

let hostPlan: SamplingPlan | undefined;
let ownSdk: Choosers | undefined;

/** From now on this thread's spans go to the host. A later call only changes the plan. */
export function relaySpans(plan: SamplingPlan): void {
  const isRelaying = hostPlan !== undefined;
  hostPlan = plan;
  if (isRelaying) return;
  const getTracer: TracerProvider["getTracer"] = (name, version, options) =>
    new RelayTracer([name, version, { schemaUrl: options?.schemaUrl }]);
  const provider = registeredProvider();
  if (provider === undefined) {
    trace.setGlobalTracerProvider({ getTracer });
    return;
  }
  ownSdk = choosersOf(provider.getTracer("hornbeam"));
  // Registering another provider would not do: instrumentations already hold this one, or its tracers.
  provider.getTracer = getTracer;
  for (const [tracer, scope] of tracersOf(provider)) {
    const relay = new RelayTracer(scope);
    tracer.startSpan = relay.startSpan.bind(relay);
  }
  // Nothing else would flush the spans that it has ended so far.
  provider.forceFlush?.().catch(() => {});
}

class RelayTracer implements Tracer {
  readonly #scope: Scope;

  constructor(scope: Scope) {
    this.#scope = scope;
  }

  startSpan(name: string, options: SpanOptions = {}, active: Context = context.active()): Span {
    if (isSuppressed(active)) return trace.wrapSpanContext(INVALID_SPAN_CONTEXT);
    const above = options.root ? trace.deleteSpan(active) : active;
    const found = trace.getSpanContext(above);
    const parent = found && isSpanContextValid(found) ? found : undefined;
    const ids = ownSdk?.ids ?? randomIds;
    const traceId = parent?.traceId ?? ids.generateTraceId();
    const kind = options.kind ?? SpanKind.INTERNAL;
    const links = options.links ?? [];
    const attributes = copyAttributes(options.attributes);
    const result = ownSdk
      ? ownSdk.sampler.shouldSample(above, traceId, name, kind, attributes, links)
      : sampleByPlan(traceId, parent);
    const own: SpanContext = {
      traceId,
      spanId: ids.generateSpanId(),
      traceFlags: flagsFor(result, parent),
      traceState: result?.traceState ?? parent?.traceState,
    };
    if (result?.decision === Decision.Drop) return trace.wrapSpanContext(own);

    const span = new RecordedSpan(own, (step) => {
      if (record.steps.push(step) >= MOST_STEPS || step[0] === "end") send(record);
    });
    const record: SpanRecord = {
      scope: this.#scope,
      name,
      options: { kind, attributes, startTime: options.startTime ?? span.createdAt },
      links: packLinks(links),
      own: packSpanContext(own),
      above: packContext(above),
      sampling: result && { decision: result.decision, attributes: copyAttributes(result.attributes) },
      steps: [],
    };
    if (result === undefined) {
      guesses.add(own);
      send(record);
    }
    return span;
  }

  startActiveSpan<F extends (span: Span) => unknown>(name: string, ...rest: unknown[]): ReturnType<F> {
    const work = rest.pop() as F;
    const [options, given] = rest as [SpanOptions?, Context?];
    const active = given ?? context.active();
    const span = this.startSpan(name, options, active);
    return context.with(trace.setSpan(active, span), () => work(span)) as ReturnType<F>;
  }
}

function sampleByPlan(traceId: string, parent: SpanContext | undefined): SamplingResult | undefined {
  // What follows from a guess is a guess.
  if (parent !== undefined && guesses.has(parent)) return undefined;
  const decision = decide(hostPlan ?? "host", traceId, parent);
  return decision === undefined ? undefined : { decision };
}

function flagsFor(result: SamplingResult | undefined, parent: SpanContext | undefined): number {
  if (result === undefined) return (parent?.traceFlags ?? TraceFlags.SAMPLED) & TraceFlags.SAMPLED;
  return result.decision === Decision.Sample ? TraceFlags.SAMPLED : TraceFlags.NONE;
}

function send(record: SpanRecord): void {
  sendTraceNote({ record });
  record.steps = [];
}
