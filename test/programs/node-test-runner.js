import { equal, rejects } from "node:assert/strict";
import { test } from "node:test";
import { send, spawn } from "hornbeam";
import { explore, simulate } from "hornbeam/testing";

test("a day passes", async () => {
  equal(await simulate((self, simulation) => self.sleep(86_400_000).then(simulation.now)), 86_400_000);
});

test("a deadlock is reported", () =>
  rejects(
    simulate((self) => self.receive()),
    { code: "deadlock" },
  ));

test("a race is found", () =>
  rejects(
    explore(async (self) => {
      for (const n of [1, 2]) spawn(() => send(self.pid, n));
      equal(await self.receive(), 1);
    }),
    { code: "scenario_failed" },
  ));
