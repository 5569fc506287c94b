import { defineProcess, defineTask, exited, run, send, spawn, Task } from "hornbeam";
import { check, rate } from "../support/measure.js";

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

async function fanIn(self) {
  for (let n = 0; n < 100; n++) spawn(flood, { to: self.pid, count: 10_000 });
  let sum = 0;
  for (let n = 1e6; n > 0; n--) sum += (await self.receive()).seq;
  check(sum, 5_000_500_000);
}

const fanInProcess = defineProcess(url, "fanInProcess", fanIn);
const fanInTask = defineTask(url, "fanInTask", (_input, self) => fanIn(self));

const skynet = defineProcess(url, "skynet", async (self, { parent, number, size }) => {
  if (size === 1) return send(parent, number);
  const part = size / 10;
  for (let n = 0; n < 10; n++) spawn(skynet, { parent: self.pid, number: number + n * part, size: part });
  let sum = 0;
  for (let n = 0; n < 10; n++) sum += await self.receive();
  send(parent, sum);
});

const reports = defineProcess(url, "reports", (_self, { parent, number }) => send(parent, number));

async function spawnFlat(self) {
  for (let number = 1; number <= 100_000; number++) spawn(reports, { parent: self.pid, number });
  let sum = 0;
  for (let n = 0; n < 100_000; n++) sum += await self.receive();
  check(sum, 5_000_050_000);
}

export default [
  {
    name: "ring",
    what: "1,000 processes pass one counter 1,000,000 times",
    unit: "/s",
    hornbeam: () =>
      rate(1e6, async () =>
        check((await Task.async(ring, { size: 1000, hops: 1e6 }).yield(Infinity)).reason, "shutdown"),
      ),
    peers: { BEAM: "ring" },
  },
  {
    name: "fan-in",
    what: "100 processes each send 10,000 three-field objects to one",
    unit: "/s",
    hornbeam: () => rate(1e6, async () => check(await exited(spawn(fanInProcess)), "normal")),
    peers: { BEAM: "fan-in" },
  },
  {
    name: "fan-in-to-task",
    what: "The same, to a task, so that every message crosses to a task thread",
    unit: "/s",
    hornbeam: () => rate(1e6, () => Task.async(fanInTask)),
    peers: { BEAM: "fan-in" },
  },
  {
    name: "spawn",
    what: "One process on the main thread spawns 100,000, which each send it a number",
    unit: "/s",
    hornbeam: () => rate(100_000, () => run(spawnFlat)),
    peers: { BEAM: "spawn" },
  },
  {
    name: "skynet",
    what: "A tree of 1,111,111 processes, ten children each, sums its leaves",
    unit: "/s",
    hornbeam: () =>
      rate(1_111_111, () =>
        run(async (self) => {
          spawn(skynet, { parent: self.pid, number: 0, size: 1e6 });
          check(await self.receive(), 499_999_500_000);
        }),
      ),
    peers: { BEAM: "skynet" },
  },
];
