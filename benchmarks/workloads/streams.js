import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { asyncStream, defineTask } from "hornbeam";
import { double, xorshift } from "../support/functions.js";
import { check, median, rate, sample, secondsFor } from "../support/measure.js";
import { checkBatches, checkEach, threads, withPool } from "../support/pools.js";

const xorshiftTask = defineTask(import.meta.url, "xorshift", xorshift);
const doubleTask = defineTask(import.meta.url, "double", double);

/** One by one, since a sum would be the same with answers swapped, or with errors that cancel out. */
async function checkStream(inputs, answers, task) {
  let count = 0;
  for await (const value of asyncStream(inputs, task, { maxConcurrency: threads }).values())
    check(value, answers[count++]);
  check(count, inputs.length);
}

/** How many rounds of xorshift take this long here. */
async function roundsFor(seconds) {
  const rounds = 5_000_000;
  // The other answers come from xorshift itself, so this known one is what shows that it does its work.
  const times = await sample(() => secondsFor(() => check(xorshift({ seed: 1, rounds }), 34_249)));
  return Math.round((rounds * seconds) / median(times));
}

/** Each run times a plain loop and then `parallel` over one second of the same work. */
async function speedUp(taskSeconds, parallel) {
  const rounds = await roundsFor(taskSeconds);
  const inputs = Array.from({ length: 2 * Math.round(0.5 / taskSeconds) }, (_, seed) => ({ seed, rounds }));
  return sample(async () => {
    const answers = new Int32Array(inputs.length);
    const plain = await secondsFor(() => {
      for (let index = 0; index < inputs.length; index++) answers[index] = xorshift(inputs[index]);
    });
    return plain / (await secondsFor(() => parallel(inputs, answers)));
  });
}

function streamCpu(label, taskSeconds) {
  return {
    name: `stream-cpu-${label}`,
    what: `asyncStream over tasks of ${label.replace("us", " µs").replace("ms", " ms")}: its speed-up over a plain loop`,
    unit: "× a loop",
    hornbeam: () => speedUp(taskSeconds, (inputs, answers) => checkStream(inputs, answers, xorshiftTask)),
    peers: {
      piscina: () =>
        withPool("piscina", "xorshift", (pool) =>
          speedUp(taskSeconds, (inputs, answers) => checkEach(inputs, answers, (input) => pool.run(input))),
        ),
      ...(taskSeconds < 1e-3 && {
        "piscina-batched": () =>
          withPool("piscina", "xorshiftEach", (pool) =>
            speedUp(taskSeconds, (inputs, answers) => checkBatches(inputs, answers, pool, taskSeconds)),
          ),
      }),
    },
  };
}

/** Each run is a new program. */
function coldStream(name, index) {
  const speedUpOf = (file) => async () => {
    const program = fileURLToPath(new URL(`../support/${file}`, import.meta.url));
    const rounds = String(await roundsFor(8e-6));
    return sample(() => JSON.parse(execFileSync(process.execPath, [program, rounds]))[index]);
  };
  return {
    name: `stream-cold-${name}`,
    what: `A new program's ${name} stream of 30,000 tasks of 8 µs: its speed-up over a plain loop`,
    unit: "× a loop",
    hornbeam: speedUpOf("first-streams.js"),
    peers: { "piscina-batched": speedUpOf("first-piscina-batches.js") },
  };
}

const NUMBERS = 100_000;

function tiny(parallel) {
  const inputs = Array.from({ length: NUMBERS }, (_, n) => n + 1);
  const answers = inputs.map((n) => n + n);
  return rate(NUMBERS, () => parallel(inputs, answers));
}

const tinyOn = (peer) => () =>
  withPool(peer, "double", (pool) =>
    tiny((inputs, answers) => checkEach(inputs, answers, (n) => pool.run(n))),
  );

export default [
  streamCpu("8us", 8e-6),
  streamCpu("80us", 80e-6),
  streamCpu("8ms", 8e-3),
  coldStream("first", 0),
  coldStream("second", 1),
  {
    name: "stream-tiny",
    what: "asyncStream doubling 100,000 numbers",
    unit: "/s",
    hornbeam: () => tiny((inputs, answers) => checkStream(inputs, answers, doubleTask)),
    peers: { BEAM: "stream-tiny", piscina: tinyOn("piscina"), tinypool: tinyOn("tinypool") },
  },
];
