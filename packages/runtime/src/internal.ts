/**
 * What the other packages need of the runtime beyond its public names. Users cannot import this. Prefer adding an
 * operation here to exporting the parts that it is made of.
 */

// Checking arguments

export * as rules from "./api/rules.ts";

// Errors, logs and events

export { copy, copyOrError, copyToKeep, refuseMoveOnly } from "./codec/copy.ts";
export { withoutStack } from "./codec/error-classes.ts";
export { markReceived } from "./codec/received.ts";
export { describe, failure, hasCode } from "./errors/hornbeam-error.ts";
export { EventSource } from "./report/events.ts";
export { log, printable } from "./report/log.ts";

// Time and containers

export { clock } from "./base/clock.ts";
export { Queue } from "./base/queue.ts";
export { cpuCount, currentSimulator, random } from "./base/simulator.ts";
export { pauseAfter } from "./timers/backoff.ts";
export { SamplingTimeout, Timeout } from "./timers/timeout.ts";

// Code, and where it may run

export { Definition } from "./definition/definition.ts";
export { loadDefinition, stopsImport } from "./loader/loader.ts";
export { isRemote } from "./placement/nodes.ts";
export { checkPlacement, placementOf, refusePlainElsewhere } from "./placement/threads.ts";
export type { Code } from "./process/process.ts";
export { prepareToStart } from "./system/lifecycle.ts";

// Servers of the library's own

export { startServer, stopServer } from "./api/server.ts";
export type { MayServe, PidAt } from "./base/types.ts";
export { ask, castToSelf, isCausedByServerCrash } from "./server/call.ts";
export { defineBuiltInServer, defineLibraryServer, isPlainServer, plainServer } from "./server/define.ts";
export { Refused } from "./server/reply.ts";

// Starting, watching and stopping children

export { isClean } from "./base/ending.ts";
export { lostThreadOf, newRef } from "./memory/pid.ts";
export { captureContexts } from "./process/defined-contexts.ts";
export { startAcknowledged, startInSpan, stopProcess } from "./process/handshake.ts";
export { resumeStart } from "./process/launch.ts";
export type { ProcessOptions } from "./process/options.ts";
export { isAlive, onTrappedExit } from "./process/self.ts";
export { isCrash, isDisconnection, isExitSignal, terminate } from "./process/signals.ts";
export { type Isolated, isolate } from "./process/stray-errors.ts";
export { onProcessEnd } from "./process/watch.ts";

// Tasks, streams and pools

export { Quota } from "./pool/quota.ts";
export type { Permit } from "./process/options.ts";
export { uninterrupted } from "./scheduler/compute-limit.ts";
export { createStream } from "./stream/async-stream.ts";
export { TaskHandle } from "./task/handle.ts";
export { checkTask, inheritedOptions, startTask } from "./task/start-task.ts";

// Servers by key

export { Keyspace } from "./keyed/keyspace.ts";
export { claimKeyspace, type KeyspaceOptions, listKeys, stopKeys } from "./keyed/supervision.ts";
export { keyedPrefix } from "./process/keyed-address.ts";

// State that every thread can read

export { SharedTable } from "./memory/table.ts";
export { here } from "./memory/thread-table.ts";
export { processRecords } from "./registry/records.ts";
export { share } from "./system/lifecycle.ts";
export { shutdownHooks } from "./threads/attachment.ts";

// Reading the runtime's state, for the observer and for health checks

export { queryThreads } from "./api/inspect.ts";
export { inspectables, makeInspectable, type Outline } from "./inspect/inspectables.ts";
export type { ThreadReply } from "./inspect/query.ts";
export { homeOf, isForeign } from "./memory/pid.ts";
export { placeOf, SLOTS, slotOf } from "./memory/thread-table.ts";
export { traffic } from "./process/mailbox.ts";
export type { Process } from "./process/process.ts";
export { dedicatedProcesses, processes, totalProcesses } from "./process/table.ts";
export { clusterNodes, nodeOf, nodeReportOf } from "./registry/nodes.ts";
export { blockedThreads, runningThreads } from "./report/stalls.ts";
export { listTables, type TableUse } from "./tables/directory.ts";

// Tracing

export { isGuestThread } from "./memory/thread-table.ts";
export {
  type CopyableSpan,
  copyableSpan,
  sendTraceNote,
  type Trace,
  type Tracer,
  useTracer,
} from "./report/tracing.ts";
export { loadOnEveryThread } from "./system/lifecycle.ts";

// Simulation

export * as simulation from "./api/simulation.ts";
export type { SeededOrder, Simulator } from "./base/simulator.ts";
