import { toModuleUrl } from "../definition/definition.ts";
import { failure, HornbeamError } from "../errors/hornbeam-error.ts";
import { invalid } from "../errors/options.ts";

const keys = new WeakMap<object, string>();
const prototypes = new Map<string, object>();
/** Prototypes that stand in for classes whose module this thread has not imported yet. */
const standIns = new WeakSet<object>();

function remember(key: string, prototype: object): void {
  keys.set(prototype, key);
  prototypes.set(key, prototype);
}

for (const builtIn of [Error, EvalError, RangeError, ReferenceError, SyntaxError, TypeError, URIError]) {
  remember(builtIn.name, builtIn.prototype);
}
remember("AggregateError", AggregateError.prototype);
remember("DOMException", DOMException.prototype);
remember("HornbeamError", HornbeamError.prototype);

/** Keeps `instanceof` true for this error class on every thread. Call it at a module's top level. */
export function defineError(moduleUrl: string, errorClass: abstract new (...args: never[]) => Error): void {
  const url = toModuleUrl("defineError", moduleUrl);
  if (typeof errorClass !== "function" || !(errorClass.prototype instanceof Error)) {
    throw invalid("defineError", "errorClass", "a class that extends Error", errorClass);
  }
  const key = `${url}#${errorClass.name}`;
  const earlier = prototypes.get(key);
  if (earlier !== undefined && standIns.has(earlier)) {
    // Errors that arrived before their module become instances now.
    Object.setPrototypeOf(earlier, errorClass.prototype);
  } else if (earlier !== undefined && String(earlier.constructor) !== String(errorClass)) {
    const message = `defineError: ${url} already has another class named "${errorClass.name}"; rename one`;
    throw failure("invalid_option", message);
  }
  remember(key, errorClass.prototype);
  // Other nodes name the class without its module. Of classes that share a name, the first to be defined is used.
  const namesake = prototypes.get(withoutModule(key));
  if (namesake !== undefined && !standIns.has(namesake)) return;
  if (namesake !== undefined) Object.setPrototypeOf(namesake, errorClass.prototype);
  prototypes.set(withoutModule(key), errorClass.prototype);
}

export function withoutModule(key: string): string {
  return key.slice(Math.max(0, key.lastIndexOf("#")));
}

/** Names the nearest class of `error` that other threads can know. */
export function classKeyOf(error: object): string {
  for (let link = Object.getPrototypeOf(error); link !== null; link = Object.getPrototypeOf(link)) {
    const key = keys.get(link);
    if (key !== undefined) return key;
  }
  // From another realm, whose built-in classes are not ours.
  const { name } = error as Error;
  return prototypes.has(name) ? name : "Error";
}

/** A real error of the class that `key` names, made without running that class's constructor. */
export function createError(key: string, name: string, message: string): Error {
  let prototype = prototypes.get(key);
  if (prototype === undefined) {
    prototype = Object.create(Error.prototype) as object;
    standIns.add(prototype);
    remember(key, prototype);
  }
  const isDomException = prototype === DOMException.prototype || prototype instanceof DOMException;
  const error = withoutStack(() => (isDomException ? new DOMException(message, name) : new Error(message)));
  Object.setPrototypeOf(error, prototype);
  // Reads the descriptor instead of `name`, since a getter on the class may need fields that are not there yet.
  if (!isDomException && Object.getOwnPropertyDescriptor(prototype, "name")?.value !== name) {
    Object.defineProperty(error, "name", { value: name, writable: true, configurable: true });
  }
  return error;
}

/** Skips capturing a stack, which is most of an error's cost. */
export function withoutStack<T>(make: () => T): T {
  const { stackTraceLimit } = Error;
  Reflect.set(Error, "stackTraceLimit", 0);
  try {
    return make();
  } finally {
    Reflect.set(Error, "stackTraceLimit", stackTraceLimit);
  }
}
