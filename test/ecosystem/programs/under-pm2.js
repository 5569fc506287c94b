import { defineTask, Task } from "hornbeam";
import { runApplication, startupStep } from "hornbeam/supervisor";
import pino from "pino";

const says = defineTask(import.meta.url, "says", (who) => {
  console.log(`console on ${who}`);
  console.error(`error on ${who}`);
  pino({ base: null, timestamp: false }).info(`pino on ${who}`);
});

runApplication([
  startupStep("say", async () => {
    for (const placement of [0, "auto", "dedicated"]) await Task.async(says, placement, { placement });
    console.log("finished");
  }),
]);
