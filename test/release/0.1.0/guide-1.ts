import { defineTask, main, Task } from "hornbeam";

const countWords = defineTask(import.meta.url, "countWords", (text: string) => text.split(/\s+/).length);

main(async () => {
  console.log(await Task.async(countWords, "the quick brown fox"));
});
