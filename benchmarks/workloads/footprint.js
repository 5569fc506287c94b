// What the runtime costs when it is doing little: memory, start-up time and idle CPU.
import { execFileSync } from "node:child_process";
import { setTimeout as pause } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { configure, defineProcess, defineTask, send, shutdown, spawn, stats, Task } from "hornbeam";
import { DynamicSupervisor } from "hornbeam/supervisor";
import { check, sample, secondsFor } from "../support/measure.js";
import { withChildren } from "./servers.js";

const url = import.meta.url;

const waits = defineProcess(url, "waits", async (self) => {
  await self.receive();
});
const nothing = defineTask(url, "nothing", () => {});
const memory = defineTask(url, "memory", async () => {
  (await import("node:v8")).setFlagsFromString("--expose-gc");
  (await import("node:vm")).runInNewContext("gc")();
  return process.memoryUsage();
});
const greet = defineTask(url, "greet", (others) =>
  Task.awaitMany(
    others.map((placement) => Task.async(nothing, undefined, { placement })),
    Infinity,
  ),
);

async function onEveryScheduler(work, inputFor = () => undefined) {
  const { schedulers } = await stats();
  return Task.awaitMany(
    schedulers.map(({ id }) => Task.async(work, inputFor(id), { placement: id })),
    Infinity,
  );
}

/** One kind of memory after a collection, over the schedulers. */
async function usedBySchedulers(kind) {
  return (await onEveryScheduler(memory)).reduce((sum, usage) => sum + usage[kind], 0);
}

async function heapUsed() {
  const elsewhere = await usedBySchedulers("heapUsed");
  return elsewhere + (await Task.async(memory, undefined, { placement: "main" })).heapUsed;
}

/** As on the BEAM's side, this includes the list of pids. */
function idle(count) {
  return sample(async () => {
    const before = await heapUsed();
    const pids = Array.from({ length: count }, () => spawn(waits));
    // This waits until every process has begun.
    await onEveryScheduler(nothing);
    const bytes = ((await heapUsed()) - before) / count;
    check((await stats()).processes, count);
    for (const pid of pids.splice(0)) send(pid, "stop");
    // Any that were left would count in the next run's `before`, and make its figure too low.
    while ((await stats()).processes > 0) await pause(50);
    return bytes;
  });
}

function idleServers(count) {
  return sample(async () => {
    const before = await heapUsed();
    return withChildren(count, async (supervisor) => {
      const bytes = ((await heapUsed()) - before) / count;
      await DynamicSupervisor.stop(supervisor);
      return bytes;
    });
  });
}

/** Each scheduler talks to its two neighbours, so there are as many pairs in use as schedulers. */
function ringMemory(schedulers) {
  return sample(async () => {
    configure({ schedulers });
    // What a thread allocates to give its first answer is no pair's.
    await usedBySchedulers("arrayBuffers");
    // A ring counts against the thread that made it. The main thread is still freeing the last run's buffers.
    const before = await usedBySchedulers("arrayBuffers");
    await onEveryScheduler(greet, (id) => [(id + 1) % schedulers]);
    const bytes = (await usedBySchedulers("arrayBuffers")) - before;
    check(bytes > 0, true);
    await shutdown();
    return bytes / schedulers / 1024;
  });
}

function startUp(program) {
  const file = fileURLToPath(new URL(`../support/${program}`, url));
  return sample(() => {
    const [answer, ms] = execFileSync(process.execPath, [file], { encoding: "utf8" }).split(" ");
    check(answer, "42");
    return Number(ms);
  });
}

async function quiet() {
  await onEveryScheduler(nothing);
  return sample(async () => {
    const before = process.cpuUsage();
    const seconds = await secondsFor(() => pause(1000));
    const { user, system } = process.cpuUsage(before);
    return (user + system) / seconds / 10_000;
  });
}

export default [
  {
    name: "idle",
    what: "Memory for each of 1,000,000 waiting processes",
    unit: " bytes",
    hornbeam: () => idle(1e6),
    peers: { BEAM: "idle" },
  },
  {
    name: "idle-server",
    what: "Memory for each of 100,000 supervised servers",
    unit: " bytes",
    hornbeam: () => idleServers(100_000),
    peers: { BEAM: "idle-server" },
  },
  {
    name: "pair-memory",
    what: "Shared memory for each pair of schedulers that talk, of 64 schedulers",
    unit: " KiB",
    hornbeam: () => ringMemory(64),
    peers: { tenth: () => ringMemory(6) },
  },
  {
    name: "start-up",
    what: "From launch to a first task's result",
    unit: " ms",
    hornbeam: () => startUp("first-task.js"),
    peers: { piscina: () => startUp("first-piscina-task.js") },
  },
  { name: "quiet", what: "CPU used by an idle runtime", unit: "% of a core", hornbeam: quiet, peers: {} },
].map((workload) => ({ ...workload, lowerIsBetter: true }));
