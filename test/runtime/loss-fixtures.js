// Code that is caught at an awkward moment by the loss of a thread.
import { defineProcess, defineTask, exited, kill, send, spawn, stats, Task } from "hornbeam";
import { TaskSupervisor } from "hornbeam/supervisor";
import { act, double } from "./fixtures.js";

const url = import.meta.url;

const word = () => new Int32Array(new SharedArrayBuffer(32));
const raise = (words, index) => Atomics.notify(words.fill(1, index, index + 1), index);

function spin(words) {
  raise(words, 0);
  for (;;);
}

/** Node drops about every other termination of this, and it then returns once `words[1]` is set. */
export const outlivesLoss = defineTask(url, "outlivesLoss", (words) => {
  raise(words, 0);
  while (Atomics.load(words, 1) === 0) Promise.reject().catch(() => {});
});

export const spinsWhileStarting = defineTask(url, "spinsWhileStarting", ({ words, placement }) => {
  const input = Object.defineProperty({}, "field", { enumerable: true, get: () => spin(words) });
  return Task.async(double, input, { placement });
});

export const killsAndSpins = defineTask(url, "killsAndSpins", ({ words, pid }) => {
  kill(pid);
  spin(words);
});

export const overfillsAndSpins = defineTask(url, "overfillsAndSpins", (words) => {
  TaskSupervisor.async("tasks", double, 1, { placement: 0 });
  spin(words);
});

/** Sets `words[0]`, and goes on once the main thread has set `words[1]` to say that it will do nothing more. */
function holdHost(words) {
  raise(words, 0);
  Atomics.wait(words, 1, 0);
}

/** Kills a task that lets go only after its grace, and gives its thread to another before the host has heard. */
export const killsThenReuses = defineTask(url, "killsThenReuses", async (words, self) => {
  const gate = word();
  const slow = Task.async(act, { does: "block", words: gate }, { placement: "dedicated" });
  const end = slow.yield(Infinity);
  Atomics.wait(gate, 0, 0);
  holdHost(words);
  kill(slow.pid);
  await self.sleep(200);
  raise(gate, 1);
  await end;
  const next = Task.async(act, { does: "await", value: "unharmed" }, { placement: "dedicated" });
  raise(words, 2);
  return finish(next);
});

/** Kills one of two tasks on a scheduler that the host has yet to start. */
export const killsOnUnstarted = defineTask(url, "killsOnUnstarted", async (words, self) => {
  holdHost(words);
  const other = Task.async(act, { does: "await", value: "unharmed" }, { placement: 1 });
  const killed = Task.async(act, { does: "hang" }, { placement: 1 }).shutdown("brutal_kill");
  await self.sleep(1200);
  raise(words, 2);
  await killed;
  return finish(other);
});

async function finish(task) {
  // The host answers this only after all that this thread has asked of it before.
  await stats();
  send(task.pid, "go");
  return task;
}

/** Its last frame, the event of a start, is read only as its thread is buried. */
export const speaksAndSpins = defineProcess(url, "speaksAndSpins", (self, words) => {
  holdHost(words);
  spawn(function lastWord() {});
  return self.yield().then(() => spin(words.subarray(3)));
});

export const killsOnceSpinning = defineTask(url, "killsOnceSpinning", async ({ words, pid, ready }, self) => {
  raise(ready, 0);
  Atomics.wait(words, 3, 0);
  kill(pid);
  await self.sleep(200);
  raise(words, 2);
});

export const awaitsEnd = defineTask(url, "awaitsEnd", (pid) => exited(pid));
