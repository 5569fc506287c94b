import { asyncStream, call, defineServer, defineTask, main, Server } from "hornbeam";
import { Cluster } from "hornbeam/cluster";

const square = defineTask(import.meta.url, "square", (n: number) => n * n);
const Greeter = defineServer(import.meta.url, "Greeter", {
  init: () => ({}),
  calls: { greet: (_state, name: string) => `Hello, ${name}, from ${Cluster.node()}` },
});

main(async () => {
  const node = process.argv[2] ?? "boss";
  await Cluster.join({ servers: process.env.NATS_URL ?? "127.0.0.1:4222", node, expose: [square, Greeter] });
  if (node !== "boss") return console.log("ready"); // It serves until it is stopped.

  try {
    const greeter = await Server.start(Greeter, undefined, { placement: { node: "worker" } });
    console.log(await call(greeter, "greet", node));
    for await (const value of asyncStream([1, 2, 3], square, { placement: "cluster" }).values())
      console.log(value);
  } finally {
    await Cluster.leave();
  }
});
