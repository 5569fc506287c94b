import { type Pid, whereis } from "../../../runtime/src/index.ts";
import {
  describe,
  failure,
  here,
  type MayServe,
  type PidAt,
  processRecords,
  rules,
  SharedTable,
} from "../../../runtime/src/internal.ts";
import type { Child } from "../child/child.ts";
import { builtInSpec, checkSpec, NESTED_OPTIONS } from "../child/spec.ts";
import type { ChildSpec, NestedOptions } from "../child/types.ts";
import { defineSupervisor } from "./handlers.ts";
import { INTENSITY_OPTIONS, type Intensity } from "./intensity.ts";
import { StaticSupervision } from "./static-supervision.ts";

type Options = Intensity & NestedOptions & { name: string; partitions?: number };

interface Config extends Intensity {
  make: (partition: number) => ChildSpec;
  name: string;
  partitions: number | undefined;
}

const OPTIONS = {
  ...INTENSITY_OPTIONS,
  ...NESTED_OPTIONS,
  name: rules.required(rules.name),
  partitions: rules.integer(1),
};
const KEY = rules.rule(
  "a string or a number",
  (value) => typeof value === "string" || typeof value === "number",
);

/** Under a supervisor's pid, its number of partitions; under that pid and a number, that partition's pid. */
const routes = processRecords("partition");

class PartitionSupervision extends StaticSupervision {
  protected override started({ spec }: Child, pid: Pid): void {
    if (Number(spec.id) < Number(routes.get(this.self.pid))) routes.set(this.self.pid + spec.id, pid);
  }
}

const code = defineSupervisor(import.meta.url, "partition supervisor", (config: Config, self) => {
  const { make, partitions = Math.max(1, here.schedulers) } = config;
  routes.set(self.pid, String(partitions));
  self.onExit(() => {
    for (let partition = 0; partition < partitions; partition++) routes.set(self.pid + partition, undefined);
    routes.set(self.pid, undefined);
  });
  return new PartitionSupervision(self, config).boot(() =>
    Array.from({ length: partitions }, (_, partition) => ({
      ...checkSpec("PartitionSupervisor", `make(${partition})`, make(partition), false),
      id: String(partition),
    })),
  );
});

interface PartitionSupervisorFunctions {
  /** One child for each partition (by default, for each scheduler), with the ids "0", "1" and so on. */
  child(make: (partition: number) => ChildSpec, options: Options): ChildSpec;
  /** The process for a key, from any thread, without asking the supervisor. During a restart it is the old pid. A name that is an `AddressOf` types it. */
  route<P = unknown>(name: string & MayServe<P>, key: string | number): PidAt<unknown, P>;
  route(name: string, key: string | number): Pid<unknown>;
}

/** Several copies of one child, so that no single process is a bottleneck. */
export const PartitionSupervisor: PartitionSupervisorFunctions = {
  child(make, options) {
    rules.checkArgument("PartitionSupervisor.child", "make", make, rules.callback);
    rules.checkOptions("PartitionSupervisor.child", options ?? {}, OPTIONS);
    const { name, partitions, maxRestarts, maxSeconds } = options;
    return builtInSpec(
      "supervisor",
      { code, arg: { make, name, partitions, maxRestarts, maxSeconds } satisfies Config },
      options,
    );
  },

  route(name: string, key: string | number) {
    rules.checkArgument("PartitionSupervisor.route", "name", name, rules.address);
    rules.checkArgument("PartitionSupervisor.route", "key", key, KEY);
    const supervisor = whereis(name);
    const partitions = supervisor && routes.get(supervisor);
    if (!supervisor || !partitions)
      throw failure("noproc", `No partition supervisor is registered as ${describe(name)}`);
    const partition =
      (Number.isInteger(key) ? Math.abs(key as number) : SharedTable.hash(String(key))) % Number(partitions);
    const pid = routes.get(supervisor + partition);
    if (pid === undefined)
      throw failure("noproc", `Partition ${partition} of ${describe(name)} has not started`);
    return pid as never;
  },
};
