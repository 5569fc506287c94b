import { defineProcess, main, type Pid, type Self, send, spawn } from "hornbeam";

type Greeting = { from: Pid<string>; name: string };

const greeter = defineProcess(import.meta.url, "greeter", async (self: Self<Greeting>) => {
  for (;;) {
    const { from, name } = await self.receive();
    send(from, `Hello, ${name}`);
  }
});

main(async (self: Self<string>) => {
  send(spawn(greeter), { from: self.pid, name: "world" });
  console.log(await self.receive());
});
