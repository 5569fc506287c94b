import { call, Server, sendEvery, Task } from "hornbeam";
import { explore, simulate } from "hornbeam/testing";
import { check, rate, sample, secondsFor } from "../support/measure.js";

const SEEDS = 1000;
const SECONDS_A_DAY = 86_400;

const counter = { init: () => ({ count: 0 }), calls: { add: (state) => ++state.count } };

async function threeCallers() {
  await Server.start(counter, undefined, { name: "counter" });
  await Task.awaitMany([1, 2, 3].map(() => Task.async(() => call("counter", "add"))));
  check(await call("counter", "add"), 4);
}

async function dayOfTicks(self, simulation) {
  sendEvery(self.pid, "tick", 1000);
  for (let tick = 0; tick < SECONDS_A_DAY; tick++) await self.receive();
  check(simulation.now(), SECONDS_A_DAY * 1000);
}

export default [
  {
    name: "explore",
    what: "Seeds of a scenario in which three tasks call a named server",
    unit: "/s",
    hornbeam: () => rate(SEEDS, () => explore(threeCallers, { runs: SEEDS })),
    peers: {},
  },
  {
    name: "simulate-day",
    what: "A simulated day of a timer that fires every second",
    unit: " ms",
    lowerIsBetter: true,
    hornbeam: () => sample(async () => 1000 * (await secondsFor(() => simulate(dayOfTicks)))),
    peers: {},
  },
];
