import { type AddressOf, call, defineServer } from "hornbeam";
import { checks, Health, healthHandler, httpServer, listeningPort } from "hornbeam/health";
import { child, runApplication, startupStep } from "hornbeam/supervisor";

const Counter = defineServer(import.meta.url, "Counter", {
  init: (count: number) => ({ count }),
  calls: {
    add(state, amount: number) {
      if (Number.isNaN(amount)) throw new RangeError("That is not a number");
      return (state.count += amount);
    },
  },
});
const COUNTER: AddressOf<typeof Counter> = "counter";

// Plays a client and then an operator. Leave this step out, and the service runs until Ctrl-C.
async function tryIt() {
  const port = await listeningPort("web");
  for (const path of ["2", "3", "boom"]) {
    const response = await fetch(`http://127.0.0.1:${port}/${path}`);
    console.log(response.status, await response.text());
  }
  process.kill(process.pid, "SIGTERM");
}

await runApplication(
  [
    child(Counter, 0, { name: COUNTER }),
    Health.child({ name: "health", checks: { counter: checks.process(COUNTER) } }),
    httpServer(healthHandler("health"), { id: "probes", host: "127.0.0.1", port: 0 }),
    httpServer(
      async (request, response) => {
        const total = await call(COUNTER, "add", Number(request.url?.slice(1))).catch(() => undefined);
        response.writeHead(total === undefined ? 500 : 200).end(`total: ${total ?? "unknown"}`);
      },
      { name: "web", host: "127.0.0.1", port: 0 },
    ),
    startupStep("try it", tryIt),
  ],
  { drainDelay: 0 },
);
