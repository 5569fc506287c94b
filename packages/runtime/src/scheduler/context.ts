import { AsyncLocalStorage, AsyncResource } from "node:async_hooks";
import { callback, checkArgument } from "../errors/options.ts";

/**
 * Who owns the running code: a process, a module being imported, or no one. It decides whom a stray
 * error ends. It never decides links, which always come from an explicit `self`.
 */
export const processContext: AsyncLocalStorage<object | undefined> = new AsyncLocalStorage();

const root = new AsyncResource("hornbeam");

/**
 * Runs the runtime's own work in a clean async context. Otherwise its timers and promises would keep
 * whichever process first needed them alive, and pass that process's context on to others.
 */
export function inRootContext<T>(work: () => T): T {
  return root.runInAsyncScope(work);
}

/** From Node 24 a context is a value that a scope restores by itself; before, it is set on the scope for good. */
const scopesRestore = (() => {
  const [storage, scope] = [new AsyncLocalStorage<boolean>(), new AsyncResource("hornbeam")];
  scope.runInAsyncScope(() => storage.enterWith(true));
  const restored = scope.runInAsyncScope(() => storage.getStore()) === undefined;
  storage.disable();
  return restored;
})();

/** Begins `owner`'s code in a clean context of its own. */
export function runInNewContext<T extends object>(owner: T, work: (owner: T) => void): void {
  root.runInAsyncScope(enter, undefined, owner, work);
}

function enter<T extends object>(owner: T, work: (owner: T) => void): void {
  // `run` would build a second context on the way out, doubling the largest cost of a spawn.
  if (scopesRestore) {
    processContext.enterWith(owner);
    work(owner);
  } else processContext.run(owner, work, owner);
}

/** Runs `make` outside any process: for clients and sockets that several processes share. */
export function detached<T>(make: () => T): T {
  checkArgument("detached", "make", make, callback);
  return processContext.run(undefined, make);
}
