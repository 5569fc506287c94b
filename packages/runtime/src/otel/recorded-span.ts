/** Spans on threads that have no SDK: they note what is done to them, for a real span to repeat elsewhere. */
import {
  type Attributes,
  type Exception,
  type Link,
  type Span,
  type SpanContext,
  type SpanStatus,
  type TimeInput,
  TraceFlags,
} from "@opentelemetry/api";
import { clock, copyOrError } from "../internal.ts";
import { type PackedSpanContext, packSpanContext, unpackSpanContext } from "./carrier.ts";

type Method =
  "setAttributes" | "addEvent" | "addLinks" | "setStatus" | "updateName" | "recordException" | "end";

export type Step = [method: Method, ...args: unknown[]];
export type PackedLink = { context: PackedSpanContext; attributes?: Attributes };

/** Milliseconds since 1970, and fine enough to order short spans. */
export function now(): number {
  return performance.timeOrigin + clock();
}

export function packLinks(links: readonly Link[] = []): PackedLink[] {
  return links.map(({ context, attributes }) => ({
    context: packSpanContext(context),
    attributes: validAttributes(attributes),
  }));
}

export function unpackLinks(links: readonly PackedLink[]): Link[] {
  return links.map(({ context, attributes }) => ({ context: unpackSpanContext(context), attributes }));
}

export function repeat(span: Span, [method, ...args]: Step): void {
  Reflect.apply(
    span[method] ?? (() => {}),
    span,
    method === "addLinks" ? [unpackLinks(args[0] as PackedLink[])] : args,
  );
}

/** Keeps the values that an attribute may have, as the SDK would; the rest might not be copyable. */
export function validAttributes(attributes: Attributes = {}): Attributes {
  const isScalar = (value: unknown) =>
    value == null || ["string", "number", "boolean"].includes(typeof value);
  const valid = Object.entries(attributes).filter(([, value]) =>
    Array.isArray(value) ? value.every(isScalar) : isScalar(value),
  );
  return Object.fromEntries(valid);
}

export class RecordedSpan implements Span {
  readonly #context: SpanContext;
  #note: ((step: Step) => void) | undefined;

  constructor(context: SpanContext, note: (step: Step) => void) {
    this.#context = context;
    if ((context.traceFlags & TraceFlags.SAMPLED) !== 0) this.#note = note;
  }

  spanContext(): SpanContext {
    return this.#context;
  }

  isRecording(): boolean {
    return this.#note !== undefined;
  }

  setAttribute(key: string, value: Attributes[string]): this {
    return this.setAttributes({ [key]: value });
  }

  setAttributes(attributes: Attributes): this {
    return this.#step("setAttributes", validAttributes(attributes));
  }

  addEvent(name: string, attributesOrTime?: Attributes | TimeInput, time: TimeInput = now()): this {
    const isTime =
      typeof attributesOrTime === "number" ||
      attributesOrTime instanceof Date ||
      Array.isArray(attributesOrTime);
    if (isTime) return this.#step("addEvent", name, {}, attributesOrTime);
    return this.#step("addEvent", name, validAttributes(attributesOrTime), time);
  }

  addLink(link: Link): this {
    return this.addLinks([link]);
  }

  addLinks(links: Link[]): this {
    return this.#step("addLinks", packLinks(links));
  }

  setStatus({ code, message }: SpanStatus): this {
    return this.#step("setStatus", { code, message });
  }

  updateName(name: string): this {
    return this.#step("updateName", name);
  }

  recordException(exception: Exception, time: TimeInput = now()): void {
    this.#step("recordException", copyOrError(exception), time);
  }

  end(time: TimeInput = now()): void {
    this.#step("end", time);
    this.#note = undefined;
  }

  #step(...step: Step): this {
    this.#note?.(step);
    return this;
  }
}
