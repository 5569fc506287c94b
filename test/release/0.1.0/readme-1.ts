import { asyncStream, defineTask, main } from "hornbeam";

// A definition is code that any thread can load. Keep it at the top level, above main().
const fibonacci = defineTask(import.meta.url, "fibonacci", function fib(n: number): number {
  return n < 2 ? n : fib(n - 1) + fib(n - 2);
});

main(async () => {
  for await (const value of asyncStream([30, 31, 32], fibonacci).values()) console.log(value);
});
