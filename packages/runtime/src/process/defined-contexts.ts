/** The stores of `defineContext`. Their values travel by name, since each thread has a store of its own. */

import { AsyncLocalStorage } from "node:async_hooks";
import { copy } from "../codec/copy.ts";
import { describe } from "../errors/hornbeam-error.ts";
import { checkArgument, text } from "../errors/options.ts";

/** Copies of the values that the defined contexts had when some work was asked for. */
export type ContextValues = [name: string, value: unknown][];

interface DefinedContext {
  name: string;
  storage: AsyncLocalStorage<unknown>;
  /** What its value is called in the error that says it cannot be copied. */
  title: string;
}

const defined: DefinedContext[] = [];

/**
 * An AsyncLocalStorage that is the same on every thread and node. A copy of its value follows whatever is asked for
 * under it: tasks, pool runs, stream inputs, calls, casts, and a start's `init`. Call it at a module's top level.
 */
export function defineContext<T>(name: string): AsyncLocalStorage<T> {
  checkArgument("defineContext", "name", name, text);
  return storageFor(name) as AsyncLocalStorage<T>;
}

/** A thread that has not defined a context gets its store all the same, so that it passes the value on. */
function storageFor(name: string): AsyncLocalStorage<unknown> {
  for (const context of defined) if (context.name === name) return context.storage;
  const storage = new AsyncLocalStorage();
  defined.push({ name, storage, title: `context(${describe(name)})` });
  return storage;
}

/** Undefined if no context has a value. Throws `not_copyable` as a message would. */
export function captureContexts(): ContextValues | undefined {
  let values: ContextValues | undefined;
  for (let index = 0; index < defined.length; index++) {
    const { name, storage, title } = defined[index];
    const value = storage.getStore();
    if (value === undefined) continue;
    values ??= [];
    values.push([name, copy(value, title)]);
  }
  return values;
}

/** Only for code that is about to run in a scope of its own, since the values stay for the rest of it. */
export function enterContexts(values: ContextValues): void {
  for (const [name, value] of values) storageFor(name).enterWith(value);
}

export function leaveContexts(): void {
  for (const { storage } of defined) if (storage.getStore() !== undefined) storage.enterWith(undefined);
}
