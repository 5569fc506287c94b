import { availableParallelism } from "node:os";

const filename = new URL("./functions.js", import.meta.url).href;
const threads = availableParallelism();

/** Runs `measure` with a peer's pool of one warm thread for each CPU. */
export async function withPool(peer, name, measure) {
  const { default: Pool } = await import(peer);
  const pool = new Pool({ filename, name, minThreads: threads, maxThreads: threads });
  try {
    return await measure(pool);
  } finally {
    await pool.destroy();
  }
}

/** The sum of `run` over `inputs`, with `inFlight` at a time: enough that no thread waits, without a long queue. */
export async function sumOver(inputs, run, inFlight = 64) {
  let next = 0;
  let sum = 0;
  const lane = async () => {
    while (next < inputs.length) {
      const value = await run(inputs[next++]);
      sum += value;
    }
  };
  await Promise.all(Array.from({ length: inFlight }, lane));
  return sum;
}
