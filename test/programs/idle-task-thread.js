// Prints when an idle task thread is released, and that tasks still run afterwards.
import { defineTask, main, onEvent, stats, Task } from "hornbeam";

const work = defineTask(import.meta.url, "work", () => "ran");

main(async () => {
  const stopped = new Promise((resolve) => onEvent("thread.stop", resolve));
  const keepAlive = setInterval(() => {}, 1000);
  await Task.async(work);
  const since = performance.now();
  const { scheduler, reason } = await stopped;
  const afterAMinute = performance.now() - since >= 60_000;
  const { taskThreads } = await stats();
  console.log(JSON.stringify({ scheduler, reason, afterAMinute, taskThreads, next: await Task.async(work) }));
  clearInterval(keepAlive);
});
