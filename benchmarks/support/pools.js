import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import { check } from "./measure.js";

const BATCH_SECONDS = 0.004;

/** Peers get as many threads as Hornbeam has schedulers. */
export const threads = Number(process.env.HORNBEAM_SCHEDULERS ?? availableParallelism());

/** Runs `measure` with a peer's pool of warm threads. */
export async function withPool(peer, name, measure, { file = "functions.js", workerData } = {}) {
  const filename = new URL(file, import.meta.url).href;
  const { default: Pool } = await import(peer);
  const pool = new Pool({ filename, name, workerData, minThreads: threads, maxThreads: threads });
  try {
    return await measure(pool);
  } finally {
    await pool.destroy();
  }
}

/** Runs `measure` with a function that adds to a counter on another thread, through comlink. */
export async function withComlinkCounter(measure) {
  const { wrap } = await import("comlink");
  const { default: nodeEndpoint } = await import("comlink/dist/esm/node-adapter.mjs");
  const worker = new Worker(new URL("./comlink-counter.js", import.meta.url));
  // Taken once, since comlink makes a new proxy for every property read.
  const { add } = wrap(nodeEndpoint(worker));
  try {
    return await measure((amount) => add(amount));
  } finally {
    await worker.terminate();
  }
}

/** Checks that `run` gives each input its answer, with `inFlight` at a time: enough that no thread waits, without a long queue. */
export async function checkEach(inputs, answers, run, inFlight = 64) {
  let next = 0;
  const lane = async () => {
    while (next < inputs.length) {
      const index = next++;
      check(await run(inputs[index]), answers[index]);
    }
  };
  // Every lane ends first: a pool that is destroyed with tasks in flight throws an error that hides this one.
  const ends = await Promise.allSettled(Array.from({ length: inFlight }, lane));
  for (const end of ends) if (end.status === "rejected") throw end.reason;
}

/** What a user of piscina would write by hand, once they had found that their tasks were too short. */
export function checkBatches(inputs, answers, pool, taskSeconds) {
  const size = Math.round(BATCH_SECONDS / taskSeconds);
  const starts = Array.from({ length: Math.ceil(inputs.length / size) }, (_, n) => n * size);
  const runFrom = async (start) => {
    const values = await pool.run(inputs.slice(start, start + size));
    for (const [n, value] of values.entries()) check(value, answers[start + n]);
    return start + values.length;
  };
  return checkEach(starts, [...starts.slice(1), inputs.length], runFrom, threads * 2);
}
