import { defineTask, main, Task } from "hornbeam";

const add = defineTask(import.meta.url, "add", ({ a, b }: { a: number; b: number }) => a + b);

main(async () => console.log(await Task.async(add, { a: 4, b: 6 })));
