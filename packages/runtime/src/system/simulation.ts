/** Starts and ends the runtime that a simulation runs in. */

import { setImmediate } from "node:timers";
import { config, setConfig } from "../base/settings.ts";
import { type Simulator, simulator, useSimulator } from "../base/simulator.ts";
import { copy } from "../codec/copy.ts";
import { failure } from "../errors/hornbeam-error.ts";
import { createClaims } from "../memory/claims.ts";
import { restartSerials } from "../memory/pid.ts";
import { createProcessCounts } from "../memory/process-counts.ts";
import { clearTableMemory, createTableMemory } from "../memory/table.ts";
import { clearThreadTable, createThreadTable, HOST, here, isGuestThread } from "../memory/thread-table.ts";
import { processes } from "../process/table.ts";
import { inRootContext } from "../scheduler/context.ts";
import { endSlice, restartSlices } from "../scheduler/run-queue.ts";
import { endAllProcesses } from "../threads/attachment.ts";
import { setWriter } from "../transport/peers.ts";
import { applySettings } from "./configure.ts";
import { type SharedMemory, shutdown, startRuntime } from "./lifecycle.ts";

const NAME_BUCKETS = 4096;
const MOST_ENDING_ROUNDS = 10;

let ownConfig = config;
let memory: SharedMemory | undefined;

/**
 * It keeps the test's configuration, apart from having no other threads. With a `name`, pids are the same each time.
 * If it `isQuiet`, reports go only to a logger that the test has given.
 */
export function startSimulation(
  caller: string,
  next: Simulator,
  name: string | undefined,
  isQuiet: boolean,
): void {
  if (simulator !== undefined)
    throw failure(
      "invalid_option",
      `${caller}: another simulation is running on this thread. Await that one first.`,
    );
  if (here.id >= 0 || isGuestThread()) {
    const fix =
      "Call `await shutdown()` first, from the main thread, or start those processes inside the scenario";
    throw failure("invalid_option", `${caller}: the runtime is already running on this thread. ${fix}.`);
  }
  ownConfig = config;
  if (isQuiet) setConfig({ logger: false, ...config });
  useSimulator(next);
  restartSlices();
  restartSerials();
  applySettings();
  startRuntime(0, freshMemory(), name);
  const { order } = next;
  if (order === undefined) return;
  setWriter(HOST, {
    write: (op, target, id, detail, payload, root) => order.post(op, target, id, detail, copy(payload, root)),
  });
}

export async function endSimulation(): Promise<void> {
  try {
    // Code unwinds after its process has ended. A `finally` that used Hornbeam after the shutdown would start it again.
    for (let round = 0; round < MOST_ENDING_ROUNDS && (round === 0 || processes.size > 0); round++) {
      inRootContext(endAllProcesses);
      await new Promise((resolve) => setImmediate(resolve));
    }
    await shutdown();
  } finally {
    useSimulator(undefined);
    setConfig(ownConfig);
    // No real turn of the event loop has been asked for, so the jobs that wait for one would wait for ever.
    endSlice();
  }
}

/**
 * Each simulation uses the last one's memory. New memory would take longer than a short scenario does, and V8 is slow to
 * collect it. The counts of processes are back at zero after a shutdown, and with one thread there are no claims.
 */
function freshMemory(): SharedMemory {
  memory ??= {
    threadTable: createThreadTable(0),
    processCounts: createProcessCounts(0),
    tableMemory: createTableMemory(NAME_BUCKETS),
    claims: createClaims(),
    tableSpace: undefined,
  };
  clearThreadTable(memory.threadTable);
  clearTableMemory(memory.tableMemory);
  return memory;
}
