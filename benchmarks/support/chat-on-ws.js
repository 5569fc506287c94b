// The example's chat on plain ws and one thread, with the same messages. It runs as chat-on-hornbeam.js does.
import { once } from "node:events";
import { setImmediate as nextTurn } from "node:timers/promises";
import { WebSocketServer } from "ws";
import { computeFor } from "./functions.js";
import { threads, withPool } from "./pools.js";

const rooms = new Map();
const recentLines = new Map();
setInterval(() => recentLines.clear(), 5000);

function tellAll({ members }, news) {
  const text = JSON.stringify(news);
  for (const socket of members.keys()) socket.send(text);
}

const server = new WebSocketServer({ host: "127.0.0.1", port: 0 }).on("connection", (socket, request) => {
  const query = new URLSearchParams(request.url.split("?")[1]);
  const [key, name] = [query.get("room"), query.get("name")];
  if (!rooms.has(key)) rooms.set(key, { members: new Map(), recent: [] });
  const room = rooms.get(key);
  const tellPresence = () => tellAll(room, { type: "present", names: [...room.members.values()].sort() });
  room.members.set(socket, name);
  for (const news of room.recent) socket.send(JSON.stringify(news));
  tellPresence();
  socket.on("error", () => {}).on("close", () => room.members.delete(socket) && tellPresence());
  socket.on("message", (text) => {
    recentLines.set(name, (recentLines.get(name) ?? 0) + 1);
    if (recentLines.get(name) > 10) return socket.send('{"type":"slow down"}');
    const news = { type: "said", name, text: String(text) };
    room.recent = [...room.recent.slice(-19), news];
    tellAll(room, news);
  });
});

await once(server, "listening");
console.log(String(server.address().port));
await once(
  process.stdin.on("end", () => process.exit()),
  "data",
);

if (process.argv[2] === "inline") for (;;) await nextTurn(computeFor(50));
if (process.argv[2] === "piscina") {
  const keepBusy = async (pool) => {
    for (;;) await pool.run(50);
  };
  await withPool("piscina", "computeFor", (pool) =>
    Promise.all(Array.from({ length: threads * 2 }, () => keepBusy(pool))),
  );
}
