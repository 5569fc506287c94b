// Hornbeam's own processes, under orders that real threads seldom give.
import { ok, deepStrictEqual as same } from "node:assert";
import {
  asyncStream,
  call,
  cast,
  defineServer,
  defineTable,
  exited,
  kill,
  processInfo,
  send,
  stats,
  Task,
  whereis,
} from "hornbeam";
import {
  child,
  DynamicSupervisor,
  KeyedSupervisor,
  keyed,
  Pool,
  resource,
  Supervisor,
  TaskSupervisor,
} from "hornbeam/supervisor";
import { explore } from "hornbeam/testing";
import { expect, it } from "vitest";

const runs = Number(process.env.EXPLORE_RUNS ?? 300);
const range = (count) => [...Array(count).keys()];
const codeOf = (promise) =>
  Promise.resolve(promise).then(
    () => "ok",
    (error) => error.code,
  );

let journal = [];
const Room = defineServer(import.meta.url, "Room", {
  async init(key, self) {
    journal.push("init");
    await self.sleep(1);
    return { key };
  },
  calls: { note: (_, note) => journal.push(note) },
  casts: { note: (_, note) => void journal.push(note), crash: (_, __, self) => self.exit("boom") },
  terminate: (_, __, self) => self.sleep(1).then(() => journal.push("terminate")),
});

