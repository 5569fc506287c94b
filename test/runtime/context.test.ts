import {
  asyncStream,
  call,
  cast,
  defineContext,
  detached,
  exited,
  kill,
  onEvent,
  run,
  Server,
  send,
  spawn,
  Task,
} from "hornbeam";
import { httpServer, listeningPort } from "hornbeam/health";
import { child, DynamicSupervisor, Pool, Supervisor, TaskSupervisor } from "hornbeam/supervisor";
import { expect, it } from "vitest";
import { get } from "../support/http.ts";
import { start } from "../support/program.ts";
import { channel, inbox, listen, onEveryLayout, rejectionOf, thrownBy } from "../support/runtime.ts";
import {
  asksAnother,
  countsInRequest,
  entersLocal,
  local,
  readsLocal,
  readsRequest,
  remembers,
  reportsRequest,
  request,
} from "./context-fixtures.js";

const PLACEMENTS = ["local", "auto", 0, "dedicated"];

const valuesOf = async (stream) => (await stream.toArray()).map(({ value }) => value);

onEveryLayout("an application's own AsyncLocalStorage", () => {
  it.each(PLACEMENTS)("does not pass from one task to a later one: placement %s", async (placement) => {
    await Task.async(entersLocal, "alice", { placement });
    await asyncStream(["bob"], entersLocal, { placement }).toArray();
    expect(await Task.async(readsLocal, undefined, { placement })).toBeUndefined();
    expect(await valuesOf(asyncStream([1], readsLocal, { placement }))).toEqual([undefined]);
  });

  it("does not pass from a listener or a cleanup to a later process", async () => {
    const stop = onEvent("process.spawn", () => local.enterWith("listener"));
    const pid = spawn((self) => {
      self.onExit(() => local.enterWith("cleanup"));
      return self.receive();
    });
    await Task.async(readsLocal, undefined, { placement: "local" });
    kill(pid);
    await exited(pid);
    stop();
    expect(await Task.async(readsLocal, undefined, { placement: "local" })).toBeUndefined();
  });

  it("does not pass from one input of a stream to the next", async () => {
    const swap = (value) => {
      const before = local.getStore();
      local.enterWith(value);
      return before;
    };
    const stream = local.run("caller", () => asyncStream([1, 2, 3], swap, { maxConcurrency: 1 }));
    expect(await valuesOf(stream)).toEqual(["caller", "caller", "caller"]);
  });

  it.each(["local", 0])("does not pass from one call to the next: placement %s", async (placement) => {
    const plain = await Server.start(
      { init: () => local.enterWith("from init"), calls: { read: () => local.getStore() } },
      undefined,
    );
    expect(await call(plain, "read")).toBe("from init");
    const server = await Server.start(remembers, undefined, { placement });
    const seen = await Promise.all(["alice", "bob", "eve"].map((user) => call(server, "swapLocal", user)));
    expect(seen).toEqual([undefined, undefined, undefined]);
  });

  it("follows a plain function, by reference, into every kind of task", async () => {
    await Pool.start({ name: "pool", limit: 1, queue: 10 });
    const supervisor = await TaskSupervisor.start();
    const read = async (_, self) => {
      await self.yield();
      return local.getStore();
    };
    const everyWay = () =>
      Promise.all([
        Task.async(read),
        Task.attempt(read, undefined).then(({ value }) => value),
        valuesOf(asyncStream([1], read)).then(([value]) => value),
        Pool.run("pool", read, undefined),
        TaskSupervisor.async(supervisor, read, undefined),
        run((self) => read(undefined, self)),
      ]);
    const stores = [
      { id: 1, log() {} },
      { id: 2, log() {} },
    ];
    const seen = await Promise.all(stores.map((store) => local.run(store, everyWay)));
    expect(seen.map((values, index) => values.filter((value) => value === stores[index]).length)).toEqual([
      6, 6,
    ]);
  });

  it("is not kept by a process or a server, nor seen by a definition", async () => {
    const seen = channel();
    await local.run("starter", async () => {
      spawn(() => seen.put(local.getStore()));
      await Server.start({ init: () => seen.put(local.getStore()) }, undefined);
      seen.put(await Task.async(readsLocal, undefined, { placement: "local" }));
    });
    expect(await seen.take(3)).toEqual([undefined, undefined, undefined]);
  });
});

it("a store that was entered when Hornbeam was first imported stays out of its processes", async () => {
  const code = `const { AsyncLocalStorage } = require("node:async_hooks");
    const store = new AsyncLocalStorage();
    store.run("first request", () => require("hornbeam")).spawn(() => console.log(store.getStore() ?? "none"));`;
  expect(await start(process.execPath, ["--eval", code]).result).toMatchObject({ code: 0, stdout: "none\n" });
});

