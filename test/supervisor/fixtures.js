import { defineTask } from "hornbeam";
import { child, PartitionSupervisor, Periodic, Pool, Supervisor, TaskSupervisor } from "hornbeam/supervisor";
import { act, double, idle } from "../runtime/fixtures.js";

/** Adds a subtree to a supervisor elsewhere, and starts one of its own. */
export const manages = defineTask(import.meta.url, "manages", async (supervisor) => {
  const subtree = Supervisor.child([child(idle, undefined, { name: "sent", placement: 0 })], {});
  return [await Supervisor.startChild(supervisor, subtree), await Supervisor.start([])];
});

export const routes = defineTask(import.meta.url, "routes", (key) => PartitionSupervisor.route("parts", key));

/** Waits at the gate in `words` with `racers - 1` others, then tries 2,000 starts. Gives how many got in. */
export const racesForPool = defineTask(import.meta.url, "racesForPool", ({ words, racers }) => {
  Atomics.add(words, 0, 1);
  while (Atomics.load(words, 0) < racers);
  return Array.from({ length: 2000 }, () => Pool.startChild("pool", act, { does: "hang" })).filter(Boolean)
    .length;
});

export const takesTurn = defineTask(import.meta.url, "takesTurn", ({ n, turns }) => ({
  n,
  turn: Atomics.add(turns, 0, 1),
}));

export const runsInPool = defineTask(import.meta.url, "runsInPool", ({ work, input }) =>
  Pool.run("pool", work, input),
);

/** Keeps its thread taking and giving up slots and places in the queue, until the thread is ended. */
export const churnsPool = defineTask(import.meta.url, "churnsPool", (words) => {
  for (let n = 0; ; n++) {
    Pool.run("pool", double, n % 5 === 0 ? 1 : { f() {} }).catch(() => {});
    // Node tends to drop a termination that strikes in one of these, so the thread outlives its loss.
    for (let i = 0; i < 100; i++) Promise.reject().catch(() => {});
    Atomics.store(words, 2, n);
    if (n === 300) Atomics.notify(words, 0, Atomics.store(words, 0, 1));
  }
});

/** Counts itself into `words[0]` while it lives, and keeps the highest count in `words[1]`. */
export const occupant = defineTask(import.meta.url, "occupant", async ({ words, does }, self) => {
  const count = Atomics.add(words, 0, 1) + 1;
  self.onExit(() => Atomics.sub(words, 0, 1));
  for (let most = 0; most < count; )
    most = Atomics.compareExchange(words, 1, most, count) === most ? count : Atomics.load(words, 1);
  await (does === "kill" || does === "abort" ? self.sleep(Infinity) : self.yield());
  if (does === "crash") throw new Error("crashed");
});

export const supervisesPlain = defineTask(import.meta.url, "supervisesPlain", (n) =>
  TaskSupervisor.async("tasks", () => n + 1).await(),
);

/** Does the nth thing in `script`, counting its runs in `words[0]`. */
export const poll = defineTask(import.meta.url, "poll", ({ words, script }, self) => {
  const step = script[Atomics.add(words, 0, 1)] ?? "stop";
  if (step === "crash") throw new Error("crashed");
  if (step === "hang") return self.sleep(Infinity);
  return step === "stop"
    ? Periodic.stop("last")
    : typeof step === "number"
      ? Periodic.every(step, "changed")
      : step;
});
