// One side of ping-pong between two workers, over a bare MessagePort.
import { parentPort, workerData } from "node:worker_threads";

const { port, serves } = workerData;

if (serves) {
  let left = 0;
  parentPort.on("message", (rounds) => {
    left = rounds;
    port.postMessage({ from: "ping", n: left });
  });
  port.on("message", (n) => {
    if (n === left && --left > 0) port.postMessage({ from: "ping", n: left });
    else parentPort.postMessage(left);
  });
} else port.on("message", ({ n }) => port.postMessage(n));
