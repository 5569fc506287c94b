import { parentPort } from "node:worker_threads";
import { expose } from "comlink";
import nodeEndpoint from "comlink/dist/esm/node-adapter.mjs";

let count = 0;

expose(
  {
    add(amount) {
      count += amount;
      return count;
    },
  },
  nodeEndpoint(parentPort),
);
