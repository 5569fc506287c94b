// The cost of each item at full size, beside its cost at a tenth of that size.
import { defineProcess, defineTask, run, send, sendAfter, spawn, Task, whereis } from "hornbeam";
import { DynamicSupervisor } from "hornbeam/supervisor";
import { check, sample, secondsFor } from "../support/measure.js";
import { withChildren } from "./servers.js";

const SIZE = 100_000;

const echo = defineProcess(import.meta.url, "echo", async (self) => send(await self.receive(), 1));

const spawns = defineTask(import.meta.url, "spawns", async (count, self) => {
  const pids = Array.from({ length: count }, () => spawn(echo));
  for (const pid of pids) send(pid, self.pid);
  let answers = 0;
  for (let n = 0; n < count; n++) answers += await self.receive();
  return answers;
});

/** One receive passes over `count` messages as they arrive, and then all are taken in order. */
function selectiveReceive(count) {
  return run(async (self) => {
    const last = self.receive({ match: (n) => n === count });
    for (let n = 1; n <= count; n++) send(self.pid, n);
    check(await last, count);
    for (let n = 1; n < count; n++) check(await self.receive({ match: (n) => n < count }), n);
  });
}

/** Half are set for an hour or so and cancelled; the rest fire among them. */
function timers(count) {
  return run(async (self) => {
    const distant = [];
    for (let n = 0; n < count / 2; n++) {
      distant.push(sendAfter(self.pid, "never", 3_600_000 + ((n * 7919) % count)));
      sendAfter(self.pid, "due", 0);
    }
    for (const timer of distant) {
      check(await self.receive(), "due");
      check(timer.cancel() > 0, true);
    }
  });
}

function names(count) {
  return run((self) => {
    for (let n = 0; n < count; n++) self.register(`name ${n}`);
    for (let n = 0; n < count; n++) check(whereis(`name ${n}`), self.pid);
  });
}

function growth(name, what, secondsAt) {
  const costAt = (count) => () => sample(async () => ((await secondsAt(count)) * 1e9) / count);
  return {
    name: `growth-${name}`,
    what: `${what}: the cost of each of 100,000`,
    unit: " ns",
    lowerIsBetter: true,
    hornbeam: costAt(SIZE),
    peers: { tenth: costAt(SIZE / 10) },
  };
}

export default [
  growth("spawns", "Processes spawned, held and ended", (count) =>
    secondsFor(async () => check(await Task.async(spawns, count), count)),
  ),
  growth("mailbox", "Messages passed over by a selective receive", (count) =>
    secondsFor(() => selectiveReceive(count)),
  ),
  growth("children", "Children stopped with their supervisor", (count) =>
    withChildren(count, (supervisor) => secondsFor(() => DynamicSupervisor.stop(supervisor))),
  ),
  growth("timers", "Timers set, then fired or cancelled", (count) => secondsFor(() => timers(count))),
  growth("names", "Names registered, found and released", (count) => secondsFor(() => names(count))),
];
