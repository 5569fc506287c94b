import { once } from "node:events";
import { createServer } from "node:http";
import { Health, healthHandler } from "hornbeam/health";
import { requestRate } from "../support/wrk.js";

const tenChecks = Object.fromEntries(Array.from({ length: 10 }, (_, n) => [`check ${n}`, async () => true]));

/** Requests a second on /readyz, from wrk on the other core. */
async function underLoad(server) {
  await once(server.listen(0, "127.0.0.1"), "listening");
  const url = `http://127.0.0.1:${server.address().port}/readyz`;
  try {
    return await requestRate(url);
  } finally {
    server.close().closeAllConnections();
  }
}

export default [
  {
    name: "health",
    what: "Requests from wrk for /readyz with ten checks; node:http only answers ok",
    unit: "/s",
    async hornbeam() {
      await Health.refresh(await Health.start({ name: "health", checks: tenChecks }));
      return underLoad(createServer(healthHandler("health")));
    },
    peers: {
      "node:http": () => underLoad(createServer((_request, response) => response.end("ok"))),
      async terminus() {
        const { createTerminus } = await import("@godaddy/terminus");
        const ready = async () => void (await Promise.all(Object.values(tenChecks).map((run) => run())));
        return underLoad(
          createTerminus(
            createServer((_request, response) => response.end()),
            { healthChecks: { "/readyz": ready } },
          ),
        );
      },
    },
  },
];
