import { type Address, whereis } from "../index.ts";
import { ask, failure, isForeign, rules, simulation } from "../internal.ts";

const TIMEOUT_MS = 5000;

/** A copy of a server's state, once it has handled what the caller sent it before. It also works outside a simulation. */
export async function stateOf(server: Address): Promise<unknown> {
  rules.checkArgument("stateOf", "server", server, rules.address);
  // A server on a node of an earlier release would crash at a request that it does not know.
  if (!simulation.isKeyedAddress(server) && isForeign(whereis(server) ?? ""))
    throw failure(
      "invalid_option",
      `stateOf: ${server} is on another node. Run stateOf there, or call the server.`,
    );
  return ask(server, simulation.Wrapped.State, undefined, TIMEOUT_MS, undefined, false);
}
