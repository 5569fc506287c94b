import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:http";
import { setTimeout as pause } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { defineTask } from "hornbeam";
import { httpServers, listeningPort } from "hornbeam/health";
import { Supervisor } from "hornbeam/supervisor";
import { WebSocket } from "ws";
import { roundsFor, xorshift } from "../support/functions.js";
import { check, sample } from "../support/measure.js";
import { requestRate } from "../support/wrk.js";

const host = "127.0.0.1";

/** A fixed amount of work, so that a handler which is kept off its core gets no less to do. */
const computingServer = () =>
  createServer((request, response) =>
    response.end(String(xorshift({ seed: 1, rounds: Number(request.url.slice(1)) }))),
  );
const makeServer = defineTask(import.meta.url, "makeServer", computingServer);

const computingRate = (port) => requestRate(`http://${host}:${port}/${roundsFor(1)}`);

async function onEveryScheduler() {
  const tree = await Supervisor.start([httpServers(makeServer, { name: "web", host, port: 0 })]);
  return computingRate(await listeningPort("web")).finally(() => Supervisor.stop(tree));
}

async function onOneThread() {
  const server = computingServer();
  await once(server.listen(0, host), "listening");
  return computingRate(server.address().port).finally(() => server.close().closeAllConnections());
}

const CLIENTS = 5000;
const ROOM_SIZE = 20;
const LINES = 400;
const LINE_EVERY_MS = 5;

/** Milliseconds from a line's sending to its arrival at each member of its room. The server is a program of its own. */
async function chatLatency(script, work) {
  const path = fileURLToPath(new URL(`../support/${script}`, import.meta.url));
  const server = spawn(process.execPath, ["--import", import.meta.resolve("tsx"), path, work], {
    stdio: ["pipe", "pipe", "inherit"],
  });
  const sockets = [];
  let onLine;
  try {
    const port = Number((await once(server.stdout, "data"))[0]);
    const join = (n) =>
      new Promise((resolve, reject) => {
        sockets[n] = new WebSocket(`ws://${host}:${port}/?room=${Math.floor(n / ROOM_SIZE)}&name=${n}`);
        sockets[n].on("error", reject).on("message", (data) => {
          const news = JSON.parse(data);
          if (news.type === "present") resolve();
          else if (news.type === "said") onLine(performance.now() - Number(news.text));
        });
      });
    for (let n = 0; n < CLIENTS; n += 100)
      await Promise.all(Array.from({ length: 100 }, (_, offset) => join(n + offset)));
    server.stdin.write("begin\n");
    let speaker = 0;
    return await sample(async () => {
      const times = [];
      const heard = new Promise((resolve) => {
        onLine = (ms) => times.push(ms) === LINES * ROOM_SIZE && resolve();
      });
      for (let line = 0; line < LINES; line++, await pause(LINE_EVERY_MS)) {
        speaker = (speaker + ROOM_SIZE + 1) % CLIENTS;
        sockets[speaker].send(String(performance.now()));
      }
      await heard;
      check(sockets.filter(({ readyState }) => readyState === WebSocket.OPEN).length, CLIENTS);
      return times.sort((a, b) => a - b)[Math.ceil(times.length * 0.99) - 1];
    });
  } finally {
    server.kill("SIGKILL");
    for (const socket of sockets) socket.terminate();
  }
}

const chat = (name, more) => ({
  name,
  what: `The 99th percentile of a line's delivery in the example chat, with 5,000 clients in rooms of 20${more}`,
  unit: " ms",
  lowerIsBetter: true,
});

export default [
  {
    name: "http-servers",
    what: "Requests from wrk to httpServers, whose handler computes for 1 ms; node:http has one thread",
    unit: "/s",
    hornbeam: onEveryScheduler,
    peers: { "node:http": onOneThread },
  },
  {
    ...chat("chat-quiet", ""),
    hornbeam: () => chatLatency("chat-on-hornbeam.js", "none"),
    peers: { ws: () => chatLatency("chat-on-ws.js", "none") },
  },
  {
    ...chat("chat-computing", ", while the program runs jobs of 50 ms without pause"),
    hornbeam: () => chatLatency("chat-on-hornbeam.js", "stream"),
    peers: {
      ws: () => chatLatency("chat-on-ws.js", "inline"),
      "ws+piscina": () => chatLatency("chat-on-ws.js", "piscina"),
    },
  },
];
