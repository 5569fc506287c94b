import { asyncStream, defineTask, main } from "hornbeam";

const parse = defineTask(import.meta.url, "parse", (text: string) => JSON.parse(text));

main(async () => {
  for await (const outcome of asyncStream(["[1]", "{oops", "true"], parse)) {
    console.log(outcome.ok ? outcome.value : `${outcome.input} failed`);
  }
});
