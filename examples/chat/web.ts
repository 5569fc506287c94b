// The page and its WebSockets. Every scheduler makes one such server, and they share a port.
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { call, cast, type Down, defineTable, defineTask, type Self, spawn } from "hornbeam";
import { keyed } from "hornbeam/supervisor";
import { type WebSocket, WebSocketServer } from "ws";
import { type News, Room } from "./room.ts";

const MOST_LINES = 10;
const WINDOW_MS = 5000;
const LONGEST_NAME = 40;
/** A browser that has fallen this far behind is dropped, and reconnects. */
const MOST_UNSENT_BYTES = 1_000_000;

/** How many lines each user has lately said, whichever threads their connections are on. */
const recentLines = defineTable<number>("recent lines", { maxBytes: 16 * 2 ** 20, whenFull: "evict" });

interface Visit {
  socket: WebSocket;
  room: string;
  name: string;
}

/** One process for each connection. It lives as long as its socket, and so stands for the user's presence. */
async function member(self: Self<News | Down>, { socket, room, name }: Visit): Promise<void> {
  const address = keyed(Room, room);
  self.onExit(() => socket.close());
  socket.on("close", () => self.sendExit(self.pid, "shutdown"));
  socket.on("message", (text) => {
    if (recentLines.increment(name, 1, { ttl: WINDOW_MS }) > MOST_LINES) socket.send('{"type":"slow down"}');
    else cast(address, "say", { name, text: String(text) });
  });
  // If the room crashes or its node goes, joining again starts it anew.
  while (socket.readyState === socket.OPEN) {
    socket.send('{"type":"joining"}');
    self.monitor(await call(address, "join", { pid: self.pid, name }, { timeout: 15_000 }));

    for (let news = await self.receive(); news.type !== "DOWN"; news = await self.receive()) {
      if (socket.bufferedAmount > MOST_UNSENT_BYTES) return socket.terminate();
      socket.send(JSON.stringify(news));
    }
  }
}

export const makeServer = defineTask(import.meta.url, "makeServer", async () => {
  const page = await readFile(new URL("page.html", import.meta.url));
  const server = createServer((request, response) => {
    if (request.url?.split("?")[0] !== "/") response.writeHead(404).end();
    else response.writeHead(200, { "content-type": "text/html; charset=utf-8" }).end(page);
  });
  new WebSocketServer({ server, maxPayload: 2000 }).on("connection", (socket, request) => {
    // A bad frame closes its connection, and needs no report.
    socket.on("error", () => {});
    const query = new URLSearchParams(request.url?.split("?")[1]);
    const [room, name] = ["room", "name"].map((key) => query.get(key)?.slice(0, LONGEST_NAME));
    if (room && name) spawn(member, { socket, room, name });
    else socket.close(1008, "Give a room and a name");
  });
  return server;
});
