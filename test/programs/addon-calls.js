// Ends a thread while a call to bcrypt is under way there. Usage: WAY PLACEMENT
import bcrypt from "bcrypt";
import { configure, defineTask, exited, kill, main, send, shutdown, Task } from "hornbeam";

const hashes = defineTask(import.meta.url, "hashes", async ({ parent, way }) => {
  // Neither may keep the thread from exiting.
  setInterval(() => {}, 1000);
  new MessageChannel().port1.on("message", () => {});
  const first = bcrypt.hash("word", 12);
  send(parent, "hashing");
  while (way === "spinning");
  // If its code ran on, it would never be without a call.
  for (await first; ; ) await bcrypt.hash("word", 12);
});

configure({ schedulers: 2, killGrace: 50, logger: false });
main(async (self) => {
  const [way, where] = process.argv.slice(2);
  const { pid } = Task.async(hashes, { parent: self.pid, way }, { placement: where === "0" ? 0 : where });
  await self.receive();
  if (way !== "shutdown") {
    const end = exited(pid);
    kill(pid);
    console.log(await end);
  }
  shutdown().then(() => {
    console.log("stopped");
    process.exit();
  });
});
