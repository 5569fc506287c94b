import { types } from "node:util";

/** How the encoder treats an object that is neither a plain object nor an array. */
export type Species =
  | "record"
  | "error"
  | "view"
  | "arrayBuffer"
  | "map"
  | "set"
  | "date"
  | "regExp"
  | "boxed"
  /** Only Node can copy it: a SharedArrayBuffer, Blob, KeyObject and the like. */
  | "host"
  | "uncopyable";

const speciesByPrototype = new WeakMap<object, Species>();

export function classify(value: object): Species {
  if (ArrayBuffer.isView(value)) return "view";
  if (value instanceof Error || value instanceof DOMException) return "error";
  // What an object is does not follow from its prototype, so only the probe's answers are remembered.
  const builtIn = builtInSpecies(value);
  const prototype = Object.getPrototypeOf(value);
  if (builtIn !== undefined || prototype === null) return builtIn ?? "record";
  const species = speciesByPrototype.get(prototype) ?? probe(value);
  if (species !== undefined) speciesByPrototype.set(prototype, species);
  return (
    species ?? (Object.keys(value).some((key) => !clones(Reflect.get(value, key))) ? "record" : "uncopyable")
  );
}

function builtInSpecies(value: object): Species | undefined {
  if (types.isMap(value)) return "map";
  if (types.isSet(value)) return "set";
  if (types.isDate(value)) return "date";
  if (types.isRegExp(value)) return "regExp";
  if (types.isArrayBuffer(value)) return "arrayBuffer";
  if (types.isNativeError(value)) return "error";
  if (types.isSymbolObject(value) || types.isPromise(value)) return "uncopyable";
  if (types.isBoxedPrimitive(value)) return "boxed";
  return undefined;
}

/**
 * JavaScript has no test for "a class that Node clones in its own way", so ask Node once for each class.
 * A failure says nothing of the class, since one of this object's fields may be to blame.
 */
function probe(value: object): Species | undefined {
  try {
    // In a `vm` context, the clone's `Object.prototype` is not this one.
    const prototype = Object.getPrototypeOf(structuredClone(value));
    return Object.getPrototypeOf(prototype) === null ? "record" : "host";
  } catch {
    return undefined;
  }
}

function clones(value: unknown): boolean {
  try {
    structuredClone(value);
    return true;
  } catch {
    return false;
  }
}
