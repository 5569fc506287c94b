import { context, propagation, trace } from "@opentelemetry/api";
import {
  call,
  defineProcess,
  defineServer,
  defineTask,
  processInfo,
  replyLater,
  send,
  shutdown,
  spawn,
  stats,
} from "hornbeam";
import { Cluster } from "hornbeam/cluster";
import { readsRequest, remembers } from "../../runtime/context-fixtures.js";
import {
  act,
  counts,
  crashes,
  double,
  echo,
  identity,
  idle,
  isPaymentError,
  nested,
} from "../../runtime/fixtures.js";
import { puppet } from "../../support/puppet.js";
import * as accounts from "./keyed-fixtures.js";

const url = import.meta.url;

export const whichNode = defineTask(url, "whichNode", () => Cluster.node());

export const Counter = defineServer(url, "Counter", {
  init(count) {
    if (count < 0) throw new RangeError("negative");
    return { count };
  },
  calls: {
    add: (state, amount) => (state.count += amount),
    where: () => Cluster.node(),
    never: () => replyLater(new Promise(() => {})),
    shared: () => new SharedArrayBuffer(4),
  },
  casts: { add: (state, amount) => (state.count += amount) },
});

/** Gives its input and its node, after a pause that may be longer on one node. */
export const labours = defineTask(url, "labours", async ({ n, ms = 2, slowOn }, self) => {
  await self.sleep(slowOn === Cluster.node() ? ms * 10 : ms);
  return { n, node: Cluster.node() };
});

/** Tries for each name that it is sent, says how that went, and keeps what it wins. */
export const contender = defineProcess(url, "contender", async (self, to) => {
  self.trapExit = true;
  for (;;) {
    const name = await self.receive();
    const error = await Cluster.register(self, name).catch((thrown) => thrown);
    send(to, { name, pid: self.pid, code: error?.code, holder: error?.pid });
  }
});

export const Singleton = defineServer(url, "Singleton", {
  async init(name, self) {
    await Cluster.register(self, name);
    // For the tests to read from a node that they have started.
    if (!process.env.VITEST) self.onExit((reason) => console.log(`gave up ${name}: ${reason}`));
    return {};
  },
  calls: { where: () => Cluster.node() },
});

export const Flusher = defineServer(url, "Flusher", {
  init(id, self) {
    self.trapExit = true;
    return { id };
  },
  async terminate({ id }, reason, self) {
    await self.sleep(300);
    console.log(`flushed ${id}: ${reason}`);
  },
});

export const failsOn = defineTask(url, "failsOn", async (node, self) => {
  if (Cluster.node() === node) throw new Error("not ready");
  await self.sleep(2);
});

export const exitsWithSharedMemory = defineProcess(url, "exitsWithSharedMemory", (self) =>
  self.exit({ shutdown: new SharedArrayBuffer(4) }),
);

export const outlivesOwner = defineTask(url, "outlivesOwner", async (to, self) => {
  self.monitor(to);
  send(to, "watching");
  await self.receive();
  throw new Error("unheard");
});

export const seizes = defineTask(url, "seizes", (to) => {
  send(to, "seized");
  for (;;);
});

const CHORES = {
  call,
  count: async () => (await stats()).processes,
  /** Once this is answered, whatever this node had sent to those pids' nodes has arrived. */
  reach: (...pids) => Promise.all(pids.map(processInfo)),
  nodes: Cluster.nodes,
  trace: () => [
    trace.getSpanContext(context.active())?.traceId,
    propagation.getActiveBaggage()?.getEntry("user")?.value,
  ],
  isSuppressed: async () => (await import("@opentelemetry/core")).isTracingSuppressed(context.active()),
  whereis: Cluster.whereis,
  leave: () => void Cluster.leave(),
  shutdown: () => void shutdown(),
  loseThread: () => process.exit(),
  spawnIdle: (options) => spawn(idle, undefined, options),
  holdMain: (plan) => spawn(holdsFor, plan, { placement: "main" }),
};

const holdsFor = defineProcess(url, "holdsFor", (_self, { ms, to }) => {
  send(to, "held");
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
  send(to, "free");
});

export const chore = defineTask(url, "chore", ([name, ...args]) => CHORES[name](...args));

export const exposed = [
  ...Object.values(accounts),
  readsRequest,
  remembers,
  ...[act, counts, crashes, double, echo, identity, idle, isPaymentError, nested, puppet],
  ...[chore, contender, Counter, exitsWithSharedMemory, labours, outlivesOwner, seizes, Singleton, whichNode],
  ...[failsOn, Flusher],
];
