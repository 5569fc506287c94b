// Only the first thread to import this file ever finishes doing so.
import { threadId } from "node:worker_threads";
import { configure, defineTask, main, shutdown, Task } from "hornbeam";

const block = (ms) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
if (threadId > 1) block(Infinity);

const work = defineTask(import.meta.url, "work", () => block(20) && threadId);

configure({ schedulers: 2, loadTimeout: Infinity });
main(async () => {
  const warm = await Task.async(work);
  const threads = await Promise.all([0, 1, 2, 3].map(() => Task.async(work)));
  console.log(`${threads.filter((thread) => thread === warm).length} tasks ran on the warm thread`);
  shutdown();
});
