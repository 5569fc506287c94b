// One-file programs, chosen by the first argument. Threads import this file again to find its definitions.
import { readFile } from "node:fs/promises";
import {
  configure,
  defineProcess,
  defineTask,
  detached,
  main,
  send,
  sendAfter,
  shutdown,
  spawn,
  Task,
} from "hornbeam";

configure({ schedulers: 2 });

const waits = defineProcess(import.meta.url, "waits", (self) => self.receive());

const relay = defineProcess(import.meta.url, "relay", async (self, hops) => {
  await (hops % 2 ? self.sleep(10) : readFile(import.meta.filename));
  if (hops === 0) console.log("last hop");
  else spawn(relay, hops - 1, { placement: [0, "dedicated", 1, "main"][hops % 4] });
});

const printsAndSpins = defineTask(import.meta.url, "printsAndSpins", (lines) => {
  for (let line = 0; line < lines; line++) console.log(line);
  for (;;);
});

const prints = defineTask(import.meta.url, "prints", (lines) => {
  for (let line = 0; line < lines; line++) console.log(line);
});

const ticksUnreferenced = defineTask(import.meta.url, "ticks", () => void setInterval(() => {}, 1).unref());
const wakesLate = defineProcess(import.meta.url, "wakesLate", async () => {
  await new Promise((resolve) => setTimeout(resolve, 100).unref());
  await new Promise((resolve) => setTimeout(resolve, 1500));
  console.log("finished");
});
const stops = defineTask(import.meta.url, "stops", () => shutdown());

const throwSoon = () =>
  setTimeout(() => {
    throw new Error("nobody's");
  });

const programs = {
  async idle(self) {
    for (const placement of [0, 1, "main", "dedicated"]) spawn(waits, undefined, { placement });
    await Task.async(ticksUnreferenced);
    sendAfter(self.pid, "never", 60_000).cancel();
    await self.receive({ timeout: 0 });
  },
  async "timer for the dead"() {
    const pid = spawn(waits);
    sendAfter(pid, "never", 600_000);
    send(pid, "stop");
  },
  async "wakes late"(self) {
    await Task.async(prints, 0, { placement: 0 });
    spawn(wakesLate, undefined, { placement: 0 });
    await self.sleep(1000);
  },
  relay: () => spawn(relay, 8),
  prints: () => void Task.async(prints, 2000),
  async "prints and shuts down"() {
    await Task.async(prints, 2000, { placement: "dedicated" });
    await shutdown();
  },
  async "prints and exits"() {
    await Task.async(prints, 2000);
    process.exit();
  },
  "prints and spins": () => Task.attempt(printsAndSpins, 2000, { placement: "dedicated", timeout: 1500 }),
  "shuts down from a scheduler": () => Task.async(stops),
  fails: () => Promise.reject(new Error("main failed")),
  "leaves a timer": throwSoon,
  detached: (self) => detached(throwSoon) && self.sleep(60_000),
  "floats a rejection": (self) =>
    detached(() => void Promise.reject(new Error("nobody's"))) ?? self.sleep(60_000),
};

await main((self) => programs[process.argv[2]](self));
console.log("after main");
