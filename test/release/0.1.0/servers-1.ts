import { type AddressOf, call, cast, defineServer, main, Server } from "hornbeam";

const Counter = defineServer(import.meta.url, "Counter", {
  init: (start: number) => ({ count: start }),
  calls: {
    get: (state) => state.count,
  },
  casts: {
    add(state, amount: number) {
      state.count += amount;
    },
  },
});
const COUNTER: AddressOf<typeof Counter> = "counter";

main(async () => {
  await Server.start(Counter, 40, { name: COUNTER });
  cast(COUNTER, "add", 2);
  console.log(await call(COUNTER, "get"));
});
