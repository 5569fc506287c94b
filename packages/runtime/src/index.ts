export { defineError } from "./codec/error-classes.ts";
export { transfer } from "./codec/transfer.ts";
export { defineProcess, defineTask } from "./definition/define.ts";
export type {
  DefineOptions,
  Placement,
  ProcessDefinition,
  ProcessFn,
  Runnable,
  TaskDefinition,
  TaskFn,
  Work,
} from "./definition/types.ts";
export { type ErrorCode, HornbeamError } from "./errors/hornbeam-error.ts";
export { onEvent } from "./observe/events.ts";
export { type ProcessInfo, processInfo, type SchedulerStats, type Stats, stats } from "./observe/inspect.ts";
export type { SpanOption } from "./observe/tracing.ts";
export { main, run } from "./process/run.ts";
export { exited, kill, send } from "./process/send.ts";
export { type SpawnOptions, spawn } from "./process/spawn.ts";
export { sendAfter, sendEvery, type Timer } from "./process/timers.ts";
export type { Address, Down, Exit, MailboxLimit, Owner, Pid, Ref, Self } from "./process/types.ts";
export { TIMEOUT } from "./process/types.ts";
export { broadcast, members } from "./registry/groups.ts";
export { whereis } from "./registry/names.ts";
export type { Backoff } from "./scheduler/backoff.ts";
export { detached } from "./scheduler/context.ts";
export { call, cast } from "./server/call.ts";
export { defineServer } from "./server/define.ts";
export { replyLater } from "./server/reply.ts";
export { Server } from "./server/server.ts";
export type {
  AddressOf,
  Later,
  Protocol,
  ServerAddress,
  ServerDefinition,
  ServerPid,
  ServerSelf,
  ServerSpec,
  StartOptions,
  WaitOptions,
} from "./server/types.ts";
export { IGNORE } from "./server/types.ts";
export { asyncStream } from "./stream/async-stream.ts";
export type { StreamOptions, StreamOutcome, TaskStream } from "./stream/types.ts";
export { configure } from "./system/configure.ts";
export { shutdown } from "./system/lifecycle.ts";
export type { Config, Logger } from "./system/settings.ts";
export type { Failure, Outcome } from "./task/outcome.ts";
export { Task } from "./task/task.ts";
export type { TaskDone, TaskOptions, YieldManyOptions } from "./task/types.ts";
