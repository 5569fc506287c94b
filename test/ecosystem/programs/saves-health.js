// Runs on any release. With no argument it prints a snapshot to save; given one, it prints what it restored from it.
import { main } from "hornbeam";
import { Health, verdict } from "hornbeam/health";

const [saved] = process.argv.slice(2);
const onRequest = (run, options) => ({ run, every: "request", ...options });
const results = [true, false, false];

const checks = {
  fine: onRequest(() => ({ rows: 1, text: "é\n" }), { description: "A query" }),
  failing: onRequest(() => results.shift(), { urgency: "weak" }),
  crashes: onRequest(() => Promise.reject(new Error("refused"))),
  hangs: onRequest(() => new Promise(() => {}), { timeout: 1 }),
  parts: onRequest(() => ({
    status: "minor",
    children: {
      a: verdict("ok", "up", 1),
      b: { status: "major", children: { c: verdict("major", "down") } },
    },
  })),
  group: { children: { pushed: {}, pending: { urgency: "none" } } },
  stale: {},
};

main(async (self) => {
  const health = await Health.start({ checks, restore: saved && JSON.parse(saved) });
  if (!saved) {
    await Health.set(health, "group/pushed", verdict("major", "by hand", [1]));
    await Health.set(health, "stale", verdict("ok"), { ttl: 0 });
    while (results.length > 0) await Health.refresh(health);
    while (Health.read(health).checks.stale.reason !== "stale") await self.sleep(1);
  }
  console.log(JSON.stringify(Health.read(health)));
});
