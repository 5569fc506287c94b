// A service as it would run under Kubernetes: a startup step, a pool, an HTTP server, and probes on a thread of their own.
// On SIGTERM it drains and exits 0. Run it with: npx tsx examples/production-service.ts [PORT] [HEALTH_PORT] [DRAIN_MS]
import { pbkdf2Sync } from "node:crypto";
import type { IncomingMessage, ServerResponse } from "node:http";
import { defineTask, HornbeamError } from "hornbeam";
import { checks, Health, healthServer, httpServer, listeningPort } from "hornbeam/health";
import { Pool, runApplication, startupStep } from "hornbeam/supervisor";

const [port = 8080, healthPort = 8081, drainDelay = 5000] = process.argv.slice(2).map(Number);
// In a container, leave the host out so that the probes can reach it.
const host = "127.0.0.1";

const digest = defineTask(import.meta.url, "digest", (text: string) =>
  pbkdf2Sync(text, "salt", 20_000, 16, "sha256").toString("hex"),
);

let requests = 0;

async function respond(request: IncomingMessage, response: ServerResponse): Promise<void> {
  requests++;
  try {
    response.end(await Pool.run("work", digest, request.url ?? "/"));
  } catch (error) {
    if (!(error instanceof HornbeamError && error.code === "overload")) throw error;
    response.writeHead(503, { "retry-after": "1" }).end();
  }
}

async function announce(): Promise<void> {
  console.log(
    `Serving on port ${await listeningPort("api")}, with probes on port ${await listeningPort("probes")}`,
  );
}

await runApplication(
  [
    Health.child({
      name: "health",
      checks: { memory: checks.memory(), pool: { run: checks.pool("work"), every: "request" } },
    }),
    // Listening from the start, so that liveness passes and readiness fails during the boot.
    healthServer("health", { name: "probes", host, port: healthPort, metrics: true }),
    startupStep("migrate", (_, self) => self.sleep(100)),
    Pool.child({ name: "work", limit: 4, queue: 100 }),
    // After the pool, so that it stops first, and its last requests still have a pool.
    httpServer(respond, { name: "api", host, port }),
    startupStep("announce", announce),
  ],
  { drainDelay },
);
console.log(`Stopped after ${requests} requests`);
