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
import payloads from "./payloads.js";
import pools from "./pools.js";
import processes from "./processes.js";
import savina from "./savina.js";
import servers from "./servers.js";
import simulation from "./simulation.js";
import streams from "./streams.js";
import tables from "./tables.js";

/**
 * A workload has a `name`, says `what` it does, and has a `unit`, in which perhaps `lowerIsBetter`. Its contenders
 * each give the figures of five runs: `hornbeam`, and `peers` by name. The peer `BEAM` is the name of a workload
 * in beam.exs, `BEAM-1` is that on one scheduler, and `tenth` is Hornbeam at a tenth of the size. With `spins`, threads
 * wait for each other by spinning, so the report also gives the CPU that was used.
 */
export const workloads = [
  streams,
  iterate,
  payloads,
  messages,
  processes,
  servers,
  savina,
  keyed,
  pools,
  tables,
  health,
  listeners,
  latency,
  busy,
  observer,
  cluster,
  simulation,
  footprint,
  growth,
].flat();
