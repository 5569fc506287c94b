import { main } from "hornbeam";
import { checks, Health, healthServer, listeningPort } from "hornbeam/health";
import { Supervisor } from "hornbeam/supervisor";

main(async (self) => {
  await Supervisor.start(
    [
      Health.child({
        name: "health",
        checks: {
          memory: checks.memory(),
          cache: { run: () => false, urgency: "weak" },
        },
      }),
      // In a container: { port: 8081 }, and no host.
      healthServer("health", { name: "probes", host: "127.0.0.1", port: 0 }),
    ],
    { link: self },
  );
  await Health.refresh("health");
  const response = await fetch(`http://127.0.0.1:${await listeningPort("probes")}/readyz?verbose`);
  console.log(response.status, (await response.text()).trim());
});
