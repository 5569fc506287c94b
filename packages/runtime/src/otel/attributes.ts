import type { Attributes } from "@opentelemetry/api";

const INVALID = Symbol("invalid");

/** A value that holds itself reaches this depth too. */
const MOST_LEVELS = 64;

/**
 * Copies attributes, since the caller may change them before they are sent. It leaves out the values that no SDK
 * accepts, which might not be copyable; the host's SDK judges the rest.
 */
export function copyAttributes(attributes: Attributes | undefined): Attributes {
  const copies = Object.entries(attributes ?? {}).map(([key, value]) => [key, copyValue(value, 0)]);
  return Object.fromEntries(copies.filter(([, value]) => value !== INVALID));
}

function copyValue(value: unknown, level: number): unknown {
  if (value == null || typeof value === "string" || typeof value === "number" || typeof value === "boolean")
    return value;
  if (typeof value !== "object" || level > MOST_LEVELS) return INVALID;
  if (value instanceof Uint8Array) return new Uint8Array(value);
  const isArray = Array.isArray(value);
  if (!isArray && value.constructor !== Object && value.constructor !== undefined) return INVALID;
  const copies: [string | number, unknown][] = [];
  for (const [key, item] of isArray ? value.entries() : Object.entries(value)) {
    const copy = copyValue(item, level + 1);
    if (copy === INVALID) return INVALID;
    copies.push([key, copy]);
  }
  return isArray ? copies.map(([, copy]) => copy) : Object.fromEntries(copies);
}
