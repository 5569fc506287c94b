/** Spans that note what is done to them, for a real span on another thread to repeat. */
import type {
  Attributes,
  Exception,
  Link,
  Span,
  SpanContext,
  SpanStatus,
  TimeInput,
} from "@opentelemetry/api";
import { clock } from "../internal.ts";
import { copyAttributes } from "./attributes.ts";
import { type PackedSpanContext, packSpanContext, unpackSpanContext } from "./carrier.ts";

type Method =
  "setAttributes" | "addEvent" | "addLinks" | "setStatus" | "updateName" | "recordException" | "end";

export type Step = [method: Method, ...args: unknown[]];
export type PackedLink = { context: PackedSpanContext; attributes?: Attributes };

export function packLinks(links: readonly Link[] = []): PackedLink[] {
  return links.map(({ context, attributes }) => ({
    context: packSpanContext(context),
    attributes: copyAttributes(attributes),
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

/** The parts that the SDK reads. The whole might not be copyable, and a copy would lack what its class supplies. */
function packException(exception: Exception): Exception {
  if (typeof exception !== "object" || exception === null)
    return typeof exception === "string" ? exception : "";
  const { code, name, message, stack } = Object(exception);
  return copyAttributes({ code, name, message, stack }) as unknown as Exception;
}

export class RecordedSpan implements Span {
  /** Milliseconds since 1970. As in the SDK, later times are measured from it by a clock that never goes back. */
  readonly createdAt: number = Date.now();
  readonly #clockAtCreation = clock();
  readonly #context: SpanContext;
  #note: ((step: Step) => void) | undefined;

  constructor(context: SpanContext, note: (step: Step) => void) {
    this.#context = context;
    this.#note = note;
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
    return this.#step("setAttributes", copyAttributes(attributes));
  }

  addEvent(name: string, attributesOrTime?: Attributes | TimeInput, time: TimeInput = this.#now()): this {
    const isTime =
      typeof attributesOrTime === "number" ||
      attributesOrTime instanceof Date ||
      Array.isArray(attributesOrTime);
    if (isTime) return this.#step("addEvent", name, {}, attributesOrTime);
    return this.#step("addEvent", name, copyAttributes(attributesOrTime), time);
  }

  addLink(link: Link): this {
    return this.addLinks([link]);
  }

  addLinks(links: Link[]): this {
    return this.#step("addLinks", packLinks(links));
  }

  setStatus({ code, message }: SpanStatus): this {
    return this.#step("setStatus", { code, message: typeof message === "string" ? message : undefined });
  }

  updateName(name: string): this {
    return this.#step("updateName", name);
  }

  recordException(exception: Exception, time: TimeInput = this.#now()): void {
    this.#step("recordException", packException(exception), time);
  }

  end(time: TimeInput = this.#now()): void {
    this.#step("end", time);
    this.#note = undefined;
  }

  #now(): number {
    return this.createdAt + (clock() - this.#clockAtCreation);
  }

  #step(...step: Step): this {
    this.#note?.(step);
    return this;
  }
}
