// Starts a second node, runs tasks there, and hears it come and go.
import { fork } from "node:child_process";
import { once } from "node:events";
import { asyncStream, defineTask, main, onEvent, Task } from "hornbeam";
import { Cluster } from "hornbeam/cluster";

const where = defineTask(import.meta.url, "where", () => Cluster.node());
const square = defineTask(import.meta.url, "square", (n: number) => n * n);
const next = (name: string) => new Promise<Record<string, unknown>>((resolve) => onEvent(name, resolve));

main(async () => {
  const node = process.argv[2] ?? "boss";
  const told = node === "boss" ? undefined : once(process, "disconnect");
  const [up, down] = [next("node.up"), next("node.down")];
  await Cluster.join({ servers: String(process.env.NATS_URL), node, expose: [where, square] });
  if (told) return told.then(() => Cluster.leave());

  const worker = fork(process.argv[1], ["worker"]);
  try {
    console.log("node.up", (await up).node);
    console.log(await Task.async(where, undefined, { placement: { node: "worker" } }));
    for await (const value of asyncStream([2, 3], square, { placement: "cluster" }).values())
      console.log(value);
  } finally {
    worker.disconnect();
  }
  console.log("node.down", (await down).node, (await down).reason);
  await Cluster.leave();
});
