export { detached } from "./api/detached.ts";
export { processInfo, stats } from "./api/inspect.ts";
export { main, run } from "./api/run.ts";
export type { StartOptions } from "./api/server.ts";
export { Server } from "./api/server.ts";
export { type SpawnOptions, spawn } from "./api/spawn.ts";
export { defineTable } from "./api/table.ts";
export { sendAfter, sendEvery, type Timer } from "./api/timers.ts";
export type { Config, Logger } from "./base/settings.ts";
export type { Address, Down, Exit, FoundPid, MailboxLimit, Owner, Pid, Ref, Self } from "./base/types.ts";
export { TIMEOUT } from "./base/types.ts";
export { defineError } from "./codec/error-classes.ts";
export { transfer } from "./codec/transfer.ts";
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
export type { Failure, Outcome } from "./errors/outcome.ts";
export type { ProcessInfo, SchedulerStats, Stats } from "./inspect/process-info.ts";
export { defineProcess, defineTask } from "./loader/define.ts";
export { defineContext } from "./process/defined-contexts.ts";
export { broadcast } from "./process/groups.ts";
export { whereis } from "./process/names.ts";
export { exited, kill, send } from "./process/send.ts";
export { members } from "./registry/groups.ts";
export type { Events } from "./report/event-types.ts";
export { onEvent } from "./report/events.ts";
export type { SpanOption } from "./report/tracing.ts";
export { call, cast } from "./server/call.ts";
export { defineServer } from "./server/define.ts";
export { replyLater } from "./server/reply.ts";
export type {
  AddressOf,
  Later,
  OwnPid,
  OwnSelf,
  Protocol,
  ServerAddress,
  ServerDefinition,
  ServerPid,
  ServerSelf,
  ServerSpec,
  WaitOptions,
} from "./server/types.ts";
export { IGNORE } from "./server/types.ts";
export { asyncStream } from "./stream/async-stream.ts";
export { batches } from "./stream/batches.ts";
export type { StreamOptions, StreamOutcome, TaskStream } from "./stream/types.ts";
export { configure } from "./system/configure.ts";
export { shutdown } from "./system/lifecycle.ts";
export type { Expiry, Table, TableOptions } from "./tables/types.ts";
export { Task } from "./task/task.ts";
export type { IterateOptions, TaskDone, TaskOptions, YieldManyOptions } from "./task/types.ts";
export type { Backoff } from "./timers/backoff.ts";
