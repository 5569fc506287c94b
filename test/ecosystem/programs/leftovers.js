// Programs in which another thread has something open once `main` has returned, chosen by the first argument.
import { once } from "node:events";
import { connect, createServer } from "node:net";
import { configure, defineProcess, defineTask, main, shutdown, spawn, Task } from "hornbeam";

const url = import.meta.url;
const WAIT_MS = 5000;

const say = (_details, message) => console.log(message);
configure({ schedulers: 2, logger: { warn: (...entry) => say(...entry) ?? shutdown(), error: say } });

const waits = defineProcess(url, "waits", (self) => self.receive());
const connects = defineTask(url, "connects", (port) => once(connect(port, "127.0.0.1"), "connect"));
const listensAWhile = defineProcess(url, "listensAWhile", async (self) => {
  const server = createServer().listen(0, "127.0.0.1");
  self.onExit(() => server.close());
  await new Promise((resolve) => setTimeout(resolve, WAIT_MS));
});

const programs = {
  async "on import"() {
    const { close, usesClient } = await import("./opens-on-import.js");
    await Task.async(usesClient, undefined, { placement: 0 });
    spawn(waits, undefined, { placement: 0 });
    close();
  },
  async "on first use"() {
    const server = createServer((socket) => socket.unref()).listen(0, "127.0.0.1");
    await once(server, "listening");
    await Task.async(connects, server.address().port);
    server.unref();
  },
  "by a process": () => spawn(listensAWhile, undefined, { placement: 0 }),
  async "while main works"(self) {
    const { close, usesClient } = await import("./opens-on-import.js");
    await Task.async(usesClient);
    close();
    await self.sleep(WAIT_MS);
    await shutdown();
  },
};

main(programs[process.argv[2]]);
