// Classic races. Each scenario takes whether it is mended.
import { deepStrictEqual as same } from "node:assert";
import {
  broadcast,
  call,
  cast,
  defineTable,
  exited,
  kill,
  Server,
  send,
  spawn,
  Task,
  whereis,
} from "hornbeam";
import { child, Supervisor } from "hornbeam/supervisor";
import { ExploreError, explore, simulate, stateOf } from "hornbeam/testing";
import { describe, expect, it } from "vitest";
import { rejectionOf } from "../support/runtime.ts";

const store = {
  init: () => ({ value: 0 }),
  calls: {
    get: ({ value }) => value,
    set: (state, value) => Object.assign(state, { value }).value,
    add: (state) => ++state.value,
  },
  casts: { set: (state, value) => void Object.assign(state, { value }) },
};
const counts = defineTable("counts");
const twice = (work) => Task.awaitMany([Task.async(work), Task.async(work)]);

const RACES = {
  async "a lost update"(isMended) {
    const server = await Server.start(store);
    await twice(async () =>
      isMended ? call(server, "add") : call(server, "set", (await call(server, "get")) + 1),
    );
    same(await stateOf(server), { value: 2 });
  },

  async "a lost update in a table, with no await in it"(isMended) {
    await twice(() =>
      isMended ? counts.increment("hits") : counts.set("hits", (counts.get("hits") ?? 0) + 1),
    );
    same(counts.get("hits"), 2);
  },

  async "a call before a restart"(isMended, self) {
    const announces = { ...store, init: () => send(self.pid, "up") ?? store.init() };
    await Supervisor.start([child(announces, undefined, { name: "store" })]);
    await self.receive();
    const old = whereis("store");
    kill(old);
    await (isMended ? self.receive() : exited(old));
    same(await call("store", "get"), 0);
  },

  async "a reply after a timeout"(isMended, self) {
    const worker = spawn(async (own) => {
      for (;;) {
        const { id, ms } = await own.receive();
        await own.sleep(ms);
        send(self.pid, { id });
      }
    });
    const ask = (id, ms) => {
      send(worker, { id, ms });
      return self.receive({ timeout: 100, match: (reply) => !isMended || reply.id === id });
    };
    await ask(1, 100);
    same(await ask(2, 0), { id: 2 });
  },

  async "check, then register"(isMended) {
    const startOnce = () =>
      isMended
        ? Server.start(store, undefined, { name: "only" }).catch((error) => error.pid)
        : (whereis("only") ?? Server.start(store, undefined, { name: "only" }));
    const [first, second] = await twice(startOnce);
    same(first, second);
  },

  async "a message overtaken by way of a third process"(isMended, self) {
    const server = await Server.start(store);
    const reader = spawn(async (own) => send(self.pid, (await own.receive()) && (await call(server, "get"))));
    await (isMended ? call : cast)(server, "set", 1);
    send(reader, "it is set");
    same(await self.receive(), 1);
  },

  async "a broadcast before a join"(isMended, self) {
    spawn(async (own) => {
      own.join("news");
      send(self.pid, "joined");
      send(self.pid, await own.receive({ timeout: 1000 }).then((news) => news === "extra"));
    });
    await (isMended ? self.receive() : call(await Server.start(store), "get"));
    broadcast("news", "extra");
    same(await self.receive({ match: (message) => message !== "joined" }), true);
  },

  async "a monitor after a spawn"(isMended, self) {
    const pid = spawn(
      (own) => own.exit({ shutdown: "result" }),
      undefined,
      isMended ? { monitor: self } : {},
    );
    if (!isMended) await call(await Server.start(store), "get").then(() => self.monitor(pid));
    same((await self.receive()).reason, { shutdown: "result" });
  },

  async "an exit signal before trapExit"(isMended, self) {
    const pid = spawn(async (own) => {
      await Server.start(store);
      own.trapExit = true;
      send(self.pid, "ready");
      await own.receive();
    });
    const end = exited(pid);
    await (isMended ? self.receive() : call(await Server.start(store), "get"));
    self.sendExit(pid, "shutdown");
    same(await end, "normal");
  },

  async "replies taken to come in the order of their requests"(isMended, self) {
    for (const n of [0, 1, 2]) spawn(() => send(self.pid, n));
    for (const n of [0, 1, 2]) same(await self.receive({ match: (reply) => !isMended || reply === n }), n);
  },

  async "two servers that call each other"(isMended) {
    const peer = { init() {}, calls: { ping: () => "pong", ask: (_, other) => call(other, "ping") } };
    const [a, b] = [await Server.start(peer), await Server.start(peer)];
    const first = Task.async(() => call(a, "ask", b));
    if (isMended) await first;
    same(await Task.awaitMany([first, Task.async(() => call(b, "ask", a))], Infinity), ["pong", "pong"]);
  },

  async "one sender delayed behind thirty messages of another"(isMended, self) {
    const server = await Server.start(store);
    const slow = Task.async(() => (isMended ? call : cast)(server, "set", 100));
    if (isMended) await slow;
    for (let n = 0; n < 30; n++) await call(server, "add");
    same([await call(server, "get").then((value) => value > 100), self.trapExit], [true, false]);
  },
};

describe.each(Object.entries(RACES))("%s", (_, race) => {
  it("is found within 100 seeds, and its seed fails the same way again", async () => {
    const scenario = (self) => race(false, self);
    const error = await rejectionOf(explore(scenario));
    expect(error).toBeInstanceOf(ExploreError);
    expect((await rejectionOf(explore(scenario, { seed: error.seed, runs: 1 }))).message).toBe(error.message);
  });

  it("passes 1,000 seeds once it is mended", async () => {
    await expect(explore((self) => race(true, self), { runs: 1000 })).resolves.toBeUndefined();
  });
});

it("a failure has its cause, and a trace that names the processes", async () => {
  const scenario = (self) => RACES["a message overtaken by way of a third process"](false, self);
  const { seed, cause, trace, message } = await rejectionOf(explore(scenario));
  expect((await rejectionOf(simulate(scenario, { seed }))).message).toBe(cause.message);
  expect(trace).toEqual(
    expect.arrayContaining([
      "0 ms  scenario#1 → anonymous#3: 'it is set'",
      "0 ms  server#2 → anonymous#3: reply 0",
    ]),
  );
  expect(message).toContain(`simulate(scenario, { seed: ${seed} })`);
});

it("every order of three senders comes up, and each sender's own order always holds", async () => {
  const orders = new Set();
  await explore(async (self) => {
    self.trapExit = true;
    const pids = [0, 1, 2].map(() =>
      spawn((own) => [1, 2].forEach((n) => void send(self.pid, { from: own.pid, n })), undefined, {
        link: self,
      }),
    );
    const all = [];
    while (all.length < 9) all.push(await self.receive());
    for (const pid of pids)
      same(
        all.filter(({ from }) => from === pid).map(({ n, type }) => n ?? type),
        [1, 2, "EXIT"],
      );
    orders.add(all.flatMap(({ from, n }) => (n === 1 ? pids.indexOf(from) : [])).join());
  });
  expect(orders.size).toBe(6);
});
