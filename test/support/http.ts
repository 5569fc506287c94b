import { once } from "node:events";
import { createServer } from "node:http";
import { onTestFinished } from "vitest";

/** Has a server listen on loopback until the test ends, and gives its port. */
export async function listen(server) {
  const sockets = new Set();
  server.on("connection", (socket) => sockets.add(socket)).listen(0, "127.0.0.1");
  onTestFinished(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  await once(server, "listening");
  return server.address().port;
}

/** Serves a request listener, and gives its URL. */
export async function serve(handler) {
  return `http://127.0.0.1:${await listen(createServer(handler))}`;
}

/** A loopback port that nothing is listening on. */
export async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

export async function get(url, init) {
  const response = await fetch(url, init);
  return [response.status, await response.text()];
}
