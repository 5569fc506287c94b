export { type ApplicationPhase, applicationPhase } from "./application/phase.ts";
export { type ApplicationOptions, runApplication } from "./application/run-application.ts";
export { type ResourceLife, resource } from "./child/resource.ts";
export { child, startupStep } from "./child/spec.ts";
export type {
  ChildCounts,
  ChildInfo,
  ChildOptions,
  Children,
  ChildSpec,
  NestedOptions,
} from "./child/types.ts";
export { type KeyedOptions, KeyedSupervisor, keyed } from "./keyed/keyed-supervisor.ts";
export { Periodic, type PeriodicOptions, periodic } from "./periodic/periodic.ts";
export type { Directive, PeriodicStats } from "./periodic/poller.ts";
export { Pool } from "./pool/pool.ts";
export type { PoolCounts, PoolOptions, PoolStats } from "./pool/types.ts";
export { TaskSupervisor } from "./tasks/task-supervisor.ts";
export type { DynamicOptions } from "./tree/dynamic-supervision.ts";
export { DynamicSupervisor } from "./tree/dynamic-supervisor.ts";
export type { Named } from "./tree/handlers.ts";
export type { Intensity } from "./tree/intensity.ts";
export { PartitionSupervisor } from "./tree/partition-supervisor.ts";
export type { SupervisorOptions } from "./tree/static-supervision.ts";
export { Supervisor } from "./tree/supervisor.ts";
