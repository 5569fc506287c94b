// A pretend shop in which an endless task is started and killed, again and again, while calls to a server are timed.
// The terminal plots the calls, and the observer's page shows the threads. Usage: npm run demo -- [PORT]
import { configure } from "hornbeam";
import { observerChild } from "hornbeam/observer";
import { child, runApplication, TaskSupervisor } from "hornbeam/supervisor";
import { rounds } from "./rounds.ts";
import { shop } from "./shop.ts";
import { showHeading } from "./terminal.ts";

// The page shows the crashes, and a log would break up the plot.
configure({ logger: false });

await runApplication(
  [
    observerChild({
      port: Number(process.argv[2] ?? 0),
      onListening: (url) => showHeading(`Open ${url} to see the threads. Ctrl-C stops the shop.`),
    }),
    TaskSupervisor.child({ name: "reports" }),
    ...shop,
    child(rounds, undefined),
  ],
  { name: "shop", drainDelay: 0 },
);
