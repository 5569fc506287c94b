// Prints the seconds of five runs in which one process shares work among its children. Usage: long|short
import { defineProcess, main, send, spawn } from "hornbeam";
import { xorshift } from "./functions.js";
import { check, sample, secondsFor } from "./measure.js";

const url = import.meta.url;

const SHAPES = {
  long: { workers: 20, jobsEach: 20, rounds: 500_000 },
  short: { workers: 30, jobsEach: 1, rounds: 6_000_000 },
};

const worker = defineProcess(url, "worker", async (self, { parent, jobsEach }) => {
  for (let job = 0; job < jobsEach; job++) send(parent, xorshift(await self.receive()));
});

const leader = defineProcess(
  url,
  "leader",
  async (self, { parent, shape: { workers, jobsEach, rounds } }) => {
    const pids = Array.from({ length: workers }, () => spawn(worker, { parent: self.pid, jobsEach }));
    for (let seed = 0; seed < workers * jobsEach; seed++) send(pids[seed % workers], { seed, rounds });
    let sum = 0;
    for (let left = workers * jobsEach; left > 0; left--) sum += await self.receive();
    send(parent, sum);
  },
);

main(async (self) => {
  const shape = SHAPES[process.argv[2]];
  const { workers, jobsEach, rounds } = shape;
  const expected = Array.from({ length: workers * jobsEach }, (_, seed) => xorshift({ seed, rounds })).reduce(
    (a, b) => a + b,
  );
  const once = async () => {
    spawn(leader, { parent: self.pid, shape });
    check(await self.receive(), expected);
  };
  console.log(JSON.stringify(await sample(() => secondsFor(once))));
});
