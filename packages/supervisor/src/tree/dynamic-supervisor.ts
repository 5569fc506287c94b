import type { Address, Pid } from "../../../runtime/src/index.ts";
import { type Definition, rules, stopServer } from "../../../runtime/src/internal.ts";
import { builtInSpec, NESTED_OPTIONS } from "../child/spec.ts";
import type { ChildCounts, ChildInfo, ChildSpec, NestedOptions } from "../child/types.ts";
import { DYNAMIC_OPTIONS, type DynamicOptions, DynamicSupervision } from "./dynamic-supervision.ts";
import {
  countChildren,
  defineSupervisor,
  NAMED_OPTIONS,
  type Named,
  order,
  startSupervisor,
  whichChildren,
} from "./handlers.ts";

/** The two ways to start a supervisor that begins with no children. */
export interface DynamicStarters {
  /** Starts it on this thread. */
  start(options?: DynamicOptions & Named): Promise<Pid>;
  /** The same, as the child of another supervisor. */
  child(options: DynamicOptions & NestedOptions): ChildSpec;
}

export function dynamicStarters(owner: string, code: Definition): DynamicStarters {
  const plan = ({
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
      rules.checkOptions(`${owner}.start`, options, { ...DYNAMIC_OPTIONS, ...NAMED_OPTIONS });
      return startSupervisor(`${owner}.start`, code, plan(options), options);
    },
    child(options = {}) {
      rules.checkOptions(`${owner}.child`, options, { ...DYNAMIC_OPTIONS, ...NESTED_OPTIONS });
      return builtInSpec("supervisor", { code, arg: plan(options) }, options);
    },
  };
}

interface DynamicSupervisorFunctions extends DynamicStarters {
  /** Starts a child, whose id is ignored. Undefined if it answered IGNORE, or is not enabled. */
  startChild(supervisor: Address, spec: ChildSpec): Promise<Pid | undefined>;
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
  startChild: (supervisor, spec) => order("DynamicSupervisor.startChild", supervisor, "startByPid", spec),
  terminateChild: (supervisor, pid) =>
    order("DynamicSupervisor.terminateChild", supervisor, "terminateByPid", pid),
  whichChildren,
  countChildren,
  stop: (supervisor, reason, options) => stopServer("DynamicSupervisor.stop", supervisor, reason, options),
};
