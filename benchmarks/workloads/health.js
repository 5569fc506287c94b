import { execFile } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:http";
import { promisify } from "node:util";
import { Health, healthHandler } from "hornbeam/health";
import { check, sample } from "../support/measure.js";

const tenChecks = Object.fromEntries(Array.from({ length: 10 }, (_, n) => [`check ${n}`, async () => true]));

/** Requests a second on /readyz, from wrk on the other core. */
async function underLoad(server) {
  await once(server.listen(0, "127.0.0.1"), "listening");
  const url = `http://127.0.0.1:${server.address().port}/readyz`;
  try {
    return await sample(async () => {
      const { stdout } = await promisify(execFile)("wrk", [
        "--threads=1",
        "--connections=32",
        "--duration=2s",
        url,
      ]);
      check(/Non-2xx|Socket errors/.test(stdout), false);
      return Number(stdout.match(/Requests\/sec:\s*([\d.]+)/)[1]);
    });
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
