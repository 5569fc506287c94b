import { once } from "node:events";
import { MessageChannel, Worker } from "node:worker_threads";
import { defineProcess, defineTask, send, spawn, Task } from "hornbeam";
import { check, rate } from "../support/measure.js";

const pong = defineProcess(import.meta.url, "pong", async (self) => {
  for (;;) {
    const { from, n } = await self.receive();
    if (n === 0) return;
    send(from, n);
  }
});

const ping = defineTask(import.meta.url, "ping", async ({ rounds, placement }, self) => {
  const partner = spawn(pong, undefined, { link: self, placement });
  for (let n = rounds; n > 0; n--) {
    send(partner, { from: self.pid, n });
    check(await self.receive(), n);
  }
  send(partner, { from: self.pid, n: 0 });
});

function pingPong(rounds, pingOn, pongOn) {
  return rate(rounds, () => Task.async(ping, { rounds, placement: pongOn }, { placement: pingOn }));
}

async function pingPongByPort(rounds) {
  const { port1, port2 } = new MessageChannel();
  const player = (port, serves) =>
    new Worker(new URL("../support/port-player.js", import.meta.url), {
      workerData: { port, serves },
      transferList: [port],
    });
  const players = [player(port1, true), player(port2, false)];
  const figures = await rate(rounds, async () => {
    players[0].postMessage(rounds);
    check((await once(players[0], "message"))[0], 0);
  });
  await Promise.all(players.map((worker) => worker.terminate()));
  return figures;
}

export default [
  {
    name: "ping-pong",
    what: "500,000 round trips between a process and its child",
    unit: "/s",
    hornbeam: () => pingPong(500_000),
    peers: { BEAM: "ping-pong" },
  },
  {
    name: "ping-pong-pinned",
    spins: true,
    what: "The same, pinned to two schedulers",
    leastSchedulers: 2,
    unit: "/s",
    hornbeam: () => pingPong(500_000, 0, 1),
    // Fewer rounds, since its rate does not depend on how many and it would take minutes.
    peers: { postMessage: () => pingPongByPort(50_000) },
  },
];
