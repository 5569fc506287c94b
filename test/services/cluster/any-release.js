// Definitions that use only what the first release has, so that nodes of any version can load them.
// As a program it is such a node: any-release.js OPTIONS.
import {
  asyncStream,
  call,
  cast,
  configure,
  defineError,
  defineProcess,
  defineServer,
  defineTask,
  exited,
  kill,
  main,
  processInfo,
  Server,
  send,
  spawn,
  Task,
} from "hornbeam";
import { Cluster } from "hornbeam/cluster";

const url = import.meta.url;

export class Declined extends Error {}
defineError(url, Declined);

export const mirrors = defineTask(url, "mirrors", (value) => ({ value, node: Cluster.node() }));

export const declines = defineTask(url, "declines", () => {
  throw Object.assign(new Declined("no funds"), { amount: 7 });
});

export const Tally = defineServer(url, "Tally", {
  init: (count) => ({ count }),
  calls: { read: (state) => state.count },
  casts: { add: (state, amount) => (state.count += amount) },
});

export const Leader = defineServer(url, "Leader", { init: (name, self) => Cluster.register(self, name) });

const answers = defineProcess(url, "answers", async (self) => {
  const { to, text } = await self.receive();
  send(to, text);
  await self.receive();
});

/** Uses another node in every way that there is, and says what it saw. */
export const visits = defineTask(url, "visits", async ({ node, value }, self) => {
  const there = { placement: { node } };
  const tally = await Server.start(Tally, 1, there);
  cast(tally, "add", 2);
  const error = await Task.async(declines, undefined, there).then(undefined, (thrown) => thrown);
  self.trapExit = true;
  const linked = spawn(answers, undefined, { ...there, link: self, mailbox: { limit: 10 } });
  send(linked, { to: self.pid, text: "hello" });
  const greeting = await self.receive();
  kill(linked);
  const { reason } = await self.receive();
  const count = await call(tally, "read");
  const { label } = await processInfo(tally);
  await Server.stop(tally);
  // On a node that has task threads, the pid of a task names none of them.
  const waiting = Task.async(receives);
  await Task.async(tells, waiting.pid, there);
  return {
    mirrored: await Task.async(mirrors, value, there),
    streamed: (await asyncStream([1, 2, 3], mirrors, { ...there, timeout: 30_000 }).toArray()).map(
      (outcome) => outcome.value.value,
    ),
    error: [error instanceof Declined, error.message, error.amount],
    server: [count, label, await exited(tally)],
    process: [greeting, reason, await waiting],
  };
});

const receives = defineTask(url, "receives", (_, self) => self.receive());
const tells = defineTask(url, "tells", (pid) => send(pid, "told"));

export const findsHolder = defineTask(url, "findsHolder", (name) => Cluster.whereis(name));

export const exposed = [mirrors, declines, Tally, Leader, answers, visits, tells, findsHolder];

if (process.argv[1] === import.meta.filename) {
  configure({ schedulers: 1 });
  main(async () => {
    process.stdin
      .on("end", () => process.exit())
      .resume()
      .unref();
    await Cluster.join({ expose: exposed, ...JSON.parse(process.argv[2]) });
    console.log("joined");
  });
}
