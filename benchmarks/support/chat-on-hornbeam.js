// The example chat. It prints its port, computes from its first input if told to, and ends when its input does.
import { once } from "node:events";
import { asyncStream, defineTask, main } from "hornbeam";
import { httpServers, listeningPort } from "hornbeam/health";
import { KeyedSupervisor, Supervisor } from "hornbeam/supervisor";
import { Room } from "../../examples/chat/room.ts";
import { makeServer } from "../../examples/chat/web.ts";
import { computeFor } from "./functions.js";

const job = defineTask(import.meta.url, "job", computeFor);

function* jobs() {
  for (;;) yield 50;
}

main(async () => {
  await Supervisor.start([
    KeyedSupervisor.child(Room),
    httpServers(makeServer, { name: "web", host: "127.0.0.1", port: 0 }),
  ]);
  console.log(String(await listeningPort("web")));
  await once(
    process.stdin.on("end", () => process.exit()),
    "data",
  );
  if (process.argv[2] === "stream") for await (const _ of asyncStream(jobs(), job).values());
});
