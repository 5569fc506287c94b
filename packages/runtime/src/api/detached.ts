import { callback, checkArgument } from "../errors/options.ts";
import { leaveContexts } from "../process/defined-contexts.ts";
import { currentScope, processContext } from "../scheduler/context.ts";

/** Runs `make` outside any process and any defined context: for clients and sockets that several processes or requests share. */
export function detached<T>(make: () => T): T {
  checkArgument("detached", "make", make, callback);
  return currentScope().runInAsyncScope(() => {
    leaveContexts();
    return processContext.run(undefined, make);
  });
}
