import { call, configure, exited, Server, send } from "hornbeam";
import { child, Supervisor } from "hornbeam/supervisor";
import { describe, expect, it } from "vitest";
import { inbox, onEveryLayout, rejectionOf, useRuntime } from "../support/runtime.ts";
import { Limited, limited, Room } from "./busy-fixtures.js";

const placement = 0;
const ask = (server, name, arg) => call(server, name, arg, { timeout: Infinity });
const stopped = { code: "exit", reason: { code: "compute_limit" } };

onEveryLayout("computeLimit", () => {
  it.each(["loop", "catches", "regex", "beforeAwait", "inScope"])(
    "stops a handler (%s), and only its server crashes",
    async (handler) => {
      const log = inbox();
      const [server, neighbour] = [
        await Server.start(Limited, log.pid, { placement }),
        await Server.start(Limited, undefined, { placement }),
      ];
      const calls = [
        ask(server, "add"),
        rejectionOf(ask(server, handler)),
        rejectionOf(ask(server, "add")),
        ask(neighbour, "add"),
      ];
      expect(await Promise.all(calls)).toMatchObject([1, stopped, stopped, 1]);
      expect([await log.next(), await ask(neighbour, "add"), await ask(neighbour, "store")]).toEqual([
        "compute_limit",
        2,
        undefined,
      ]);
    },
  );

  it("loses nothing that a looping handler sent, and leaves the thread fit to send more", async () => {
    const [server, neighbour, heard] = [
      await Server.start(Limited, undefined, { placement }),
      await Server.start(Room, undefined, { placement }),
      inbox(),
    ];
    expect(await rejectionOf(ask(server, "sends", heard.pid))).toMatchObject(stopped);
    await call(neighbour, "thread");
    send(heard.pid, "end");
    let count = 0;
    for (let message = await heard.next(); message !== "end"; message = await heard.next())
      if (message !== count++) break;
    expect([count > 0, heard.values]).toEqual([true, []]);
  });

  it("counts each handler by itself, and each step between pauses", async () => {
    const server = await Server.start(Limited, undefined, { placement });
    await Promise.all([
      ...Array.from({ length: 8 }, () => ask(server, "compute", 50)),
      ask(server, "pauses"),
    ]);
    const counts = await Promise.all(Array.from({ length: 500 }, () => ask(server, "add")));
    expect(counts).toEqual(Array.from({ length: 500 }, (_, n) => n + 1));
  });

  it("sends a large reply in its turn", async () => {
    const [server, order] = [await Server.start(Limited, undefined, { placement }), []];
    await Promise.all(
      [5000, 1].map(async (length) => order.push((await ask(server, "large", length)).length)),
    );
    expect(order).toEqual([5000, 1]);
  });

  it("covers init, and a supervisor restarts a server that it stops", async () => {
    expect(await rejectionOf(Server.start(Limited, "loop", { placement }))).toMatchObject({
      code: "start_failed",
      reason: { code: "compute_limit" },
    });
    const supervisor = await Supervisor.start([child(Limited, undefined, { name: "limited", placement })]);
    await ask("limited", "add");
    expect(await rejectionOf(ask("limited", "loop"))).toMatchObject(stopped);
    await Supervisor.whichChildren(supervisor);
    expect(await ask("limited", "add")).toBe(1);
  });

  it.each([0, -1, "5"])("refuses %j", async (computeLimit) => {
    expect(await rejectionOf(Server.start({ ...limited, computeLimit }, undefined))).toMatchObject({
      code: "invalid_option",
    });
  });
});

describe("computeLimit after an await", () => {
  useRuntime();

  it.each([0, "dedicated"])("falls back on replacing the thread (placed %s)", async (where) => {
    configure({ killGrace: 50 });
    const [server, neighbour] = [
      await Server.start(Limited, undefined, { placement: where }),
      await Server.start(Room, undefined, { placement }),
    ];
    const end = exited(neighbour);
    expect(await rejectionOf(ask(server, "afterAwait"))).toMatchObject(stopped);
    if (where === placement) expect(await end).toBe("scheduler_down");
    else expect(await call(neighbour, "thread")).toBeGreaterThan(0);
  });
});
