// Nine programs of the Savina suite (Imam and Sarkar, 2014), written from its descriptions. The counts of pings,
// meetings, transfers and so on are the suite's defaults.
import { defineProcess, exited, spawn } from "hornbeam";
import { queens, sieve, trapezoid } from "../savina/computers.js";
import { bank, big, chameneos, dictionary, fibonacci, philosophers } from "../savina/talkers.js";
import { check, sample, secondsFor } from "../support/measure.js";

const PROGRAMS = {
  big: [big, 1_200_000, "60 peers ping each other at random"],
  chameneos: [chameneos, 400_000, "100 creatures meet in pairs"],
  philosophers: [philosophers, 1_900_000, "20 philosophers share forks through a waiter"],
  bank: [bank, 746_102_150, "1,000 servers call each other from their handlers"],
  dictionary: [dictionary, 818_679_770, "20 processes call one server"],
  fibonacci: [fibonacci, 75_025, "Fibonacci by spawning"],
  sieve: [sieve, 9592, "A pipeline that finds primes"],
  queens: [queens, 14_200, "N-queens over 20 long-lived workers"],
  trapezoid: [trapezoid, 271_081, "The trapezoid rule over 30 short-lived workers"],
};

/** Its links take the program's processes along when it ends. */
const program = defineProcess(import.meta.url, "program", async (self, name) => {
  self.exit({ shutdown: await PROGRAMS[name][0](self) });
});

export default Object.entries(PROGRAMS).map(([name, [, answer, what]]) => ({
  name: `savina-${name}`,
  what,
  unit: " ms",
  lowerIsBetter: true,
  hornbeam: () =>
    sample(
      async () =>
        1000 * (await secondsFor(async () => check((await exited(spawn(program, name))).shutdown, answer))),
    ),
  peers: { BEAM: `savina-${name}`, "BEAM-1": `savina-${name}` },
}));
