// A service that misbehaves as its first argument says.
import { execFileSync } from "node:child_process";
import { configure, defineServer, send } from "hornbeam";
import { child, runApplication, Supervisor, startupStep } from "hornbeam/supervisor";

const quirk = process.argv[2];
configure({ schedulers: 2, logger: false });

if (quirk === "hears an echo") process.once("SIGTERM", () => process.kill(process.pid, "SIGTERM"));

// Printed by one process, since output from different threads keeps no order.
const printer = async (self) => {
  self.trapExit = true;
  for (let line = await self.receive(); line.type !== "EXIT"; line = await self.receive()) console.log(line);
};

const Part = defineServer(import.meta.url, "Part", {
  init(id, self) {
    self.trapExit = true;
    if (id === "second" && quirk === "fails to boot") throw new Error("no credentials");
    if (quirk === "leaks a timer") setInterval(() => {}, 1000);
    return { id };
  },
  started({ id }, self) {
    if (id === "second" && quirk === "keeps crashing") throw new Error("disk full");
    if (id === "first" && quirk === "finishes") self.stop();
  },
  async terminate({ id }) {
    send("printer", `stopping ${id}`);
    if (quirk === "hears an echo") await new Promise((resolve) => setTimeout(resolve, 100));
    if (quirk === "hangs") await new Promise(() => {});
    if (quirk === "sticks in a native call") execFileSync("sleep", ["5"], { stdio: "ignore" });
  },
});

const slowStep = (_, self) => send("printer", "booting") ?? self.sleep(quirk === "boots slowly" ? 300 : 0);

await runApplication(
  [
    child(printer, undefined, { name: "printer" }),
    startupStep("step", slowStep),
    child(Part, "first", { id: "first", restart: "transient", significant: true }),
    Supervisor.child([child(Part, "second", { id: "second" })], { id: "inner", maxRestarts: 1 }),
    startupStep("announce", () => send("printer", "ready")),
  ],
  {
    autoShutdown: "any_significant",
    maxRestarts: 1,
    shutdownTimeout: quirk === "sticks in a native call" ? 100 : 30_000,
  },
);
console.log("stopped");
