import { main } from "hornbeam";
import { checks, Health } from "hornbeam/health";

main(async (self) => {
  const lag = checks.gauge([{ above: 100, count: 2, severity: "major" }]);
  const errors = checks.counter([{ above: 50 }], { bucket: 60_000 });
  lag.record(150);
  lag.record(200);
  errors.add();

  const health = await Health.start({ checks: { lag: lag.check, errors: errors.check }, link: self });
  console.log((await Health.refresh(health)).status);
});
