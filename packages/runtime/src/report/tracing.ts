/** Where `hornbeam/otel` plugs in. While it is off, tracing costs the runtime one test of `tracer`. */
import { boolean, isRecord, type Rule, required, rule, shape, text } from "../errors/options.ts";
import type { Outcome } from "../errors/outcome.ts";
import { HOST, here } from "../memory/thread-table.ts";
import { Op } from "../transport/frame.ts";
import { post } from "../transport/peers.ts";

/** A span around a task. It has no effect until `hornbeam/otel` is enabled. */
export interface SpanOption {
  /** The span's name. */
  name: string;
  /** Starts a new trace with a link to the active span, instead of being its child. */
  linked?: boolean;
  /** The span's first attributes. */
  attributes?: Record<string, string | number | boolean>;
}

export const spanOption: Rule = shape({
  name: required(text),
  linked: boolean,
  attributes: rule(
    "an object of strings, numbers and booleans",
    (value) =>
      isRecord(value) &&
      Object.values(value).every((v) => ["string", "number", "boolean"].includes(typeof v)),
  ),
});

/** A tracing context, or the copyable form that one takes between threads. */
export type Trace = object;

export interface TaskSpan {
  /** The context for the task to run in. */
  readonly trace: Trace;
  end(outcome: Outcome<unknown>): void;
}

export interface Tracer {
  /** The active context, unless it has nothing to pass on. */
  capture(): Trace | undefined;
  /** The copyable form. */
  pack(trace: Trace): Trace;
  /** Takes either form; with none, `work` runs in an empty context. */
  within<T>(trace: Trace | undefined, work: () => T): T;
  startSpan(option: SpanOption, parent: Trace | undefined): TaskSpan;
  /** Takes the payload of a Trace frame. */
  receive(note: unknown): void;
  /** Called on the host at shutdown, after every thread's spans have arrived. */
  flush(): Promise<void>;
}

export let tracer: Tracer | undefined;

export function useTracer(next: Tracer | undefined): void {
  tracer = next;
}

/** A span that another thread is to start, with its parent. */
export type CopyableSpan = [option: SpanOption, parent: Trace | undefined];

export function copyableSpan(option: SpanOption, parent: Trace | undefined): CopyableSpan {
  return [option, parent && tracer?.pack(parent)];
}

/** Runs `work` in a context that came with a spawn or a call, if there was one. */
export function withinTrace<T>(trace: Trace | undefined, work: () => T): T {
  return trace === undefined || tracer === undefined ? work() : tracer.within(trace, work);
}

/** Hands a note to the tracer of another thread: by default, the host's. */
export function sendTraceNote(note: unknown, thread: number = HOST): void {
  if (here.id >= 0) post(thread, Op.Trace, "", 0, undefined, note, "span");
}
