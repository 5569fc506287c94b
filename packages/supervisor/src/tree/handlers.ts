/** The server around a `Supervision`, and the calls that every kind of supervisor answers. */

import type { Address, Owner, Pid, ServerSelf } from "../../../runtime/src/index.ts";
import {
  ask,
  captureContexts,
  type Definition,
  defineBuiltInServer,
  failure,
  hasCode,
  isExitSignal,
  Refused,
  rules,
  startServer,
} from "../../../runtime/src/internal.ts";
import type { ChildCounts, ChildInfo } from "../child/types.ts";
import { describeReason, isBootFailure, traceBootFailure } from "./boot-failure.ts";
import type { Supervision } from "./supervision.ts";

/** For a supervisor, pool or monitor that is started by itself rather than as a child. */
export interface Named {
  /** Registers it. */
  name?: string;
  /** Links it to this process, whose end then stops it. */
  link?: Owner;
}

export const NAMED_OPTIONS: rules.Rules = { name: rules.name, link: rules.owner };

/** Defines the server for one kind of supervisor. A "manage" call names a method of its `Supervision`. */
export function defineSupervisor<A>(
  moduleUrl: string,
  name: string,
  init: (arg: A, self: ServerSelf) => Supervision | Promise<Supervision>,
): Definition {
  return defineBuiltInServer(
    moduleUrl,
    name,
    {
      init,
      calls: {
        whichChildren: (supervision: Supervision) => Array.from(supervision.children, (child) => child.info),
        countChildren: (supervision: Supervision) => supervision.counts(),
        countRestarts: (supervision: Supervision) => supervision.restarts,
        manage,
      },
      casts: { step: (_: Supervision, step: () => unknown) => step() },
      info: (supervision, message) => (isExitSignal(message) ? supervision.onExit(message) : undefined),
      terminate: (supervision) => supervision.terminate(),
    },
    { startsChildren: true },
  );
}

interface MethodCall {
  caller: string;
  method: string;
  arg: unknown;
  /** Kept apart from `arg`, so that a supervisor on a node of an earlier release can pass them over. */
  options?: object;
}

/** A request that fails is the caller's error; the supervisor lives on. */
async function manage(supervision: Supervision, methodCall: MethodCall): Promise<unknown> {
  try {
    const { caller, method, arg, options } = methodCall;
    const perform = Reflect.get(supervision, method);
    if (perform !== undefined) return await perform.call(supervision, arg, caller, options);
    throw failure(
      "invalid_option",
      `${caller}: ${supervision.title} is another kind of supervisor; use that kind's calls`,
    );
  } catch (error) {
    return new Refused(error);
  }
}

/** As in OTP there is no timeout: a supervisor answers once its children have started or stopped. */
async function request<T>(caller: string, supervisor: Address, name: string, arg?: MethodCall): Promise<T> {
  rules.checkArgument(caller, "supervisor", supervisor, rules.address);
  // Only a child's `init` has a use for them.
  const contexts = arg !== undefined && /^(?:re)?start/.test(arg.method) ? captureContexts() : undefined;
  return ask(supervisor, name, arg, Infinity, undefined, true, contexts) as Promise<T>;
}

export function callMethod<T>(
  caller: string,
  supervisor: Address,
  method: string,
  arg: unknown,
  options?: object,
): Promise<T> {
  return request(
    caller,
    supervisor,
    "manage",
    options === undefined ? { caller, method, arg } : { caller, method, arg, options },
  );
}

export function whichChildren(supervisor: Address): Promise<ChildInfo[]> {
  return request("whichChildren", supervisor, "whichChildren");
}

export function countRestarts(supervisor: Address): Promise<number> {
  return request("countRestarts", supervisor, "countRestarts");
}

export function countChildren(supervisor: Address): Promise<ChildCounts> {
  return request("countChildren", supervisor, "countChildren");
}

export async function startSupervisor(
  caller: string,
  code: Definition,
  arg: unknown,
  { name, link }: Named,
): Promise<Pid> {
  try {
    return await startServer(caller, code, arg, { name, link });
  } catch (error) {
    throw hasCode(error, "start_failed") ? explain(error) : error;
  }
}

function explain(error: Error & { reason?: unknown }): unknown {
  const { reason } = error;
  if (!isBootFailure(reason)) return error;
  return failure("start_failed", describeReason(reason), { reason, cause: traceBootFailure(reason).cause });
}
