// Prints the milliseconds from launch to a first task's result.
import { defineTask, main, Task } from "hornbeam";
import { double } from "./functions.js";

const task = defineTask(import.meta.url, "double", double);

main(async () => console.log((await Task.async(task, 21)) === 42 ? String(performance.now()) : "wrong"));
