import { asyncStream, defineTask } from "hornbeam";
import { double, xorshift } from "../support/functions.js";
import { check, median, rate, sample, secondsFor } from "../support/measure.js";
import { sumOver, threads, withPool } from "../support/pools.js";

const xorshiftTask = defineTask(import.meta.url, "xorshift", xorshift);
const doubleTask = defineTask(import.meta.url, "double", double);

async function streamSum(inputs, task) {
  let sum = 0;
  for await (const value of asyncStream(inputs, task, { maxConcurrency: threads }).values()) sum += value;
  return sum;
}

/** How many rounds of xorshift take this long here. */
async function roundsFor(seconds) {
  const rounds = 5_000_000;
  const times = await sample(() => secondsFor(() => check(xorshift({ seed: 1, rounds }) >= 0, true)));
  return Math.round((rounds * seconds) / median(times));
}

/** Each run times a plain loop and then `parallel` over one second of the same work. */
async function speedUp(taskSeconds, parallel) {
  const rounds = await roundsFor(taskSeconds);
  const inputs = Array.from({ length: 2 * Math.round(0.5 / taskSeconds) }, (_, seed) => ({ seed, rounds }));
  return sample(async () => {
    let expected = 0;
    const plain = await secondsFor(() => {
      expected = inputs.reduce((sum, input) => sum + xorshift(input), 0);
    });
    return plain / (await secondsFor(async () => check(await parallel(inputs), expected)));
  });
}

function streamCpu(label, taskSeconds) {
  return {
    name: `stream-cpu-${label}`,
    what: `asyncStream over tasks of ${label.replace("us", " µs").replace("ms", " ms")}: its speed-up over a plain loop`,
    unit: "× a loop",
    hornbeam: () => speedUp(taskSeconds, (inputs) => streamSum(inputs, xorshiftTask)),
    peers: {
      piscina: () =>
        withPool("piscina", "xorshift", (pool) =>
          speedUp(taskSeconds, (inputs) => sumOver(inputs, (input) => pool.run(input))),
        ),
    },
  };
}

const NUMBERS = 100_000;

function tiny(sum) {
  const inputs = Array.from({ length: NUMBERS }, (_, n) => n + 1);
  return rate(NUMBERS, async () => check(await sum(inputs), 10_000_100_000));
}

const tinyOn = (peer) => () =>
  withPool(peer, "double", (pool) => tiny((inputs) => sumOver(inputs, (n) => pool.run(n))));

export default [
  streamCpu("8us", 8e-6),
  streamCpu("80us", 80e-6),
  streamCpu("8ms", 8e-3),
  {
    name: "stream-tiny",
    what: "asyncStream doubling 100,000 numbers",
    unit: "/s",
    hornbeam: () => tiny((inputs) => streamSum(inputs, doubleTask)),
    peers: { BEAM: "stream-tiny", piscina: tinyOn("piscina"), tinypool: tinyOn("tinypool") },
  },
];
