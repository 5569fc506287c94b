import { parentPort } from "node:worker_threads";

parentPort.on("message", (count) => {
  for (let n = 0; n < count; n++) parentPort.postMessage(n);
});
