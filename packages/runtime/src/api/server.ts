import { isDeepStrictEqual } from "node:util";
import type { Address, Pid } from "../base/types.ts";
import { copy } from "../codec/copy.ts";
import { address, checkCode, mailboxLimit, name, owner } from "../definition/arguments.ts";
import { Definition } from "../definition/definition.ts";
import { describe, failure, hasCode } from "../errors/hornbeam-error.ts";
import { checkArgument, checkOptions, duration, invalid, isRecord } from "../errors/options.ts";
import { checkPlacement, placement, placementOf } from "../placement/threads.ts";
import { startAcknowledged } from "../process/handshake.ts";
import { warnOfMisplacedOptions } from "../process/misplaced-options.ts";
import { ask } from "../server/call.ts";
import { plainServer } from "../server/define.ts";
import type { Protocol, ServerDefinition, ServerPid, ServerSpec } from "../server/types.ts";
import { prepareToStart } from "../system/lifecycle.ts";
import type { SpawnOptions } from "./spawn.ts";
import { processOptionsOf } from "./spawn.ts";

/** How to start a server. */
export interface StartOptions extends Omit<SpawnOptions, "monitor"> {
  /** How long `init` may take before the server is killed. Default: no limit. */
  timeout?: number;
}

const START_OPTIONS = { name, placement, link: owner, mailbox: mailboxLimit, timeout: duration };
const STOP_OPTIONS = { timeout: duration };

interface ServerFunctions {
  /**
   * Starts a server and waits for its `init`. Rejects with `start_failed`, `ignored`, `already_started`
   * or `timeout`, and then no process or name is left.
   */
  start<A, P>(server: ServerDefinition<A, P>, arg: A, options?: StartOptions): Promise<ServerPid<P>>;
  start<A, S extends object | void, Calls, Casts>(
    server: ServerSpec<A, S, Calls, Casts>,
    arg: A,
    options?: StartOptions,
  ): Promise<ServerPid<Protocol<Calls, Casts>>>;
  // TypeScript reports a wrong call by the last overload, so that one takes both kinds.
  start<A, S extends object | void, Calls, Casts>(
    server: ServerDefinition<A, unknown> | ServerSpec<A, S, Calls, Casts>,
    arg: NoInfer<A>,
    options?: StartOptions,
  ): Promise<Pid<unknown>>;
  /** Stops a server after the messages it already has, and waits for its end. A timeout kills nothing. */
  stop(server: Address, reason?: unknown, options?: { timeout?: number }): Promise<void>;
}

/** Servers: processes that hold state and answer calls, like OTP's GenServer. */
export const Server: ServerFunctions = {
  start: (server: unknown, arg: unknown, options?: StartOptions) =>
    startServer("Server.start", server, arg, options) as never,
  stop: (server, reason, options) => stopServer("Server.stop", server, reason, options),
};

export async function startServer(
  caller: string,
  server: unknown,
  arg: unknown,
  options?: StartOptions,
): Promise<Pid> {
  if (server instanceof Definition) checkCode(caller, "server", server, "server");
  const code = server instanceof Definition ? server : plainServer(caller, server);
  prepareToStart(caller);
  checkOptions(caller, options, START_OPTIONS);
  if (options === undefined) warnOfMisplacedOptions(caller, code, arg, START_OPTIONS, false);
  const wanted = placementOf(code, options?.placement);
  checkPlacement(caller, code, wanted);
  const { name, timeout } = options ?? {};
  const pid = await startAcknowledged(
    { code, arg, kind: "server", placement: wanted, options: processOptionsOf(options) },
    timeout,
  );
  if (pid === undefined) throw failure("ignored", `${describe(name ?? code.name)} answered IGNORE from init`);
  return pid;
}

export async function stopServer(
  caller: string,
  server: Address,
  reason: unknown = "normal",
  options?: { timeout?: number },
): Promise<void> {
  checkArgument(caller, "server", server, address);
  checkOptions(caller, options, STOP_OPTIONS);
  if (options === undefined && isRecord(reason) && Object.keys(reason).join() === "timeout") {
    throw invalid(caller, "reason", 'the exit reason, as in stop(server, "normal", { timeout })', reason);
  }
  const expected = copy(reason, "reason");
  try {
    await ask(server, undefined, expected, options?.timeout ?? Infinity, undefined, false);
  } catch (error) {
    if (!hasCode(error, "exit") || !isDeepStrictEqual(error.reason, expected)) throw error;
  }
}
