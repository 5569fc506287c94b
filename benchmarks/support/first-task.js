// Prints a first task's result, and the milliseconds from launch to it.
import { defineTask, main, Task } from "hornbeam";
import { double } from "./functions.js";

const task = defineTask(import.meta.url, "double", double);

main(async () => console.log(`${await Task.async(task, 21)} ${performance.now()}`));