onEveryLayout("a defined context", () => {
  const user = { name: "ada" };

  it("is one store for each name", () => {
    expect(defineContext("request")).toBe(request);
    expect(defineContext("other")).not.toBe(request);
    expect(thrownBy(() => defineContext("")).code).toBe("invalid_option");
  });

  it.each(PLACEMENTS)("follows tasks, streams and pool runs as a copy: placement %s", async (placement) => {
    await Pool.start({ name: "pool", limit: 1, queue: 10, placement });
    const supervisor = await TaskSupervisor.start();
    const everyWay = () =>
      Promise.all([
        Task.async(readsRequest, undefined, { placement }),
        Task.async(asksAnother, placement, { placement: 1 }),
        valuesOf(asyncStream([1], readsRequest, { placement })).then(([value]) => value),
        Pool.run("pool", readsRequest, undefined),
        TaskSupervisor.async(supervisor, readsRequest, undefined, { placement }),
      ]);
    const [first, second, none] = await Promise.all([
      request.run(user, everyWay),
      request.run("bob", everyWay),
      everyWay(),
    ]);
    expect([first, second, none]).toEqual([user, "bob", undefined].map((value) => Array(5).fill(value)));
    expect(first).not.toContain(user);
  });

  it("gives each input of a stream its own copy, as it was when the stream was made", async () => {
    const value = { count: 0 };
    const stream = request.run(value, () => asyncStream([1, 2, 3], countsInRequest, { maxConcurrency: 1 }));
    value.count = 100;
    expect(await valuesOf(stream)).toEqual([1, 1, 1]);
  });

  it.each(["local", 0])(
    "follows init, calls and casts, and nothing else of a server's: placement %s",
    async (placement) => {
      const told = inbox();
      const server = await request.run("starter", () => Server.start(remembers, told.pid, { placement }));
      const other = await Server.start(remembers, undefined, { placement: 1 });
      const calls = () =>
        Promise.all([call(server, "now"), call(server, "later"), call(server, "forward", other)]);
      expect(await Promise.all([request.run(user, calls), calls()])).toEqual([
        Array(3).fill(user),
        Array(3).fill(undefined),
      ]);
      expect(await call(server, "atInit")).toBe("starter");
      request.run(user, () => {
        cast(server, "tell");
        send(server, "a message");
      });
      await Server.stop(server);
      expect(await told.take(3)).toEqual([
        ["cast", user],
        ["info", undefined],
        ["terminate", undefined],
      ]);
    },
  );

  it("reaches a supervised child's first init, but not its restart or a process", async () => {
    const supervisor = await request.run("supervisor's starter", () => DynamicSupervisor.start());
    const spec = child(remembers, undefined, { name: "child" });
    const pid = await request.run(user, () => DynamicSupervisor.startChild(supervisor, spec));
    expect(await call(pid, "atInit")).toEqual(user);
    using starts = listen("supervisor.child.init.stop");
    kill(pid);
    await starts.next();
    expect(await call("child", "atInit")).toBeUndefined();
    const told = inbox();
    request.run(user, () => spawn(reportsRequest, told.pid));
    expect(await told.next()).toEqual([undefined, undefined]);
  });

  it("is not kept by a listener that was started under it, nor by what is detached", async () => {
    const handler = (_, response) => response.end(request.getStore() ?? "none");
    await request.run("starter", () =>
      Supervisor.start([httpServer(handler, { name: "web", port: 0, host: "127.0.0.1" })]),
    );
    expect(await get(`http://127.0.0.1:${await listeningPort("web")}`)).toEqual([200, "none"]);
    const read = () => request.getStore();
    expect(request.run(user, () => [detached(read), read()])).toEqual([undefined, user]);
  });

  it("need not be copyable for what it does not follow", async () => {
    const server = await Server.start(remembers, undefined);
    await Pool.start({ name: "pool", limit: 1, queue: 1 });
    const queued = () =>
      Promise.all([1, 2].map((n) => Pool.run("pool", () => n, undefined)).concat(Server.stop(server)));
    expect(await request.run({ log() {} }, queued)).toEqual([1, 2, undefined]);
  });

  it("refuses a value that cannot be copied at the call, and holds no slot of a pool for it", async () => {
    const server = await Server.start(remembers, undefined);
    await Pool.start({ name: "pool", limit: 1 });
    const errors = await request.run({ log() {} }, async () => [
      thrownBy(() => Task.async(readsRequest)),
      thrownBy(() => cast(server, "tell")),
      await rejectionOf(call(server, "now")),
      await rejectionOf(Server.start(remembers, undefined)),
      await rejectionOf(Pool.run("pool", readsRequest, undefined)),
      await rejectionOf(Pool.run("pool", readsRequest, undefined, { signal: new AbortController().signal })),
    ]);
    for (const error of errors)
      expect(error).toMatchObject({
        code: "not_copyable",
        message: expect.stringContaining('context("request").log'),
      });
    expect(Pool.stats("pool").usage).toBe(0);
  });
});