const SCENARIOS = {
  async "a supervisor restarts children that are killed together, one at a time for each name"(
    _,
    simulation,
  ) {
    for (const strategy of ["one_for_one", "one_for_all", "rest_for_one"]) {
      const names = ["a", "b", "c"];
      const supervisor = await Supervisor.start(
        names.map((name) => child({ init() {} }, undefined, { name, id: name })),
        { strategy, maxRestarts: 9 },
      );
      for (const pid of [whereis("a"), whereis("c")]) Task.start(() => kill(pid));
      await simulation.settle();
      same(
        (await Supervisor.whichChildren(supervisor)).map(({ pid }) => pid),
        names.map((name) => whereis(name)),
      );
      const last = whereis("b");
      Task.start(() => kill(last));
      await Supervisor.stop(supervisor);
      await simulation.settle();
      same((await stats()).processes, 1);
    }
  },

  async "a dynamic supervisor keeps to maxChildren, and leaves no orphan when it is killed"(_, simulation) {
    const supervisor = await DynamicSupervisor.start({ maxChildren: 2 });
    const starts = range(4).map(() =>
      Task.async(() => codeOf(DynamicSupervisor.startChild(supervisor, child({ init() {} })))),
    );
    Task.start(() => kill(supervisor));
    ok((await Task.awaitMany(starts)).filter((code) => code === "ok").length <= 2);
    await simulation.settle();
    same((await stats()).processes, 1);
  },

  async "a task supervisor has room again as soon as its caller has heard of a task's end"() {
    // Started by another process, so that it is not on the caller's thread.
    const supervisor = await Task.async(() => TaskSupervisor.start({ maxChildren: 1 }));
    for (const n of range(3)) same(await TaskSupervisor.async(supervisor, (input) => input, n), n);
    await TaskSupervisor.async(supervisor, (_, self) => self.receive()).shutdown();
    same(await TaskSupervisor.async(supervisor, () => "last"), "last");
  },

  async "supervised tasks and streams all settle when their supervisor stops"(_, simulation) {
    const supervisor = await TaskSupervisor.start();
    const work = (n, self) => self.sleep(n % 2);
    const ends = [
      ...range(3).map((n) => TaskSupervisor.async(supervisor, work, n)),
      TaskSupervisor.asyncStream(supervisor, range(5), work, { maxConcurrency: 2 }).toArray(),
    ].map(codeOf);
    await Task.async(() => TaskSupervisor.stop(supervisor));
    await Promise.all(ends);
    await simulation.settle();
    same((await stats()).processes, 1);
  },

  async "a pool keeps its limit through timeouts and aborts, and ends empty"(_, simulation) {
    const pool = await Pool.start({ limit: 2, queue: 3 });
    let running = 0;
    const work = (ms, self) => {
      ok(++running <= 2);
      self.onExit(() => running--);
      return self.sleep(ms);
    };
    const controller = new AbortController();
    const options = [{}, { timeout: 10 }, { signal: controller.signal }, {}, { signal: controller.signal }];
    const callers = options.map((own) =>
      Task.async(() =>
        Pool.run(pool, work, 10, own).then(
          () => "ok",
          (error) => error.code ?? error,
        ),
      ),
    );
    Task.start((_, self) => self.sleep(10).then(() => controller.abort("aborted")));
    const ends = await Task.awaitMany(callers);
    ok(
      ends[0] === "ok" && ends[3] === "ok" && ends.every((end) => ["ok", "timeout", "aborted"].includes(end)),
      String(ends),
    );
    await simulation.settle();
    const { usage, queued } = Pool.stats(pool);
    same([usage, queued, running], [0, 0, 0]);
  },

  async "every caller of a pool settles when it stops"(_, simulation) {
    const pool = await Pool.start({ limit: 1, queue: 3 });
    const callers = range(4).map(() =>
      Task.async(() => codeOf(Pool.run(pool, (_, self) => self.sleep(Infinity)))),
    );
    await Task.async(() => Pool.stop(pool));
    await Task.awaitMany(callers);
    await simulation.settle();
    same((await stats()).processes, 1);
  },

  async "a key has one server at a time, and loses nothing to idle stops, stops and crashes"(_, simulation) {
    journal = [];
    await KeyedSupervisor.start(Room, { stopAfterIdle: 4 });
    const room = keyed(Room, "lobby");
    const talk = async (who, self) => {
      for (const n of range(3)) {
        cast(room, "note", `${who}${n * 2}`);
        await call(room, "note", `${who}${n * 2 + 1}`);
        await self.sleep(4 + n);
      }
    };
    Task.start(() => cast(room, "crash"));
    Task.start((_, self) => self.sleep(1).then(() => codeOf(KeyedSupervisor.stopKey(Room, "lobby"))));
    await Task.awaitMany(["a", "b"].map((who) => Task.async(talk, who)));
    await simulation.advance(100);
    for (const who of "ab")
      same(
        journal.filter((note) => note[0] === who),
        range(6).map((n) => who + n),
      );
    ok(/^(init (\w\d )*terminate )+$/.test(`${journal.join(" ")} `), journal.join(" "));
  },

  async "a resource is closed before it is opened again, whichever of its processes is ended"(_, simulation) {
    const log = [];
    let inner;
    const life = {
      start(self) {
        inner = self.pid;
        log.push("open");
      },
      stop: () => Task.async((_, self) => self.sleep(1)).then(() => log.push("close")),
    };
    const supervisor = await Supervisor.start([resource(life, { id: "port", name: "port" })], {
      maxRestarts: 9,
    });
    for (const pid of [inner, whereis("port")]) Task.start(() => kill(pid));
    await simulation.advance(10);
    await Supervisor.stop(supervisor);
    ok(/^(open close )+$/.test(`${log.join(" ")} `), log.join(" "));
  },

  async "a stream and an iteration give each value once, after the messages that their tasks sent"(self) {
    const work = (n) => send(self.pid, n) ?? n;
    const values = Task.iterate(
      function* () {
        yield* range(6);
      },
      undefined,
      { window: 2 },
    );
    let count = 0;
    for await (const n of asyncStream(values, work, { maxConcurrency: 3 }).values())
      same([n, await self.receive({ match: (message) => message === n, timeout: 0 })], [count++, n]);
    same(count, 6);
  },

  async "a supervisor has restarted a child by the time it answers its starter, who saw the crash"() {
    const crashes = { init() {}, calls: { crash: (_, __, self) => self.exit("boom"), ping: () => "pong" } };
    const supervisor = await Supervisor.start([child(crashes, undefined, { name: "child" })]);
    same(await codeOf(call("child", "crash")), "exit");
    await Supervisor.countChildren(supervisor);
    same(await call("child", "ping"), "pong");
  },

  async "a read never misses a write that its process has waited for"(self, simulation) {
    const table = defineTable("written");

    Task.start(() => table.set("key", 1));
    await simulation.settle();
    await self.sleep(0);
    same(table.get("key"), 1);
  },

  async "processInfo sees a kill that its caller has sent"() {
    const { pid } = Task.async((_, self) => self.receive());
    const end = exited(pid);
    kill(pid);
    same([await processInfo(pid), await end], [undefined, "killed"]);
  },
};

it.each(Object.entries(SCENARIOS))("%s", async (_, scenario) => {
  await expect(explore(scenario, { runs }).catch((error) => error.message)).resolves.toBeUndefined();
});
