import type { Address, Pid } from "../../../runtime/src/index.ts";
import { prepareToStart, rules, stopServer } from "../../../runtime/src/internal.ts";
import { builtInSpec, checkSpecs, NESTED_OPTIONS } from "../child/spec.ts";
import type { ChildCounts, ChildInfo, ChildPid, Children, ChildSpec, NestedOptions } from "../child/types.ts";
import {
  callMethod,
  countChildren,
  countRestarts,
  defineSupervisor,
  NAMED_OPTIONS,
  type Named,
  startSupervisor,
  whichChildren,
} from "./handlers.ts";
import {
  allowsSignificant,
  StaticSupervision,
  SUPERVISOR_OPTIONS,
  type SupervisorOptions,
} from "./static-supervision.ts";

interface Config {
  children: Children;
  options: SupervisorOptions & { name?: string };
}

const code = defineSupervisor(import.meta.url, "supervisor", ({ children, options }: Config, self) =>
  new StaticSupervision(self, options).boot(children),
);

function configOf(
  caller: string,
  children: Children,
  options: SupervisorOptions & { name?: string },
): Config {
  const { strategy, autoShutdown, maxRestarts, maxSeconds, name } = options;
  return {
    children: rules.callback.test(children)
      ? children
      : checkSpecs(caller, children, allowsSignificant(options)),
    options: { strategy, autoShutdown, maxRestarts, maxSeconds, name },
  };
}

/** `options` have been checked. */
export function startTree(
  caller: string,
  children: Children,
  options: SupervisorOptions & Named,
): Promise<Pid> {
  prepareToStart(caller);
  return startSupervisor(caller, code, configOf(caller, children, options), options);
}

interface SupervisorFunctions {
  /** Starts the children in order, on this thread's supervisor. If one fails, nothing is left running. */
  start(children: Children, options?: SupervisorOptions & Named): Promise<Pid>;
  /** A supervisor as the child of another. */
  child(children: Children, options: SupervisorOptions & NestedOptions): ChildSpec;
  /** Adds a child at the end and starts it. Undefined if it answered IGNORE, or is not enabled. */
  startChild<P = unknown>(supervisor: Address, spec: ChildSpec<P>): Promise<ChildPid<P> | undefined>;
  /** Stops a child and keeps its spec, unless it is temporary. Its siblings are not affected. */
  terminateChild(supervisor: Address, id: string): Promise<void>;
  /** Starts a stopped child again. */
  restartChild(supervisor: Address, id: string): Promise<Pid | undefined>;
  /** Removes a stopped child's spec. */
  deleteChild(supervisor: Address, id: string): Promise<void>;
  /** In start order. */
  whichChildren(supervisor: Address): Promise<ChildInfo[]>;
  /** How many children there are of each sort. */
  countChildren(supervisor: Address): Promise<ChildCounts>;
  /** How many restarts a supervisor of any kind has made since it started. */
  countRestarts(supervisor: Address): Promise<number>;
  /** Stops the children in reverse order, and then the supervisor. */
  stop(supervisor: Address, reason?: unknown, options?: { timeout?: number }): Promise<void>;
}

/** A process that starts a list of children, restarts those that end, and stops them in reverse. */
export const Supervisor: SupervisorFunctions = {
  async start(children, options = {}) {
    rules.checkOptions("Supervisor.start", options, { ...SUPERVISOR_OPTIONS, ...NAMED_OPTIONS });
    return startTree("Supervisor.start", children, options);
  },
  child(children, options = {}) {
    rules.checkOptions("Supervisor.child", options, { ...SUPERVISOR_OPTIONS, ...NESTED_OPTIONS });
    const arg = configOf("Supervisor.child", children, options);
    return builtInSpec(
      "supervisor",
      { code, arg, children: typeof arg.children === "function" ? undefined : arg.children },
      options,
    );
  },
  startChild: (supervisor, spec) => callMethod("Supervisor.startChild", supervisor, "startById", spec),
  terminateChild: (supervisor, id) =>
    callMethod("Supervisor.terminateChild", supervisor, "terminateById", id),
  restartChild: (supervisor, id) => callMethod("Supervisor.restartChild", supervisor, "restartById", id),
  deleteChild: (supervisor, id) => callMethod("Supervisor.deleteChild", supervisor, "deleteById", id),
  whichChildren,
  countChildren,
  countRestarts,
  stop: (supervisor, reason, options) => stopServer("Supervisor.stop", supervisor, reason, options),
};
