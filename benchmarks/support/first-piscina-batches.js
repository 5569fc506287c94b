// Prints the same two figures as first-streams.js, for a new pool of piscina's that is given batches made by hand.
import { Piscina } from "piscina";
import { xorshift } from "./functions.js";
import { secondsFor } from "./measure.js";
import { checkBatches, threads } from "./pools.js";

const filename = new URL("./functions.js", import.meta.url).href;
const rounds = Number(process.argv[2]);
const inputs = Array.from({ length: 30_000 }, (_, seed) => ({ seed, rounds }));
let answers;
let pool;
const plain = await secondsFor(() => {
  answers = inputs.map(xorshift);
});

// The pool starts with its first work, as Hornbeam's threads do.
function batches() {
  pool ??= new Piscina({ filename, name: "xorshiftEach", minThreads: threads, maxThreads: threads });
  return checkBatches(inputs, answers, pool, 8e-6);
}

console.log(JSON.stringify([plain / (await secondsFor(batches)), plain / (await secondsFor(batches))]));
