// A service to run as several workers. Each obeys the messages of its primary, and then answers them.
import cluster from "node:cluster";
import { main } from "hornbeam";
import { Health, healthServer, httpServer, listeningPort, verdict } from "hornbeam/health";
import { observerChild } from "hornbeam/observer";
import { Supervisor } from "hornbeam/supervisor";

const { APP, PROBES, OBSERVER, DB = "ok" } = process.env;
const host = "127.0.0.1";

main(async () => {
  let observer;
  const children = [
    Health.child({ name: "health", checks: { db: { initial: DB } } }),
    healthServer("health", {
      name: "probes",
      host,
      port: Number(PROBES),
      details: { token: "sesame" },
      info: true,
      metrics: true,
      stuckAfter: 1000,
    }),
    httpServer((_, response) => response.end(`${cluster.worker.id}`), { host, port: Number(APP) }),
    observerChild({ port: Number(OBSERVER), onListening: (url) => (observer = url) }),
  ];
  const supervisor = await Supervisor.start(children).catch(
    (error) => void process.send({ error: error.message }),
  );
  if (supervisor === undefined) return;
  const orders = {
    ok: () => Health.set("health", "db", verdict("ok")),
    fail: () => Health.set("health", "db", verdict("outage", "secret")),
    drain: () => Health.drain("health"),
    stop: () => Supervisor.stop(supervisor),
    exit: () => void setImmediate(process.exit),
    block: () => void setImmediate(() => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0)),
  };
  process.on("message", async (order) => {
    await orders[order]?.();
    process.send({ done: order });
  });
  process.send({ port: await listeningPort("probes"), observer });
});
