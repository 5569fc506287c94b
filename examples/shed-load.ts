// An HTTP server whose expensive work goes through a pool, so that overload is a quick 503 and not a slow answer
// for everyone. Ctrl-C stops it. Run it with: npx tsx examples/shed-load.ts [PORT]
import { pbkdf2Sync } from "node:crypto";
import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { defineTask, HornbeamError, type Self } from "hornbeam";
import { child, Pool, runApplication } from "hornbeam/supervisor";

const stretch = defineTask(import.meta.url, "stretch", (text: string) =>
  pbkdf2Sync(text, "salt", 500_000, 16, "sha256").toString("hex"),
);

async function respond(request: IncomingMessage, response: ServerResponse): Promise<void> {
  try {
    response.end(await Pool.run("stretching", stretch, request.url ?? "/"));
  } catch (error) {
    if (error instanceof HornbeamError && error.code === "overload")
      response.writeHead(503, { "retry-after": "1" });
    else response.writeHead(500);
    response.end();
  }
}

async function http(self: Self, port: number): Promise<void> {
  const server = createServer(respond).listen({ port, host: "127.0.0.1", signal: self.signal });
  await once(server, "listening");
  console.log(`Listening on http://127.0.0.1:${(server.address() as AddressInfo).port}`);
  await self.sleep(Infinity);
}

await runApplication([
  Pool.child({ name: "stretching", limit: 2, queue: 2 }),
  child(http, Number(process.argv[2] ?? 8080)),
]);
