import { AsyncLocalStorage } from "node:async_hooks";
import { EventEmitter } from "node:events";
import {
  type Context,
  type ContextManager,
  context,
  createContextKey,
  ROOT_CONTEXT,
} from "@opentelemetry/api";

class StorageContextManager implements ContextManager {
  readonly #storage = new AsyncLocalStorage<Context>();

  active(): Context {
    return this.#storage.getStore() ?? ROOT_CONTEXT;
  }

  with<A extends unknown[], F extends (...args: A) => ReturnType<F>>(
    active: Context,
    work: F,
    thisArg?: ThisParameterType<F>,
    ...args: A
  ): ReturnType<F> {
    return this.#storage.run(active, () => work.apply(thisArg, args));
  }

  bind<T>(active: Context, target: T): T {
    // Instrumentations bind requests and responses, so that their listeners run inside the span.
    if (target instanceof EventEmitter) target.emit = this.bind(active, target.emit);
    if (typeof target !== "function") return target;
    const storage = this.#storage;
    const bound = function (this: unknown, ...args: unknown[]) {
      return storage.run(active, () => target.apply(this, args));
    };
    // Express tells an error handler by its number of parameters.
    return Object.defineProperty(bound, "length", { value: target.length }) as T;
  }

  enable(): this {
    return this;
  }

  disable(): this {
    this.#storage.disable();
    return this;
  }
}

/** The API alone keeps no active context, and the runtime's threads may have no SDK to supply a manager. */
export function ensureContextManager(): void {
  const probe = ROOT_CONTEXT.setValue(createContextKey("hornbeam.probe"), true);
  if (context.with(probe, () => context.active()) !== probe)
    context.setGlobalContextManager(new StorageContextManager());
}
