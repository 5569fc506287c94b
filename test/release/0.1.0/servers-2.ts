import { call, main, replyLater, Server } from "hornbeam";

main(async () => {
  const gate = await Server.start(
    {
      init: () => ({ waiting: [] as ((word: string) => void)[] }),
      calls: {
        wait: (state) => replyLater(new Promise<string>((resolve) => state.waiting.push(resolve))),
        open(state, word: string) {
          for (const release of state.waiting.splice(0)) release(word);
        },
      },
    },
    undefined,
  );
  const waiting = call(gate, "wait");
  await call(gate, "open", "sesame");
  console.log(await waiting);
});
