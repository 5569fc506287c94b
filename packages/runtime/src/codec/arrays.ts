/** What kind of array a value is, found without the cost of listing a long one's keys. */
import { inspect } from "node:util";

/** From this length, asking Node for an array's named fields is quicker than counting its values. */
const LONG = 256;
const FIELDS_ONLY = { maxArrayLength: 0, depth: 0, colors: false, customInspect: false, showHidden: false };

/** An array's elements, in a new array. Undefined if it has holes or named fields. */
export function denseElements(array: readonly unknown[]): unknown[] | undefined {
  if (isLongAndDense(array)) return array.slice();
  const values = Object.values(array);
  if (values.length !== array.length) return undefined;
  // Holes and named fields could cancel out in the count.
  for (let i = 0; i < values.length; i++) if (!(i in array)) return undefined;
  return values;
}

/**
 * JavaScript cannot list an array's named fields without also making a string of every index, but `inspect` can. Any
 * text other than the expected one, such as that of a subclass, only means taking the slower way.
 */
export function isLongAndDense(array: readonly unknown[]): boolean {
  return (
    array.length >= LONG &&
    Object.getPrototypeOf(array) === Array.prototype &&
    inspect(array, FIELDS_ONLY) === `[ ... ${array.length} more items ]` &&
    !array.includes(undefined)
  );
}

export function isInt32(value: number): boolean {
  return (value | 0) === value && (value !== 0 || 1 / value > 0);
}
