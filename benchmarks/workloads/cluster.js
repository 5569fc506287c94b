// Two OS processes and a nats-server on loopback. The peer is the NATS client by itself, with the same record as JSON.
import { fork, spawn as spawnProgram } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { call, run, Server, send, shutdown, spawn } from "hornbeam";
import { Counter, sink } from "../support/far-end.js";
import { check, rate } from "../support/measure.js";

const FAR = { placement: { node: "far" } };
/** A sender lets its event loop turn after this many, as it must for NATS to be written to. */
const SENDS_IN_A_ROW = 1000;

const record = (id) => ({ type: "sale", id, amount: 1 });

async function withFarEnd(contender, use) {
  const store = mkdtempSync(join(tmpdir(), "hornbeam-"));
  const server = spawnProgram("nats-server", ["-js", "-sd", store, "-a", "127.0.0.1", "-p", "-1"]);
  let far;
  try {
    await once(server, "spawn");
    let url;
    for await (const line of createInterface(server.stderr)) {
      url = /client connections on (\S+)/.exec(line)?.[1];
      if (url !== undefined) break;
    }
    far = fork(new URL("../support/far-end.js", import.meta.url), [contender, url]);
    await once(far, "message");
    return await use(url);
  } finally {
    far?.disconnect();
    if (server.kill()) await once(server, "exit");
    rmSync(store, { recursive: true });
  }
}

function joined(measure) {
  return withFarEnd("Hornbeam", async (servers) => {
    await (await import("hornbeam/cluster")).Cluster.join({ servers });
    return measure().finally(shutdown);
  });
}

function connected(measure) {
  return withFarEnd("NATS", async (servers) => {
    const client = await (await import("@nats-io/transport-node")).connect({ servers });
    return measure(client).finally(() => client.close());
  });
}

/** Makes `count` requests, `width` at a time, and gives the highest answer. */
async function requests(count, width, ask) {
  let highest = 0;
  const caller = async () => {
    for (let n = 0; n < count / width; n++) {
      const answer = await ask(record(n));
      highest = Math.max(highest, answer);
    }
  };
  await Promise.all(Array.from({ length: width }, caller));
  return highest;
}

function calls(name, what, count, width) {
  return {
    name,
    what,
    unit: "/s",
    hornbeam: () =>
      joined(() =>
        rate(count, async () => {
          const counter = await Server.start(Counter, undefined, FAR);
          check(await requests(count, width, (sale) => call(counter, "add", sale)), count);
        }),
      ),
    peers: {
      NATS: () =>
        connected((client) =>
          rate(count, async () => {
            await client.request("reset");
            const ask = async (sale) =>
              (await client.request("add", JSON.stringify(sale), { timeout: 5000 })).json();
            check(await requests(count, width, ask), count);
          }),
        ),
    },
  };
}

async function sendAll(count, sendOne) {
  for (let n = 1; n <= count; n++) {
    sendOne(record(n));
    if (n % SENDS_IN_A_ROW === 0) await new Promise(setImmediate);
  }
}

const SENDS = 500_000;

export default [
  calls("cluster-call", "Calls to a server on another node, 64 at a time; for NATS, requests", 64_000, 64),
  calls("cluster-call-serial", "The same, one at a time", 5000, 1),
  {
    name: "cluster-send",
    what: "500,000 records to a process on another node, until it has them all; for NATS, publications",
    unit: "/s",
    hornbeam: () =>
      joined(() =>
        rate(SENDS, () =>
          run(async (self) => {
            const far = spawn(sink, { to: self.pid, count: SENDS }, FAR);
            await sendAll(SENDS, (sale) => send(far, sale));
            check(await self.receive(), SENDS);
          }),
        ),
      ),
    peers: {
      NATS: () =>
        connected((client) =>
          rate(SENDS, async () => {
            await sendAll(SENDS, (sale) => client.publish("sink", JSON.stringify(sale)));
            check((await client.request("reset", "", { timeout: 60_000 })).json(), SENDS);
          }),
        ),
    },
  },
];
