import { defineServer } from "hornbeam";
import { Cluster } from "hornbeam/cluster";
import { Health } from "hornbeam/health";
import { child, runApplication } from "hornbeam/supervisor";

const Leader = defineServer(import.meta.url, "Leader", {
  init: () => ({ tickets: 0 }),
  // Not in init, where a name that is taken would fail the boot.
  async started(_state, self) {
    while (await Cluster.register(self, "leader").catch(() => "not yet")) await self.sleep(1000);
    console.log("leading");
  },
  calls: { ticket: (state) => ++state.tickets },
});

await runApplication(
  [
    Cluster.child({ servers: process.env.NATS_URL ?? "127.0.0.1:4222" }),
    child(Leader, undefined),
    // "weak", or an outage of NATS would make every node unready at once.
    Health.child({ name: "health", checks: { cluster: { run: Cluster.check(), urgency: "weak" } } }),
  ],
  // Under one_for_all, every crash would also leave the cluster and join it again.
  { strategy: "rest_for_one" },
);
