import { AsyncLocalStorage, AsyncResource } from "node:async_hooks";
import { callback, checkArgument } from "../errors/options.ts";

/**
 * Who owns the running code: a process, a module being imported, or no one. It decides whom a stray
 * error ends. It never decides links, which always come from an explicit `self`.
 */
export const ownership: AsyncLocalStorage<object | undefined> = new AsyncLocalStorage();

const root = new AsyncResource("hornbeam");

/**
 * Runs the runtime's own work in a clean async context. Otherwise its timers and promises would keep
 * whichever process first needed them alive, and pass that process's context on to others.
 */
export function inRootContext<T>(work: () => T): T {
  return root.runInAsyncScope(work);
}

/** Runs `make` outside any process: for clients and sockets that several processes share. */
export function detached<T>(make: () => T): T {
  checkArgument("detached", "make", make, callback);
  return ownership.run(undefined, make);
}
