/**
 * All that is assumed of the SDK beyond its public interface, which has no way to read a provider's sampler or to choose
 * a span's ids. These fields are the same in versions 1 to 3. Each use checks for them, and has a way to do without.
 */
import {
  type Attributes,
  type Context,
  type Link,
  type SpanKind,
  type Tracer,
  type TracerOptions,
  type TracerProvider,
  type TraceState,
  trace,
} from "@opentelemetry/api";

/** The SDK's `SamplingDecision`. */
export const Decision = { Drop: 0, Record: 1, Sample: 2 } as const;

export interface SamplingResult {
  decision: number;
  attributes?: Attributes;
  traceState?: TraceState;
}

export interface Sampler {
  shouldSample(
    active: Context,
    traceId: string,
    name: string,
    kind: SpanKind,
    attributes: Attributes,
    links: Link[],
  ): SamplingResult;
}

export interface IdGenerator {
  generateTraceId(): string;
  generateSpanId(): string;
}

/** What an SDK's tracer consults as it starts a span. */
export interface Choosers {
  sampler: Sampler;
  ids: IdGenerator;
}

export type Scope = [name: string, version: string | undefined, options: TracerOptions | undefined];

export type Provider = TracerProvider & { forceFlush?(): Promise<void> };

type SdkScope = { name: string; version?: string; schemaUrl?: string };

interface SdkTracer extends Tracer {
  _sampler?: Sampler;
  _idGenerator?: IdGenerator;
  instrumentationScope?: SdkScope;
  /** Its name in version 1. */
  instrumentationLibrary?: SdkScope;
}

/** The provider that has been registered on this thread, if any. */
export function registeredProvider(): Provider | undefined {
  const proxy: TracerProvider & { getDelegate?(): Provider; getDelegateTracer?(name: string): unknown } =
    trace.getTracerProvider();
  if (proxy.getDelegate === undefined) return proxy;
  return proxy.getDelegateTracer?.("hornbeam") === undefined ? undefined : proxy.getDelegate();
}

export function choosersOf({ _sampler: sampler, _idGenerator: ids }: SdkTracer): Choosers | undefined {
  return sampler && ids && { sampler, ids };
}

/** A tracer like this one, but for the choosers given. Undefined if it is not the SDK's. */
export function withChoosers(tracer: Tracer, ids: IdGenerator, sampler?: Sampler): Tracer | undefined {
  const own = choosersOf(tracer);
  // The tracer itself is left alone, since a processor may use it while the span starts.
  return own && Object.assign(Object.create(tracer), { _idGenerator: ids, _sampler: sampler ?? own.sampler });
}

/** The tracers that a provider has handed out so far. */
export function tracersOf(provider: Provider): [Tracer, Scope][] {
  const tracers: unknown = Reflect.get(provider, "_tracers");
  if (!(tracers instanceof Map)) return [];
  return [...tracers.values()].flatMap((tracer: SdkTracer): [Tracer, Scope][] => {
    const scope = tracer.instrumentationScope ?? tracer.instrumentationLibrary;
    return scope ? [[tracer, [scope.name, scope.version, { schemaUrl: scope.schemaUrl }]]] : [];
  });
}

const BRANCHES = [
  "root",
  "remoteParentSampled",
  "remoteParentNotSampled",
  "localParentSampled",
  "localParentNotSampled",
] as const;

export type Branch = (typeof BRANCHES)[number];

export type SamplerSettings =
  | { kind: "always" | "never" | "custom" }
  | { kind: "ratio"; bound: number }
  | { kind: "parent"; branches: [Branch, Sampler | undefined][] };

/** Goes by the class, since a subclass or a wrapper may describe itself as the sampler that it changes. */
export function settingsOf(sampler: Sampler | undefined): SamplerSettings {
  const fields = Object(sampler);
  switch (sampler?.constructor?.name) {
    case "AlwaysOnSampler":
      return { kind: "always" };
    case "AlwaysOffSampler":
      return { kind: "never" };
    case "TraceIdRatioBasedSampler":
      return typeof fields._upperBound === "number"
        ? { kind: "ratio", bound: fields._upperBound }
        : { kind: "custom" };
    case "ParentBasedSampler":
      return { kind: "parent", branches: BRANCHES.map((branch) => [branch, fields[`_${branch}`]]) };
    default:
      return { kind: "custom" };
  }
}
