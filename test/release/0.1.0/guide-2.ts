import { asyncStream, defineTask, main } from "hornbeam";

const parse = defineTask(import.meta.url, "parse", (line: string) => JSON.parse(line).id as number);

main(async () => {
  for await (const outcome of asyncStream(['{"id":1}', "oops", '{"id":3}'], parse, { timeout: 1000 })) {
    console.log(outcome.ok ? outcome.value : `line ${outcome.index} failed`);
  }
});
