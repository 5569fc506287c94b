import { trace } from "@opentelemetry/api";
import { isGuestThread, loadOnEveryThread, useTracer } from "../internal.ts";
import { ensureContextManager } from "./context-manager.ts";
import { planOf } from "./sampling-plan.ts";
import { choosersOf } from "./sdk.ts";
import { otelTracer } from "./tracer.ts";

let latest: { plan: string; count: number; loaded: Promise<void> } | undefined;

/**
 * From now on the active context follows every spawn, task, stream and call, and spans made on any thread
 * reach this thread's tracer provider. Await it only if threads are already running. On those it does nothing.
 */
export function enableTracing(): Promise<void> {
  if (isGuestThread()) return Promise.resolve();
  ensureContextManager();
  useTracer(otelTracer);
  const plan = JSON.stringify(planOf(choosersOf(trace.getTracer("hornbeam"))?.sampler));
  if (latest?.plan !== plan) {
    // In the URL, the plan reaches each thread before its first span. The count has a plan that returns loaded again.
    const count = (latest?.count ?? 0) + 1;
    const url = new URL("./thread-setup.js", import.meta.url);
    latest = {
      plan,
      count,
      loaded: loadOnEveryThread(`${url.href}?${new URLSearchParams({ plan, count: `${count}` })}`),
    };
  }
  return latest.loaded;
}
