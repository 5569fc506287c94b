// A small service: a store, and a reporter that crashes now and then and is restarted. Ctrl-C stops it.
// Run it with: npx tsx examples/supervised-service.ts
import { type AddressOf, call, defineServer, sendEvery } from "hornbeam";
import { child, runApplication, startupStep } from "hornbeam/supervisor";

const Store = defineServer(import.meta.url, "Store", {
  init(_: undefined, self) {
    // Without this, a shutdown would end it at once, and `terminate` would not run.
    self.trapExit = true;
    return { tickets: 0 };
  },
  calls: { nextTicket: (state) => ++state.tickets },
  terminate: (state) => console.log(`Store stopping after ${state.tickets} tickets`),
});
const STORE: AddressOf<typeof Store> = "store";

const Reporter = defineServer(import.meta.url, "Reporter", {
  init(every: number, self) {
    // The timer ends with the process that it is aimed at, so a restart leaves none behind.
    sendEvery(self.pid, "tick", every);
  },
  async info() {
    const ticket = await call(STORE, "nextTicket");
    if (ticket % 4 === 0) throw new Error(`Ticket ${ticket} is unlucky`);
    console.log(`Ticket ${ticket}`);
  },
});

await runApplication(
  [
    startupStep("check credentials", () => console.log("Credentials are fine")),
    child(Store, undefined, { name: STORE }),
    child(Reporter, 300, { backoff: { min: 200, max: 2000 } }),
  ],
  // If the store restarts, so does the reporter, which depends on it; but not the other way round.
  { strategy: "rest_for_one", maxRestarts: 10 },
);
