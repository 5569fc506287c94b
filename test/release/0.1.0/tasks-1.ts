import { defineTask, main, Task } from "hornbeam";

const square = defineTask(import.meta.url, "square", (n: number) => n * n);

main(async () => {
  const [a, b] = [Task.async(square, 3), Task.async(square, 4)];
  console.log((await a) + (await b.await(10_000)));
});
