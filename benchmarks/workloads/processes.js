import { execFileSync } from "node:child_process";
import { setTimeout as pause } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { defineProcess, defineTask, run, send, spawn, stats, Task } from "hornbeam";
import { check, rate, sample, secondsFor } from "../support/measure.js";

const url = import.meta.url;

const hop = defineProcess(url, "hop", async (self, { next, owner }) => {
  const to = next ?? (await self.receive());
  for (;;) {
    const left = await self.receive();
    if (left === 0) send(owner, "done");
    else send(to, left - 1);
  }
});

/** Its links take the ring along when it ends. */
const ring = defineTask(url, "ring", async ({ size, hops }, self) => {
  const first = spawn(hop, { owner: self.pid }, { link: self });
  let last = first;
  for (let n = 1; n < size; n++) last = spawn(hop, { next: last, owner: self.pid }, { link: self });
  send(first, last);
  send(first, hops);
  check(await self.receive(), "done");
  self.exit("shutdown");
});

const flood = defineProcess(url, "flood", (_self, { to, count }) => {
  for (let seq = count; seq > 0; seq--) send(to, { kind: "tick", seq, value: 1.5 });
});

const fanIn = defineTask(url, "fanIn", async ({ senders, count }, self) => {
  for (let n = 0; n < senders; n++) spawn(flood, { to: self.pid, count });
  let sum = 0;
  for (let n = senders * count; n > 0; n--) sum += (await self.receive()).seq;
  return sum;
});

const skynet = defineProcess(url, "skynet", async (self, { parent, number, size }) => {
  if (size === 1) return send(parent, number);
  const part = size / 10;
  for (let n = 0; n < 10; n++) spawn(skynet, { parent: self.pid, number: number + n * part, size: part });
  let sum = 0;
  for (let n = 0; n < 10; n++) sum += await self.receive();
  send(parent, sum);
});

const waits = defineProcess(url, "waits", async (self) => {
  await self.receive();
});
const nothing = defineTask(url, "nothing", () => {});
const heap = defineTask(url, "heap", async () => {
  (await import("node:v8")).setFlagsFromString("--expose-gc");
  (await import("node:vm")).runInNewContext("gc")();
  return process.memoryUsage().heapUsed;
});

async function onEveryScheduler(work) {
  const { schedulers } = await stats();
  return Task.awaitMany(
    schedulers.map(({ id }) => Task.async(work, undefined, { placement: id })),
    Infinity,
  );
}

/** Live heap on the schedulers, after a collection, for each waiting process. */
function idle(count) {
  const used = async () => (await onEveryScheduler(heap)).reduce((sum, bytes) => sum + bytes);
  return sample(async () => {
    const before = await used();
    const pids = Array.from({ length: count }, () => spawn(waits));
    const bytes = ((await used()) - before) / count;
    check((await stats()).processes, count);
    for (const pid of pids) send(pid, "stop");
    return bytes;
  });
}

function startUp(program) {
  const file = fileURLToPath(new URL(`../support/${program}`, url));
  return sample(() => Number(execFileSync(process.execPath, [file], { encoding: "utf8" })));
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
    name: "ring",
    unit: "/s",
    hornbeam: () =>
      rate(1e6, async () =>
        check((await Task.async(ring, { size: 1000, hops: 1e6 }).yield(Infinity)).reason, "shutdown"),
      ),
    peers: { beam: "ring" },
  },
  {
    name: "fan-in",
    unit: "/s",
    hornbeam: () =>
      rate(1e6, async () => check(await Task.async(fanIn, { senders: 100, count: 10_000 }), 5_000_500_000)),
    peers: { beam: "fan-in" },
  },
  {
    name: "skynet",
    unit: "/s",
    hornbeam: () =>
      rate(1_111_111, () =>
        run(async (self) => {
          spawn(skynet, { parent: self.pid, number: 0, size: 1e6 });
          check(await self.receive(), 499_999_500_000);
        }),
      ),
    peers: { beam: "skynet" },
  },
  { name: "idle", unit: " bytes", hornbeam: () => idle(1e6), peers: { beam: "idle" } },
  {
    name: "start-up",
    unit: " ms",
    hornbeam: () => startUp("first-task.js"),
    peers: { piscina: () => startUp("first-piscina-task.js") },
  },
  { name: "quiet", unit: "% of a core", hornbeam: quiet, peers: {} },
];
