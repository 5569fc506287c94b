import { AsyncLocalStorage, AsyncResource } from "node:async_hooks";

/**
 * Whose code is running: a process, a module being imported, or no one. It decides which process a stray error ends. It
 * never decides links, which always come from an explicit `self`.
 */
export const processContext: AsyncLocalStorage<object | undefined> = new AsyncLocalStorage();

/** An async context, kept so that code can be run in it later. */
export type Scope = AsyncResource;

export function currentScope(): Scope {
  return new AsyncResource("hornbeam");
}

/**
 * Whether `runInAsyncScope` undoes an `enterWith` as it returns. It does from Node 24; before that, the store stays on
 * the scope for good.
 */
const scopesRestore = (() => {
  const [storage, scope] = [new AsyncLocalStorage<boolean>(), currentScope()];
  scope.runInAsyncScope(() => storage.enterWith(true));
  const restored = scope.runInAsyncScope(() => storage.getStore()) === undefined;
  storage.disable();
  return restored;
})();

/** Use this to run code in `scope`, so that a store which that code enters is not there for the next to find. */
export function disposable(scope: Scope): Scope {
  return scopesRestore ? scope : scope.runInAsyncScope(currentScope);
}

/**
 * A scope with no stores. A framework may first import this module in the middle of a request, and Node has no public
 * way out of a context, so the stores are taken off the places where it keeps them.
 */
const root = currentScope();
for (const key of Object.getOwnPropertySymbols(root))
  if (key.description === "kResourceStore" || key.description === "context_frame")
    Reflect.set(root, key, undefined);

/**
 * Runs the runtime's own work in a clean async context. Otherwise its timers and promises would keep
 * whichever process first needed them alive, and pass that process's context on to others.
 */
export function inRootContext<T>(work: () => T): T {
  return disposable(root).runInAsyncScope(work);
}

/** Runs `work` in an async context of its own, in which `processContext` holds `store`. Other stores come from `scope`. */
export function runInNewContext<T extends object>(
  store: T,
  work: (store: T) => void,
  scope: Scope = root,
): void {
  disposable(scope).runInAsyncScope(enter, undefined, store, work);
}

function enter<T extends object>(store: T, work: (store: T) => void): void {
  // `run` would build a second context on the way out, doubling the largest cost of a spawn.
  processContext.enterWith(store);
  work(store);
}

/**
 * Code that is terminated runs no `finally` blocks, so it leaves its async scopes open, and Node aborts the program when
 * it next closes one. Node's handler for uncaught errors is the only thing that clears them, so this calls it with an
 * error that no listener hears of.
 */
export function clearAsyncScopes(): void {
  const emit = Object.getOwnPropertyDescriptor(process, "emit") as PropertyDescriptor;
  Object.defineProperty(process, "emit", { configurable: true, value: () => true });
  try {
    Reflect.get(process, "_fatalException")(new Error("Code was stopped"));
  } finally {
    Object.defineProperty(process, "emit", emit);
  }
}
