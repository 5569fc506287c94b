import busy from "./busy.js";
import cluster from "./cluster.js";
import footprint from "./footprint.js";
import growth from "./growth.js";
import health from "./health.js";
import iterate from "./iterate.js";
import keyed from "./keyed.js";
import latency from "./latency.js";
import listeners from "./listeners.js";
import messages from "./messages.js";
import observer from "./observer.js";
import pools from "./pools.js";
import processes from "./processes.js";
import servers from "./servers.js";
import streams from "./streams.js";
import tables from "./tables.js";

/**
 * A workload has a `name`, says `what` it does, and has a `unit`, in which perhaps `lowerIsBetter`. Its contenders
 * each give the figures of five runs: `hornbeam`, and `peers` by name. The peer `BEAM` is the name of a workload
 * in beam.exs, and `tenth` is Hornbeam at a tenth of the size.
 */
export const workloads = [
  streams,
  iterate,
  messages,
  processes,
  servers,
  keyed,
  pools,
  tables,
  health,
  listeners,
  latency,
  busy,
  observer,
  cluster,
  footprint,
  growth,
].flat();
