// Shuts down and exits while threads keep rejecting promises. Node waits for every thread as it exits.
import { isMainThread } from "node:worker_threads";
import { configure, defineTask, shutdown, Task } from "hornbeam";

const rejects = defineTask(import.meta.url, "rejects", ({ begun, gate }) => {
  Atomics.notify(begun.fill(1), 0);
  Atomics.wait(gate, 0, 0);
  for (;;) Promise.reject().catch(() => {});
});

const word = () => new Int32Array(new SharedArrayBuffer(4));

if (isMainThread) {
  configure({ schedulers: 4, killGrace: 10, logger: false });
  const gate = word();
  for (const placement of [0, 1, 2, 3, "dedicated", "dedicated", "dedicated", "dedicated"]) {
    const begun = word();
    Task.async(rejects, { begun, gate }, { placement });
    await Atomics.waitAsync(begun, 0, 0).value;
  }
  // Rejections pile up in memory, so they begin only as the shutdown's second of patience runs out.
  setTimeout(() => Atomics.notify(gate.fill(1), 0), 850);
  await shutdown();
  process.exit();
}
