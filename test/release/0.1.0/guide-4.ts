import { call, defineServer, main, Server } from "hornbeam";

const Counter = defineServer(import.meta.url, "Counter", {
  init: (count: number) => ({ count }),
  calls: { add: (state, amount: number) => (state.count += amount) },
});

main(async () => {
  const counter = await Server.start(Counter, 10);
  console.log(await call(counter, "add", 5));
});
