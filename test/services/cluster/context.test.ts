import { asyncStream, call, Server, Task } from "hornbeam";
import { describe, expect, it } from "vitest";
import { readsRequest, remembers, request } from "../../runtime/context-fixtures.js";
import { useRuntime } from "../../support/runtime.ts";
import { clusterOf, on } from "./support.ts";

describe("a defined context", () => {
  useRuntime();

  it("follows tasks, streams, starts and calls to another node", async () => {
    await clusterOf(["b"]);
    const user = { name: "ada", since: new Date(0) };
    const server = await request.run("starter", () => Server.start(remembers, undefined, on("b")));
    const everyWay = () =>
      Promise.all([
        Task.async(readsRequest, undefined, on("b")),
        asyncStream([1], readsRequest, on("b"))
          .toArray()
          .then(([{ value }]) => value),
        call(server, "later"),
      ]);
    expect(await request.run(user, everyWay)).toEqual([user, user, user]);
    expect(await everyWay()).toEqual([undefined, undefined, undefined]);
    expect(await call(server, "atInit")).toBe("starter");
  });
});
