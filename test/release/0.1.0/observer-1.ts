import { main } from "hornbeam";
import { startObserver } from "hornbeam/observer";

main(async () => {
  const observer = await startObserver();
  console.log((await fetch(observer.url)).status); // Print observer.url instead, and open it.
  await observer.close();
});
