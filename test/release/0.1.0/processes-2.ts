import { call, cast, main, Server } from "hornbeam";

main(async (self) => {
  const sink = await Server.start(
    {
      init: () => ({ written: 0 }),
      casts: { write: (state, _row: number) => void state.written++ },
      calls: { caughtUp: (state) => state.written },
    },
    undefined,
    { link: self, mailbox: { limit: 101 } },
  );
  for (let row = 1; row <= 10_000; row++) {
    cast(sink, "write", row);
    // The call waits its turn behind the casts, so at most a hundred are ever queued.
    if (row % 100 === 0) await call(sink, "caughtUp");
  }
  console.log(await call(sink, "caughtUp"));
});
