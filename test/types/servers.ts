// Compiled, never run. Each @ts-expect-error fails the build if its line stops being an error.
import { type AddressOf, call, cast, defineServer, IGNORE, replyLater, Server } from "hornbeam";
import { child, Supervisor } from "hornbeam/supervisor";

const Counter = defineServer(import.meta.url, "Counter", {
  init: (start: number) => (start < 0 ? IGNORE : { count: start }),
  calls: {
    get: (state) => state.count,
    add: async (state, amount: number) => state.count + amount,
    label: (state, _arg: undefined, self) => replyLater(Promise.resolve(`${self.pid}: ${state.count}`)),
  },
  casts: {
    reset(state, to: number) {
      state.count = to;
    },
  },
});

const pid = await Server.start(Counter, 0);
const COUNTER: AddressOf<typeof Counter> = "counter";

(await call(pid, "get")) satisfies number;
(await call(COUNTER, "add", 1, { timeout: 10 })) satisfies number;
(await call(pid, "label", undefined)) satisfies string;
cast(COUNTER, "reset", 0);
// @ts-expect-error: no such call
call(pid, "subtract", 1);
// @ts-expect-error: a cast is not a call
call(pid, "reset", 1);
// @ts-expect-error: its argument is a number
call(COUNTER, "add", "1");
// @ts-expect-error: its argument is required
cast(pid, "reset");
// @ts-expect-error: its start argument is a number
Server.start(Counter, "0");

const plain = await Server.start(
  { init: () => ({ words: ["a"] }), calls: { first: (state) => state.words[0] } },
  undefined,
);
(await call(plain, "first")) satisfies string;

Supervisor.start([
  child(Counter, 0),
  child((self) => self.receive(), undefined),
  child({ init: (n: number) => ({ n }) }, 1),
]);
// @ts-expect-error: its start argument is a number
child(Counter, "0");
