/** The frames and threads of the runtime, as only the cluster's gateway may see them. Users cannot import this. */

// The gateway thread

export { definitionFor, unexposedDefinition } from "./definition/definition.ts";
export { expectToJoin } from "./placement/nodes.ts";
export { GATEWAY, type Relay, startGateway, useRelay } from "./remote/gateway.ts";

// Encoding for the wire

export { Decoder } from "./codec/decoder.ts";
export { Dictionary } from "./codec/dictionary.ts";
export { Encoder } from "./codec/encoder.ts";
export { MAX_MESSAGE_BYTES } from "./codec/format.ts";

// The frames that the gateway passes on

export { Ending, MARKER, Signal, type Update } from "./base/ending.ts";
export type { ExitDetail } from "./process/signals.ts";
export type { NodeSpawnDetail } from "./process/spawn-frame.ts";
export type { RequestDetail } from "./server/call.ts";
export { Op } from "./transport/frame.ts";
export { post } from "./transport/peers.ts";
export { drain } from "./transport/pump.ts";

// Acting for another node's processes

export { signalExit } from "./process/signals.ts";
export { expectAnswer, unwatch, watch } from "./process/watch.ts";
export { Watcher } from "./process/watcher.ts";
export { startRequested } from "./remote/spawn-request.ts";
export { reportEnd } from "./report/crash-report.ts";

// Pids and threads

export { creatorOf, isPid, nodeIdOf, ownNodeId } from "./memory/pid.ts";
export { FOREIGN_CREATORS } from "./memory/process-counts.ts";
export { hasExisted, isSharedThread } from "./memory/thread-table.ts";
export { isReachable } from "./process/watch.ts";

// Names and their holders

export { KEY_NAME_PREFIX, useClusterNames } from "./keyed/cluster-claim.ts";
export { currentPid } from "./process/process.ts";
export { afterCleanups } from "./process/self.ts";
export { checkNameLength, releaseName } from "./registry/names.ts";

// What is known of each node

export { ownLoads } from "./placement/nodes.ts";
export { type Load, publishNodes, publishReport, type Report } from "./registry/nodes.ts";
