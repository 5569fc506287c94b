import { defineProcess, main, type Pid, type Self, send, spawn } from "hornbeam";

type Greet = { name: string; replyTo: Pid<string> };

const greeter = defineProcess(import.meta.url, "greeter", async (self: Self<Greet>, greeting: string) => {
  for (;;) {
    const { name, replyTo } = await self.receive();
    send(replyTo, `${greeting}, ${name}`);
  }
});

main<string>(async (self) => {
  const pid = spawn(greeter, "Hello");
  send(pid, { name: "world", replyTo: self.pid });
  console.log(await self.receive());
});
