// Spawns, links, calls, times out and restarts, and checks that memory stays flat on every thread.
// Usage: npm run soak -- [SECONDS]. That fixes the young generation's size, or V8's growing it would read as a leak.
import { asyncStream, configure, kill, Task, whereis } from "hornbeam";
import { child, Pool, Supervisor } from "hornbeam/supervisor";
import { churn, heap, Node, work } from "./actors.js";

const [seconds = 600] = process.argv.slice(2).map(Number);
const SAMPLES = 10;
const THREADS = ["main", 0, 1];
/** A leak of a few bytes a round passes this within minutes; compiled code and bounded caches stay under it. */
const SLACK = { heap: 1.5 * 2 ** 20, rss: 48 * 2 ** 20 };

configure({ schedulers: 2, logger: false });
const root = await Supervisor.start(
  [child(Node, "nodes", { name: "server" }), Pool.child({ name: "pool", limit: 16, queue: 64 })],
  { maxRestarts: Infinity },
);

let rounds = 0;

async function batch() {
  const round = () =>
    Pool.run("pool", churn, { round: rounds++, server: "server", placement: THREADS[rounds % 3] });
  await Promise.all(Array.from({ length: 64 }, round));
  await asyncStream(
    Array.from({ length: 64 }, (_, value) => ({ value, fault: value === 7 ? "crash" : undefined })),
    work,
  ).toArray();
  [whereis("server") ?? []].flat().forEach(kill);
}

const samples = [];
for (let sample = 0; sample < SAMPLES; sample++) {
  for (const until = Date.now() + (seconds * 1000) / SAMPLES; Date.now() < until; ) await batch();
  const heaps = await Task.awaitMany(THREADS.map((placement) => Task.async(heap, undefined, { placement })));
  samples.push([...heaps, process.memoryUsage.rss()]);
  const megabytes = samples[sample].map((bytes) => (bytes / 2 ** 20).toFixed(1));
  console.log(
    `${rounds} rounds: heaps ${megabytes.slice(0, -1).join(", ")} MiB; resident ${megabytes.at(-1)} MiB`,
  );
}
await Supervisor.stop(root);

// The first samples are warm-up. The least of three discounts a collection that came late.
const floor = (from, column) => Math.min(...samples.slice(from, from + 3).map((figures) => figures[column]));
const grown = [...THREADS, "resident"].filter(
  (name, column) => floor(7, column) - floor(3, column) > SLACK[name === "resident" ? "rss" : "heap"],
);
console.log(grown.length === 0 ? "Memory stayed flat" : `Memory grew: ${grown.join(", ")}`);
process.exitCode = grown.length === 0 ? 0 : 1;
