/** What the other packages need of the runtime beyond its public names. Users cannot import this. */
export { copy } from "./codec/copy.ts";
export { withoutStack } from "./codec/error-classes.ts";
export { Queue } from "./collections/queue.ts";
export { grace, restart } from "./definition/define.ts";
export { Definition } from "./definition/definition.ts";
export { stopsImport } from "./definition/loader.ts";
export { describe, failure, hasCode } from "./errors/hornbeam-error.ts";
export * as rules from "./errors/options.ts";
export { sharedObjects } from "./memory/shared-objects.ts";
export { hashOf, SharedTable, tablesVersion } from "./memory/table.ts";
export { HOST, here, isDedicated, placeOf, processesOn } from "./memory/thread-table.ts";
export { consult, type Testimony } from "./observe/consult.ts";
export { EventSource } from "./observe/events.ts";
export { type Exhibit, exhibit, exhibits, type Outline } from "./observe/exhibits.ts";
export { log, printable } from "./observe/log.ts";
export { runningThreads, stuckThreads } from "./observe/stalls.ts";
export {
  type SpanOption,
  spanOption,
  type TaskSpan,
  type Trace,
  type Tracer,
  useTracer,
} from "./observe/tracing.ts";
export * as argument from "./process/arguments.ts";
export { DIRECTORY_PARTS } from "./process/directory.ts";
export { How, isClean } from "./process/ending.ts";
export { portable } from "./process/exit.ts";
export { startAcknowledged, stopProcess } from "./process/handshake.ts";
export { traffic } from "./process/mailbox.ts";
export { homeOf, isForeign, lostThreadOf, newRef, nodeIdOf } from "./process/pid.ts";
export type { Code, Process } from "./process/process.ts";
export { ProcessSelf } from "./process/self.ts";
export { isCrash, isSeverance, terminate } from "./process/signals.ts";
export { dedicatedProcesses, processes, totalProcesses } from "./process/table.ts";
export { letBegin, type Terms } from "./process/terms.ts";
export { watch } from "./process/watch.ts";
export { Callback } from "./process/watcher.ts";
export { pidOf } from "./registry/names.ts";
export { processRecords } from "./registry/records.ts";
export { memberOf, members, reportOf } from "./remote/roster.ts";
export * as remote from "./remote/seam.ts";
export { isRemote } from "./remote/sites.ts";
export { Alarm } from "./scheduler/alarms.ts";
export { backoff, pauseAfter } from "./scheduler/backoff.ts";
export { clock } from "./scheduler/clock.ts";
export { checkPlacement, placement, placementOf, refusePlainElsewhere } from "./scheduler/placement.ts";
export { ask, tell, WAIT_OPTIONS } from "./server/call.ts";
export { defineResident, plainServer } from "./server/define.ts";
export { Refused } from "./server/reply.ts";
export { startServer, stopServer } from "./server/server.ts";
export { createStream } from "./stream/async-stream.ts";
export { loadOnEveryThread, prepareToStart, share, sharedBy } from "./system/lifecycle.ts";
export { TaskHandle } from "./task/handle.ts";
export { failureOf } from "./task/outcome.ts";
export { MAX_POOL_SIZE, Quota, type Ticket, Total } from "./task/quota.ts";
export { checkTask, inheritedTerms, startTask, TASK_OPTIONS } from "./task/start-task.ts";
export { isGuestThread } from "./threads/role.ts";
export { Op } from "./transport/frame.ts";
export { post } from "./transport/peers.ts";
