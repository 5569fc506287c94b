import health from "./health.js";
import messages from "./messages.js";
import pools from "./pools.js";
import processes from "./processes.js";
import servers from "./servers.js";
import streams from "./streams.js";

/**
 * A workload has a `name`, a `unit`, and contenders that each give the figures of five runs: `hornbeam`,
 * and `peers` by name. The peer `beam` is the name of a workload in beam.exs.
 */
export const workloads = [...streams, ...messages, ...processes, ...servers, ...pools, ...health];
