/**
 * The host's sampler as plain data, for threads that have no SDK. A span must know at once whether it is sampled, and a
 * thread cannot wait for the host to say.
 */
import { ROOT_CONTEXT, type SpanContext, SpanKind, TraceFlags } from "@opentelemetry/api";
import { type Branch, Decision, type Sampler, settingsOf } from "./sdk.ts";

/** A number samples the trace ids whose fold is below it. "host" stands for code that only the host has. */
export type SamplingPlan = number | "host" | { [branch in Branch]: SamplingPlan };

const FOLDS = 2 ** 32;

/** The leading 96 bits of the trace ids that a ratio is checked with. */
const PROBES = ["0af7651916cd43dd8448eb21", "f3c1900e5b7a22d46e08c9b5", "8000000000000001ffffffff"];

export function planOf(sampler: Sampler | undefined): SamplingPlan {
  const settings = settingsOf(sampler);
  switch (settings.kind) {
    case "always":
      return FOLDS;
    case "never":
      return 0;
    case "ratio":
      return agrees(sampler as Sampler, settings.bound) ? settings.bound : "host";
    case "parent":
      return Object.fromEntries(
        settings.branches.map(([branch, inner]) => [branch, planOf(inner)]),
      ) as SamplingPlan;
    default:
      return "host";
  }
}

/** Undefined if only the host can decide. */
export function decide(
  plan: SamplingPlan,
  traceId: string,
  parent: SpanContext | undefined,
): number | undefined {
  if (plan === "host") return undefined;
  if (typeof plan === "number") return fold(traceId) < plan ? Decision.Sample : Decision.Drop;
  return decide(plan[branchFor(parent)], traceId, parent);
}

function branchFor(parent: SpanContext | undefined): Branch {
  if (parent === undefined) return "root";
  const isSampled = (parent.traceFlags & TraceFlags.SAMPLED) !== 0;
  if (parent.isRemote) return isSampled ? "remoteParentSampled" : "remoteParentNotSampled";
  return isSampled ? "localParentSampled" : "localParentNotSampled";
}

/** The exclusive or of an id's 32-bit words. */
function fold(hex: string): number {
  const word = (index: number) => Number.parseInt(hex.slice(index * 8, index * 8 + 8), 16);
  return (word(0) ^ word(1) ^ word(2) ^ word(3)) >>> 0;
}

/** The specification leaves a ratio's arithmetic open, so the real sampler is tried on each side of the bound. */
function agrees(sampler: Sampler, bound: number): boolean {
  const folds = [bound - 1, bound].filter((value) => value >= 0 && value < FOLDS);
  return PROBES.every((start) =>
    folds.every((value) => {
      const traceId = start + ((fold(start) ^ value) >>> 0).toString(16).padStart(8, "0");
      const { decision } = sampler.shouldSample(ROOT_CONTEXT, traceId, "", SpanKind.INTERNAL, {}, []);
      return decision === decide(bound, traceId, undefined);
    }),
  );
}
