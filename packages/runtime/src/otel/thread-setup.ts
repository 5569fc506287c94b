// Every thread imports this before any of the user's modules, once tracing is enabled.
import { useTracer } from "../internal.ts";
import { ensureContextManager } from "./context-manager.ts";
import { relaySpans } from "./relay.ts";
import { otelTracer } from "./tracer.ts";

const plan = new URL(import.meta.url).searchParams.get("plan");

ensureContextManager();
relaySpans(plan === null ? "host" : JSON.parse(plan));
useTracer(otelTracer);
