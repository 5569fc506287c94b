// Causes every error code of 0.1.0.
import {
  call,
  configure,
  defineServer,
  defineTask,
  HornbeamError,
  IGNORE,
  kill,
  main,
  onEvent,
  type Pid,
  type Protocol,
  type Self,
  Server,
  type ServerAddress,
  send,
  spawn,
  Task,
} from "hornbeam";
import { Cluster } from "hornbeam/cluster";
import { child, DynamicSupervisor, Pool, Supervisor } from "hornbeam/supervisor";

const wait = (self: Self) => self.sleep(Infinity);
const Subject = defineServer(import.meta.url, "Subject", {
  init: () => ({}),
  calls: {
    hang: () => {
      send("taken", "hanging");
      return new Promise(() => {});
    },
    quit: (_state, _request: undefined, self) => self.exit("bye"),
    own: (_state, _request: undefined, self): Promise<unknown> =>
      call(self.pid as ServerAddress<Protocol<{ own(): void }>>, "own").catch((error) => error.code),
  },
});
const missing = defineTask(new URL("missing.js", import.meta.url).href, "missing", () => {});

async function show(action: () => unknown) {
  try {
    console.log("no error", await action());
  } catch (error) {
    console.log(error instanceof HornbeamError ? error.code : error);
  }
}

configure({ schedulers: 1, logger: false });
main(async (self) => {
  const subject = () =>
    Server.start(Subject, undefined, { placement: "local", mailbox: { limit: 1, overflow: "drop" } });
  await show(() => spawn(wait, undefined, { name: "" }));
  await show(() => send(self.pid, wait));
  await show(() => self.register("x".repeat(2000)));
  await show(() => Task.async(missing, undefined, { placement: 0 }));
  await show(() => send("nobody", 1));
  await show(() => Cluster.whereis("nobody"));
  self.register("taken");
  await show(() => spawn(wait, undefined, { name: "taken" }));
  await show(async () => call(await subject(), "quit", undefined));
  console.log(await call(await subject(), "own", undefined));
  const stuck = await subject();
  await show(() => call(stuck, "hang", undefined, { timeout: 1 }));
  await self.receive();
  send(stuck, "fills the mailbox");
  await show(() => call(stuck, "hang"));
  await show(() => Server.start({ init: () => Promise.reject(new Error("no")) }, undefined));
  await show(() => Server.start({ init: (): typeof IGNORE => IGNORE }, undefined));

  const spec = child(wait, undefined, { id: "child", backoff: { min: 60_000, max: 60_000 } });
  const top = await Supervisor.start([spec]);
  await show(() => Supervisor.deleteChild(top, "child"));
  await show(() => Supervisor.deleteChild(top, "stranger"));
  await Supervisor.terminateChild(top, "child");
  await show(() => Supervisor.startChild(top, spec));
  const restarting = new Promise((resolve) => onEvent("supervisor.child.restart", resolve));
  kill((await Supervisor.restartChild(top, "child")) as Pid);
  await restarting;
  await show(() => Supervisor.deleteChild(top, "child"));
  await Supervisor.stop(top);

  const few = await DynamicSupervisor.start({ maxChildren: 1 });
  await DynamicSupervisor.startChild(few, spec);
  await show(() => DynamicSupervisor.startChild(few, spec));
  const pool = await Pool.start({ limit: 1 });
  Pool.startChild(pool, (_, self) => wait(self), undefined);
  await show(() => Pool.run(pool, () => {}, undefined));
});
