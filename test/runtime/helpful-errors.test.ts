import { call, run, Server, send, spawn, Task } from "hornbeam";
import { child } from "hornbeam/supervisor";
import { expect, it, vi } from "vitest";
import { inbox, logs, onEveryLayout, rejectionOf, thrownBy } from "../support/runtime.ts";
import { double, echo } from "./fixtures.js";
import { Counter } from "./server-fixtures.js";

onEveryLayout("the stack of a failed wait", () => {
  async function checkout(wait) {
    return await wait();
  }
  async function handleRequest(wait) {
    return await checkout(wait);
  }

  it.each([
    ["timeout", (server) => call(server, "hang", undefined, { timeout: 1 })],
    ["exit", (server) => call(server, "crash")],
    ["noproc", () => call("nobody", "add", 1)],
    ["noproc", (server) => Server.stop(server).then(() => call(server, "add", 1))],
    ["start_failed", () => Server.start(Counter, { init: "throw" })],
    ["timeout", () => Task.async((_, self) => self.receive()).await(1)],
    ["exit", () => Task.async((_, self) => self.exit("gone")).await(Infinity)],
  ])("shows the code that waited: %s", async (code, wait) => {
    const server = await Server.start(Counter, {}, { placement: 0 });
    const error = await rejectionOf(handleRequest(() => wait(server)));
    expect(error.code).toBe(code);
    expect(error.stack).toMatch(/^HornbeamError: .*\n[\s\S]*checkout.*\n.*handleRequest/);
  });
});

onEveryLayout("a definition", () => {
  it("says how to start it if it is called", () => {
    expect(thrownBy(() => [1].map(double)).message).toMatch(/"double" is a task definition.*Task\.async/);
    expect(thrownBy(() => echo()).message).toMatch(/process definition.*spawn\(/);
    expect(thrownBy(() => Counter()).message).toMatch(/server definition.*Server\.start/);
  });

  it("is refused where only a function will do, and is still sent as itself", async () => {
    expect(thrownBy(() => run(echo)).code).toBe("invalid_option");
    const told = inbox();
    send(told.pid, { double });
    expect((await told.next()).double).toBe(double);
  });
});

onEveryLayout("options in the place of the argument", () => {
  it("are warned about once, with the fix, if the code takes no argument", async () => {
    const spec = { init: () => ({}) };
    child(spec, { name: "cart" });
    child(spec, { name: "cart" });
    await Server.start({ init(_arg) {} }, { name: "cart" });
    spawn(async (self) => self.pid, { name: "cart" });
    await Task.async(() => 1, { placement: "local" });
    expect(logs.map(({ message }) => message.replace(/ was given.*argument: /, " "))).toEqual([
      "child: { name } child(…, undefined, { name })",
      "Server.start: { name } Server.start(…, undefined, { name })",
      "spawn: { name } spawn(…, undefined, { name })",
      "Task.async: { placement } Task.async(…, undefined, { placement })",
    ]);
  });

  it("are taken as the argument by code that has one", () => {
    for (const init of [({ name }) => ({ name }), (arg) => arg, (arg = {}) => arg, (...args) => args])
      child({ init }, { name: "cart" });
    child((_self, arg) => arg, { name: "cart" });
    child({ init: () => ({}) }, { name: "cart", size: 1 });
    child({ init: () => ({}) }, { name: "cart" }, {});
    expect(logs).toEqual([]);
  });

  it("are looked for without listing the keys of an argument that has none of them", async () => {
    const ownKeys = vi.fn(Reflect.ownKeys);
    expect(await Task.async(({ rows }) => rows, new Proxy({ rows: 3 }, { ownKeys }))).toBe(3);
    expect(ownKeys).not.toHaveBeenCalled();
  });
});
