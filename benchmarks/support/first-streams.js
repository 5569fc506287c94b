// Prints the speed-up over a plain loop of a new program's first stream of 30,000 tasks, and then of its second.
import { asyncStream, defineTask, main } from "hornbeam";
import { xorshift } from "./functions.js";
import { check, secondsFor } from "./measure.js";

const task = defineTask(import.meta.url, "xorshift", xorshift);

main(async () => {
  const rounds = Number(process.argv[2]);
  const inputs = Array.from({ length: 30_000 }, (_, seed) => ({ seed, rounds }));
  let answers;
  const plain = await secondsFor(() => {
    answers = inputs.map(xorshift);
  });
  const stream = async () => {
    let count = 0;
    for await (const value of asyncStream(inputs, task).values()) check(value, answers[count++]);
    check(count, inputs.length);
  };
  console.log(JSON.stringify([plain / (await secondsFor(stream)), plain / (await secondsFor(stream))]));
});
