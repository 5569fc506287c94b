// The other OS process of the cluster workloads: far-end.js Hornbeam|NATS URL. It ends with its parent.
import { defineProcess, defineServer, main, send } from "hornbeam";

export const Counter = defineServer(import.meta.url, "Counter", {
  init: () => ({ total: 0 }),
  calls: { add: (state, { amount }) => (state.total += amount) },
});

/** Adds up `count` messages, and sends the total. */
export const sink = defineProcess(import.meta.url, "sink", async (self, { to, count }) => {
  let total = 0;
  for (let n = 0; n < count; n++) total += (await self.receive()).amount;
  send(to, total);
});

async function serveHornbeam(servers) {
  const { Cluster } = await import("hornbeam/cluster");
  await Cluster.join({ servers, node: "far", expose: [Counter, sink] });
}

/** With callbacks, which are the client's quickest way to receive. */
async function serveNats(servers) {
  const client = await (await import("@nats-io/transport-node")).connect({ servers });
  let total = 0;
  const on = (subject, handle) =>
    client.subscribe(subject, { callback: (_error, message) => handle(message) });
  const add = (message) => {
    total += message.json().amount;
  };
  on("sink", add);
  on("add", (message) => {
    add(message);
    message.respond(String(total));
  });
  on("reset", (message) => {
    message.respond(String(total));
    total = 0;
  });
  await client.flush();
}

if (process.send !== undefined) {
  main(async () => {
    const [contender, url] = process.argv.slice(2);
    process.on("disconnect", () => process.exit());
    await (contender === "NATS" ? serveNats : serveHornbeam)(url);
    process.send("ready");
  });
}
