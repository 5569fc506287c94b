import { threadId } from "node:worker_threads";
import { call, defineProcess, defineServer, defineTask, exited, send, spawn, Task } from "hornbeam";

const url = import.meta.url;

function misbehave(fault) {
  if (fault === "crash") throw new Error("chaos");
  if (fault === "stray") setImmediate(() => misbehave("crash"));
  // On the main thread these would end the test itself.
  if (fault === "quit" && threadId !== 0) process.exit(1);
  while (fault === "spin" && threadId !== 0);
}

const node = {
  init(group, self) {
    self.trapExit = true;
    self.join(group);
  },
  calls: {
    echo: (_state, value) => value,
    relay: (_state, { to, value }) => call(to, "echo", value, { timeout: 50 }).catch(() => value),
    fault: (_state, fault) => misbehave(fault),
  },
  info() {},
};

export const Node = defineServer(url, "Node", node);

/** On any thread, its limit stops a handler that loops. */
export const LimitedNode = defineServer(url, "LimitedNode", {
  ...node,
  calls: {
    ...node.calls,
    fault(state, fault) {
      while (fault === "loop");
      return node.calls.fault(state, fault);
    },
  },
  computeLimit: 100,
});

/** Computes for `ms`, or for ever, and then takes `count` messages. It counts its own runs in `runs[index]`. */
export const collector = defineTask(url, "collector", ({ ms, count, runs, index }, self) => {
  Atomics.add(runs, index, 1);
  for (const end = performance.now() + ms; performance.now() < end; );
  return count === 0 ? [] : receiveAll(self, count);
});

async function receiveAll(self, count) {
  const messages = [];
  while (messages.length < count) messages.push(await self.receive());
  return messages;
}

/** Sends 0, 1, 2… to each pid, one of them in a form that only a port can carry, and gives how each pid ended. */
export const feeder = defineTask(url, "feeder", ({ pids, count, bulky }) => {
  const ends = pids.map(exited);
  for (let n = 0; n < count; n++)
    for (const pid of pids)
      send(pid, { from: "feeder", n, shared: n === bulky ? new SharedArrayBuffer(1) : undefined });
  return Promise.all(ends);
});

export const work = defineTask(url, "work", async ({ value, fault }, self) => {
  if (value % 3 === 0) await self.yield();
  misbehave(fault);
  if (fault === "hang") await self.sleep(Infinity);
  return value;
});

/** Sends 0, 1, 2… in bursts, some of them too large for a ring, and then ends. */
export const talker = defineProcess(url, "talker", async (self, { to, count }) => {
  for (let n = 0; n < count; n++) {
    send(to, { n, padding: n % 97 === 0 ? "x".repeat(20_000) : "" });
    if (n % 50 === 0) await self.sleep(1);
  }
});

/** Starts a talker, and gives how many of its messages came, all in order, before its DOWN. */
export const listener = defineTask(url, "listener", async ({ count, placement }, self) => {
  spawn(talker, { to: self.pid, count }, { placement, monitor: self });
  for (let heard = 0; ; heard++) {
    const message = await self.receive();
    if (message.type === "DOWN") return { heard, reason: message.reason };
    if (message.n !== heard) return { heard, reason: `message ${message.n} came out of order` };
  }
});

/** One round of everything that might leave something behind, under names and keys never used before. */
export const churn = defineTask(url, "churn", async ({ round, server, placement }, self) => {
  const fresh = `${threadId} ${round}`;
  self.trapExit = true;
  self.register(`name ${fresh}`);
  self.join(`group ${fresh}`);
  const pid = spawn(
    talker,
    { to: self.pid, count: 3 },
    { link: self, monitor: self, name: `talker ${fresh}`, placement },
  );
  await self.receive({ match: ({ type }) => type === "DOWN" });
  self.demonitor(self.monitor(server));
  self.link(pid);
  await call(server, "echo", { [`key ${fresh}`]: fresh }).catch(() => {});
  await self.receive({ match: () => false, timeout: 0 });
  await Task.attempt(work, { value: 1, fault: "hang" }, { timeout: 1, placement });
});

export const heap = defineTask(url, "heap", () => {
  globalThis.gc();
  return process.memoryUsage().heapUsed;
});
