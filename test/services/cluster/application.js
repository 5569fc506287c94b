// Node "b" as a service: application.js SERVERS DRAIN_DELAY. Its boot ends at the first byte of standard input.
import { once } from "node:events";
import { configure } from "hornbeam";
import { Cluster } from "hornbeam/cluster";
import { runApplication, startupStep } from "hornbeam/supervisor";
import { exposed } from "./fixtures.js";

const [servers, drainDelay] = process.argv.slice(2);
configure({ schedulers: 1 });

await runApplication(
  [
    // With no heartbeat in the course of a test, each change of phase must be told as it happens.
    Cluster.child({ servers, node: "b", expose: exposed, silenceTimeout: 1_000_000 }),
    startupStep("gate", () => once(process.stdin, "data").then(() => void process.stdin.unref())),
  ],
  { drainDelay: Number(drainDelay), shutdownTimeout: 110_000 },
);
