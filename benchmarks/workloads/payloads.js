import { defineTask, Task } from "hornbeam";
import { rate } from "../support/measure.js";
import { PAYLOADS } from "../support/payloads.js";
import { checkEach, withPool } from "../support/pools.js";

const IN_FLIGHT = 4;

function tasksPerSecond({ tasks, inputs: make, work, summary }, run) {
  const made = make();
  const inputs = Array.from({ length: tasks }, (_, n) => made[n % made.length]);
  const answers = inputs.map((input) => (summary ? summary(work(input)) : work(input)));
  const answerTo = summary ? (input) => run(input).then(summary) : run;
  return rate(tasks, () => checkEach(inputs, answers, answerTo, IN_FLIGHT));
}

export default Object.entries(PAYLOADS).map(([name, payload]) => {
  const task = defineTask(import.meta.url, name, payload.work);
  return {
    name: `payload-${name}`,
    what: `${payload.what}, through Task.async, four at a time`,
    spins: true,
    unit: "/s",
    hornbeam: () => tasksPerSecond(payload, (input) => Task.async(task, input)),
    peers: {
      piscina: () =>
        withPool("piscina", "default", (pool) => tasksPerSecond(payload, (input) => pool.run(input)), {
          file: "payload-worker.js",
          workerData: name,
        }),
    },
  };
});
