// Sets off every event of 0.1.0 but the cluster's, and shows the type of each field that it had.
import { subscribe } from "node:diagnostics_channel";
import { configure, defineTask, onEvent, type Self, send, spawn, Task } from "hornbeam";
import { child, runApplication, Supervisor, startupStep } from "hornbeam/supervisor";

const FIELDS = {
  "process.spawn": "pid label",
  "process.exit": "pid label reason",
  "process.crash": "pid label reason",
  "mailbox.overflow": "pid label limit overflow",
  "application.phase": "phase",
  "thread.start": "scheduler",
  "thread.stall": "scheduler duration pid label",
  "thread.stop": "scheduler reason",
  "supervisor.startup.start": "supervisor name ref",
  "supervisor.startup.stop": "supervisor name ref duration",
  "supervisor.child.init.start": "supervisor name id ref",
  "supervisor.child.init.stop": "supervisor name id ref duration pid",
  "supervisor.child.init.exception": "supervisor name id ref duration reason",
  "supervisor.child.exit": "supervisor name id pid reason",
  "supervisor.child.restart": "supervisor name id reason restarts delay",
  "supervisor.give_up": "supervisor name id pid reason",
};

const hold = defineTask(import.meta.url, "hold", () => {
  for (;;);
});
const crash = () => Promise.reject(new Error("on purpose"));

async function setOff() {
  const full = spawn((self: Self) => self.sleep(Infinity), undefined, { mailbox: { limit: 1 } });
  for (const message of [1, 2]) send(full, message);
  await Supervisor.start([child(crash, undefined)], { name: "gives up", maxRestarts: 1 });
  await Supervisor.start([startupStep("fails", crash)], { name: "never starts" }).catch(() => {});
  const holder = Task.async(hold, undefined, { placement: 0 });
  await heard.get("thread.stall");
  await holder.shutdown("brutal_kill");
  for (const [name, fields] of Object.entries(FIELDS)) {
    const event = await heard.get(name);
    console.log(name, ...fields.split(" ").map((field) => `${field}:${typeof event?.[field]}`));
  }
  console.log("on a diagnostics channel too:", await published);
  process.kill(process.pid, "SIGTERM");
}

/** The first of each event, or nothing if it does not come. */
const heard = new Map(
  Object.keys(FIELDS).map((name) => [
    name,
    new Promise<Record<string, unknown> | undefined>((resolve) => {
      onEvent(name, resolve);
      setTimeout(() => resolve(undefined), 20_000).unref();
    }),
  ]),
);
const published = new Promise((resolve) => subscribe("process.spawn", (_, name) => resolve(name)));

configure({ schedulers: 1, killGrace: 50, logger: false });
runApplication([child(setOff, undefined, { restart: "temporary" })], { name: "top" });
