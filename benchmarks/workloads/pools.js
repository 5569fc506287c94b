import { defineTask } from "hornbeam";
import { Pool } from "hornbeam/supervisor";
import { double } from "../support/functions.js";
import { check, rate, sample, secondsFor } from "../support/measure.js";
import { checkEach, withPool } from "../support/pools.js";

const doubleTask = defineTask(import.meta.url, "double", double);

const IN_FLIGHT = 64;

function runs(run) {
  const inputs = Array.from({ length: 100_000 }, (_, n) => n + 1);
  const answers = inputs.map((n) => n + n);
  return rate(inputs.length, () => checkEach(inputs, answers, run, IN_FLIGHT));
}

async function refusals() {
  const count = 1_000_000;
  await Pool.start({ name: "pool", limit: 1 });
  Pool.startChild("pool", (_, self) => self.receive());
  const refuse = () => {
    for (let n = 0; n < count; n++) check(Pool.async("pool", doubleTask, n), undefined);
  };
  return sample(async () => ((await secondsFor(refuse)) * 1e9) / count);
}

export default [
  {
    name: "pool-run",
    spins: true,
    what: "100,000 trivial tasks through a pool, 64 at a time",
    unit: "/s",
    async hornbeam() {
      await Pool.start({ name: "pool", limit: IN_FLIGHT });
      return runs((n) => Pool.run("pool", doubleTask, n));
    },
    peers: { piscina: () => withPool("piscina", "double", (pool) => runs((n) => pool.run(n))) },
  },
  {
    name: "pool-refusal",
    what: "A full pool refusing a task",
    unit: " ns",
    lowerIsBetter: true,
    hornbeam: refusals,
    peers: {},
  },
];
