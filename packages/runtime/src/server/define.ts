import { refuseForeignDefinition } from "../definition/arguments.ts";
import { type Definition, definitionFor } from "../definition/definition.ts";
import type { DefineOptions } from "../definition/types.ts";
import {
  callback,
  checkArgument,
  duration,
  interval,
  invalid,
  isRecord,
  required,
  rule,
  shape,
} from "../errors/options.ts";
import { define } from "../loader/define.ts";
import { leaveContexts } from "../process/defined-contexts.ts";
import { inits } from "../process/misplaced-options.ts";
import type { Code } from "../process/process.ts";
import { serve } from "./loop.ts";
import type { AnySpec, HandlerNames, OwnPid, Protocol, ServerDefinition, ServerSpec } from "./types.ts";

const handlers = rule(
  "an object of functions",
  (value) => isRecord(value) && Object.values(value).every(callback.test),
);

const SPEC = shape({
  init: required(callback),
  started: callback,
  calls: handlers,
  casts: handlers,
  info: callback,
  idle: callback,
  idleTimeout: duration,
  terminate: callback,
  computeLimit: interval,
});

function checkSpec(caller: string, spec: unknown): asserts spec is AnySpec {
  refuseForeignDefinition(caller, spec);
  checkArgument(caller, "spec", spec, SPEC);
  const { idle, idleTimeout } = spec as AnySpec;
  if (idle !== undefined && idleTimeout === undefined) {
    throw invalid(caller, "spec.idleTimeout", "given, or idle would never run", idleTimeout);
  }
  if (idle === undefined && idleTimeout !== undefined) {
    throw invalid(caller, "spec.idle", "given, for idleTimeout to run", idle);
  }
}

/** Names a server so that any thread can load it. Call it at a module's top level, with `import.meta.url`. */
export function defineServer<
  A,
  S extends object | void,
  Calls,
  Casts,
  CallName extends string = string,
  CastName extends string = string,
>(
  moduleUrl: string,
  name: string,
  spec: ServerSpec<A, S, Calls, Casts, OwnPid<NoInfer<CallName>, NoInfer<CastName>>> &
    HandlerNames<CallName, CastName>,
  options?: DefineOptions,
): ServerDefinition<A, Protocol<Calls, Casts>> {
  checkSpec("defineServer", spec);
  const source = JSON.stringify(spec, (_key, value) => (typeof value === "function" ? String(value) : value));
  return define("defineServer", "server", moduleUrl, name, bodyOf(spec), source, options) as never;
}

/**
 * A server of the library's own. Like plain code it stays on the thread that starts it and takes its
 * argument by reference; like a definition it can be named in a child spec that crosses threads.
 *
 * Its `init` runs outside the defined contexts, unless it `startsChildren`. A socket that it opened would otherwise give
 * its starter's values to every later request.
 */
export function defineBuiltInServer<A, S extends object, Calls, Casts>(
  moduleUrl: string,
  name: string,
  spec: ServerSpec<A, S, Calls, Casts>,
  { startsChildren }: { startsChildren?: boolean } = {},
): Definition {
  const definition = definitionFor(moduleUrl, name, "server", { placement: "local", builtIn: true });
  const body = (self: object, arg: unknown) => {
    if (!startsChildren) leaveContexts();
    return serve(spec as unknown as AnySpec, self, arg);
  };
  return Object.assign(definition, { body, ready: true });
}

const plainServers = new WeakMap<object, Code>();
const plainCodes = new WeakSet<Code>();

/** The code that runs a plain spec. */
export function plainServer(caller: string, spec: unknown): Code {
  let code = plainServers.get(spec as object);
  if (code === undefined) {
    checkSpec(caller, spec);
    code = bodyOf(spec);
    plainServers.set(spec, code);
    plainCodes.add(code);
  }
  return code;
}

export function isPlainServer(code: Code): boolean {
  return plainCodes.has(code);
}

function bodyOf(spec: AnySpec): (self: object, arg: unknown) => unknown {
  // Its name is the label of a plain server.
  const server = (self: object, arg: unknown) => serve(spec, self, arg);
  inits.set(server, spec.init);
  return server;
}
