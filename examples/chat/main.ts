// A WebSocket chat on every core, with probes and a clean stop.
// Run it with: npx tsx examples/chat/main.ts [PORT] [HEALTH_PORT] [DRAIN_MS]
// With NATS_URL set, several copies share their rooms.
import { Cluster } from "hornbeam/cluster";
import { checks, Health, healthServer, httpServers, listeningPort } from "hornbeam/health";
import { KeyedSupervisor, runApplication, startupStep } from "hornbeam/supervisor";
import { Room } from "./room.ts";
import { makeServer } from "./web.ts";

const [port = 8080, healthPort = 8081, drainDelay = 5000] = process.argv.slice(2).map(Number);
// In a container, leave the host out so that others can reach it.
const host = "127.0.0.1";
const servers = process.env.NATS_URL;

async function announce(): Promise<void> {
  console.log(
    `Chat at http://${host}:${await listeningPort("web")}/, with probes on port ${await listeningPort("probes")}`,
  );
}

await runApplication(
  [
    Health.child({ name: "health", checks: { memory: checks.memory(), web: checks.process("web") } }),
    healthServer("health", { name: "probes", host, port: healthPort }),
    // Children stop in reverse: first the sockets close, then the rooms stop, and only then does the node leave.
    ...(servers ? [Cluster.child({ servers })] : []),
    KeyedSupervisor.child(Room, { placement: servers ? "cluster" : "auto", stopAfterIdle: 3_600_000 }),
    httpServers(makeServer, { name: "web", host, port }),
    startupStep("announce", announce),
  ],
  { drainDelay },
);
