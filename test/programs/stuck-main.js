// Spins on the main thread, for ever, once it reads something.
import { writeSync } from "node:fs";
import { Health, healthServer, listeningPort } from "hornbeam/health";
import { Supervisor } from "hornbeam/supervisor";

await Supervisor.start([
  Health.child({ name: "health", checks: { asked: { run() {}, every: "request", initial: "ok" } } }),
  healthServer("health", {
    name: "server",
    host: "127.0.0.1",
    port: 0,
    stuckAfter: 500,
    metrics: true,
    details: { token: "sesame" },
  }),
]);
console.log(`http://127.0.0.1:${await listeningPort("server")}`);

process.stdin.once("data", () => {
  writeSync(1, "spinning\n");
  for (;;);
});
