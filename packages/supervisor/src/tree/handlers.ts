/** The server around a `Supervision`, and the calls that every kind of supervisor answers. */
import type { Address, Exit, Owner, Pid, ServerSelf } from "../../../runtime/src/index.ts";
import {
  argument,
  ask,
  type Definition,
  defineResident,
  describe,
  failure,
  hasCode,
  Refused,
  rules,
  startServer,
} from "../../../runtime/src/internal.ts";
import type { ChildCounts, ChildInfo } from "../child/types.ts";
import type { Supervision } from "./supervision.ts";

/** For a supervisor, pool or monitor that is started by itself rather than as a child. */
export interface Named {
  /** Registers it. */
  name?: string;
  /** Links it to this process, whose end then stops it. */
  link?: Owner;
}

export const NAMED_OPTIONS: rules.Rules = { name: argument.name, link: argument.owner };

/** The exit reason of a supervisor whose start failed. */
export interface BootFailure {
  shutdown: { failedToStartChild: string; reason: unknown };
}

/** Each request is a method of the `Supervision` that supports it. */
export function defineSupervisor<A>(
  moduleUrl: string,
  name: string,
  init: (arg: A, self: ServerSelf) => Supervision | Promise<Supervision>,
): Definition {
  return defineResident(moduleUrl, name, {
    init,
    calls: {
      whichChildren: (supervision: Supervision) => Array.from(supervision.children, (child) => child.info),
      countChildren: (supervision: Supervision) => supervision.counts(),
      countRestarts: (supervision: Supervision) => supervision.restarts,
      manage,
    },
    casts: { step: (_: Supervision, step: () => unknown) => step() },
    info: (supervision, message) =>
      rules.isRecord(message) && message.type === "EXIT" ? supervision.onExit(message as Exit) : undefined,
    terminate: (supervision) => supervision.terminate(),
  });
}

interface Order {
  caller: string;
  method: string;
  arg: unknown;
}

/** A request that fails is the caller's error; the supervisor lives on. */
async function manage(supervision: Supervision, { caller, method, arg }: Order): Promise<unknown> {
  try {
    const perform = Reflect.get(supervision, method);
    if (perform !== undefined) return await perform.call(supervision, arg, caller);
    throw failure(
      "invalid_option",
      `${caller}: ${supervision.title} is another kind of supervisor; use that kind's calls`,
    );
  } catch (error) {
    return new Refused(error);
  }
}

/** As in OTP there is no timeout: a supervisor answers once its children have started or stopped. */
async function request<T>(caller: string, supervisor: Address, name: string, arg?: Order): Promise<T> {
  rules.checkArgument(caller, "supervisor", supervisor, argument.address);
  return ask(supervisor, name, arg, Infinity, undefined, true) as Promise<T>;
}

export function order<T>(caller: string, supervisor: Address, method: string, arg: unknown): Promise<T> {
  return request(caller, supervisor, "manage", { caller, method, arg });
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

/** Names the child at the bottom of a failed start, however deep it was. */
function explain(error: Error & { reason?: unknown }): unknown {
  const path: string[] = [];
  let cause = error.reason;
  for (; isBootFailure(cause); cause = cause.shutdown.reason)
    path.push(describe(cause.shutdown.failedToStartChild));
  if (path.length === 0) return error;
  return failure("start_failed", `Child ${path.join(" > ")} failed to start: ${describe(cause)}`, {
    reason: error.reason,
    cause,
  });
}

function isBootFailure(reason: unknown): reason is BootFailure {
  return rules.isRecord(reason) && rules.isRecord(reason.shutdown) && "failedToStartChild" in reason.shutdown;
}
