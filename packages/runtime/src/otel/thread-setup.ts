// Every thread imports this before any of the user's modules, once tracing is enabled.
import { trace } from "@opentelemetry/api";
import { sendTraceNote, useTracer } from "../internal.ts";
import { ensureContextManager } from "./context-manager.ts";
import { relayProvider } from "./relay.ts";
import { type Note, OtelTracer } from "./tracer.ts";

ensureContextManager();
trace.setGlobalTracerProvider(relayProvider((record) => sendTraceNote({ record } satisfies Note)));
useTracer(new OtelTracer());
