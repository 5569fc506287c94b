import type { Address, Pid } from "../../../runtime/src/index.ts";
import { type Definition, rules, stopServer } from "../../../runtime/src/internal.ts";
import { builtInSpec, NESTED_OPTIONS } from "../child/spec.ts";
import type { ChildCounts, ChildInfo, ChildPid, ChildSpec, NestedOptions } from "../child/types.ts";
import { DYNAMIC_OPTIONS, type DynamicOptions, DynamicSupervision } from "./dynamic-supervision.ts";
import {
  callMethod,
  countChildren,
  defineSupervisor,
  NAMED_OPTIONS,
  type Named,
  startSupervisor,
  whichChildren,
} from "./handlers.ts";

/** The two ways to start a supervisor that begins with no children. */
export interface DynamicStarters {
  /** Starts it on this thread. */
  start(options?: DynamicOptions & Named): Promise<Pid>;
  /** Describes it as the child of another supervisor. */
  child(options: DynamicOptions & NestedOptions): ChildSpec;
}

export function dynamicStarters(apiName: string, code: Definition): DynamicStarters {
  const configOf = ({
    maxRestarts,
    maxSeconds,
    maxChildren,
    extraArguments,
    name,
  }: DynamicOptions & { name?: string }) => ({
    maxRestarts,
    maxSeconds,
    maxChildren,
    extraArguments,
    name,
  });
  return {
    async start(options = {}) {
      rules.checkOptions(`${apiName}.start`, options, { ...DYNAMIC_OPTIONS, ...NAMED_OPTIONS });
      return startSupervisor(`${apiName}.start`, code, configOf(options), options);
    },
    child(options = {}) {
      rules.checkOptions(`${apiName}.child`, options, { ...DYNAMIC_OPTIONS, ...NESTED_OPTIONS });
      return builtInSpec("supervisor", { code, arg: configOf(options) }, options);
    },
  };
}

interface DynamicSupervisorFunctions extends DynamicStarters {
  /** Starts a child, whose id is ignored. Undefined if it answered IGNORE, or is not enabled. */
  startChild<P = unknown>(supervisor: Address, spec: ChildSpec<P>): Promise<ChildPid<P> | undefined>;
  /** Stops a child and forgets it. */
  terminateChild(supervisor: Address, pid: Pid): Promise<void>;
  /** In no promised order. */
  whichChildren(supervisor: Address): Promise<ChildInfo[]>;
  /** How many children there are of each sort. */
  countChildren(supervisor: Address): Promise<ChildCounts>;
  /** Stops all the children at once, and then the supervisor. */
  stop(supervisor: Address, reason?: unknown, options?: { timeout?: number }): Promise<void>;
}

const code = defineSupervisor(
  import.meta.url,
  "dynamic supervisor",
  (options: DynamicOptions, self) => new DynamicSupervision(self, options),
);

/** A supervisor of any number of independent children, started on demand. */
export const DynamicSupervisor: DynamicSupervisorFunctions = {
  ...dynamicStarters("DynamicSupervisor", code),
  startChild: (supervisor, spec) =>
    callMethod("DynamicSupervisor.startChild", supervisor, "startByPid", spec),
  terminateChild: (supervisor, pid) =>
    callMethod("DynamicSupervisor.terminateChild", supervisor, "terminateByPid", pid),
  whichChildren,
  countChildren,
  stop: (supervisor, reason, options) => stopServer("DynamicSupervisor.stop", supervisor, reason, options),
};
