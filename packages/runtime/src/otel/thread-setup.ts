// Every thread imports this before any of the user's modules, once tracing is enabled.
import { trace } from "@opentelemetry/api";
import { HOST, useTracer } from "../internal.ts";
import { ensureContextManager } from "./context-manager.ts";
import { relayProvider } from "./relay.ts";
import { OtelTracer, sendNote } from "./tracer.ts";

ensureContextManager();
trace.setGlobalTracerProvider(relayProvider((record) => sendNote(HOST, { record })));
useTracer(new OtelTracer());
