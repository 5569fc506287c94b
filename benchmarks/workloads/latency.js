// How long a call takes while CPU work fills every core.
import { setTimeout as pause } from "node:timers/promises";
import { asyncStream, call, defineTask, Server } from "hornbeam";
import { xorshift } from "../support/functions.js";
import { check, sample, secondsFor } from "../support/measure.js";
import { threads, withComlinkCounter, withPool } from "../support/pools.js";
import { Counter } from "./servers.js";

const xorshiftTask = defineTask(import.meta.url, "xorshift", xorshift);

const CALLS = 500;
/** Some milliseconds of work. */
const INPUT = { seed: 1, rounds: 5_000_000 };

/** Calls come a millisecond apart, so that each must wake a sleeping thread and win it a core. */
async function percentile(share, add, load) {
  let loaded = true;
  const inputs = (function* () {
    while (loaded) yield INPUT;
  })();
  const work = load(inputs);
  let total = await add(0);
  const figures = await sample(async () => {
    const times = [];
    while (times.length < CALLS) {
      await pause(1);
      times.push(await secondsFor(async () => check(await add(1), ++total)));
    }
    return times.sort((a, b) => a - b)[Math.ceil(CALLS * share) - 1] * 1e6;
  });
  loaded = false;
  await work;
  return figures;
}

async function withHornbeam(share) {
  const counter = await Server.start(Counter, 0);
  return percentile(
    share,
    (amount) => call(counter, "add", amount),
    (inputs) => asyncStream(inputs, xorshiftTask, { maxConcurrency: threads, onFailure: "throw" }).toArray(),
  );
}

function withComlink(share) {
  return withPool("piscina", "xorshift", (pool) => {
    const lane = async (inputs) => {
      for (const input of inputs) await pool.run(input);
    };
    const load = (inputs) => Promise.all(Array.from({ length: threads * 2 }, () => lane(inputs)));
    return withComlinkCounter((add) => percentile(share, add, load));
  });
}

export default [50, 99].map((percent) => ({
  name: `loaded-call-p${percent}`,
  what: `The ${percent}th percentile of a call while a stream (for comlink, piscina) fills every core`,
  unit: " µs",
  lowerIsBetter: true,
  hornbeam: () => withHornbeam(percent / 100),
  peers: { comlink: () => withComlink(percent / 100) },
}));
