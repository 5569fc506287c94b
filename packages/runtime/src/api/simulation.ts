/** What `hornbeam/testing` needs of the runtime. Nothing else may use these. */

export { realClock } from "../base/clock.ts";
export { Ending, Signal } from "../base/ending.ts";
export { copyIfSmall, TOO_LARGE } from "../codec/copy.ts";
export { keyedRouting } from "../keyed/routing.ts";
export { describeAddress, isKeyedAddress } from "../process/keyed-address.ts";
export { currentProcess, Phase } from "../process/process.ts";
export { Wrapped } from "../process/request.ts";
export { awaitedWatcher } from "../process/watch.ts";

export { inRootContext } from "../scheduler/context.ts";
export { skipUntil } from "../scheduler/cpu-time.ts";
export { endSlice, scheduleStart } from "../scheduler/run-queue.ts";
export { endSimulation, startSimulation } from "../system/simulation.ts";
export { dispatch } from "../threads/dispatch.ts";
export { fire, fireDue, hasPendingTimeouts, pendingTimeouts } from "../timers/timeout.ts";
export { Op } from "../transport/frame.ts";
export { runScenario } from "./run.ts";
