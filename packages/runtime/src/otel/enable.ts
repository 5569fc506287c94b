import { isGuestThread, loadOnEveryThread, useTracer } from "../internal.ts";
import { ensureContextManager } from "./context-manager.ts";
import { OtelTracer } from "./tracer.ts";

let enabling: Promise<void> | undefined;

/**
 * From now on the active context follows every spawn, task, stream and call, and spans made on any thread
 * reach this thread's tracer provider. Await it only if threads are already running. On those it does nothing.
 */
export function enableTracing(): Promise<void> {
  if (isGuestThread()) return Promise.resolve();
  if (enabling === undefined) {
    ensureContextManager();
    useTracer(new OtelTracer());
    enabling = loadOnEveryThread(new URL("./thread-setup.js", import.meta.url).href);
  }
  return enabling;
}
