import {
  asyncStream,
  configure,
  defineTask,
  kill,
  run,
  send,
  sendAfter,
  sendEvery,
  shutdown,
  spawn,
  stats,
  Task,
  transfer,
} from "hornbeam";
import { describe, expect, it, vi } from "vitest";
import { thrownBy, useRuntime } from "../support/runtime.ts";
import { double, idle } from "./fixtures.js";

describe("bad input", () => {
  useRuntime();
  const plain = () => {};

  it.each([
    [() => spawn(42), "spawn: body must be a function or a process definition, but got 42"],
    [() => spawn(Promise.resolve(idle)), "but got a promise; await it first"],
    [() => spawn(idle, 1, { name: double }), 'but got [task definition "double"]'],
    [() => spawn(double), "start a task with Task.async"],
    [() => spawn(idle, 1, { placment: 0 }), 'unknown option "placment". Did you mean "placement"?'],
    [() => spawn(idle, 1, { placement: 2 }), "placement must be a scheduler from 0 to 1, but got 2"],
    [() => spawn(idle, 1, { placement: "cluster" }), "needs a cluster"],
    [() => spawn(plain, 1, { placement: 0 }), "defineTask(import.meta.url"],
    [
      () => spawn(idle, 1, { link: true }),
      "link must be the `self` of a process on this thread, but got true",
    ],
    [() => spawn(idle, 1, { mailbox: {} }), "mailbox.limit must be"],
    [() => spawn(idle, 1, { name: "" }), "name must be a non-empty string"],
    [() => send(undefined, 1), "send: to must be a pid or a registered name, but got undefined"],
    [() => kill("name"), "whereis gives the pid"],
    [() => sendAfter("name", 1, Number.NaN), "ms must be a number of milliseconds, 0 or more, but got NaN"],
    [() => sendEvery("name", 1, 0), "above 0"],
    [() => transfer(1, [Buffer.alloc(1)]), "list[0] must be an ArrayBuffer"],
    [() => defineTask("./here.js", "x", plain), "moduleUrl must be import.meta.url or __filename"],
    [() => Task.async(plain, 1, { placement: "dedicated" }), "plain code stays on the thread"],
    [() => asyncStream(5, plain), "inputs must be an array"],
    [() => asyncStream([], plain, { concurrency: 2 }), 'Did you mean "maxConcurrency"?'],
    [
      () => asyncStream([], plain, { maxConcurrency: 0 }),
      "maxConcurrency must be a whole number of at least 1",
    ],
    [() => asyncStream([], plain, { placement: 1 }), "plain code stays on the thread"],
    [
      () => asyncStream([], plain, { retry: { attempts: 2, backoff: { min: 5, max: 1 } } }),
      "retry.backoff must be",
    ],
    [() => configure({ schedulers: -1 }), "schedulers must be a whole number from 0 to 512, but got -1"],
    [() => configure({ preload: ["not-installed"] }), 'cannot find "not-installed"'],
    [() => configure({ killGrace: spawn(plain).length }), "already running"],
  ])("is refused at the call: %s", async (action, text) => {
    expect(thrownBy(action)).toMatchObject({
      code: "invalid_option",
      message: expect.stringContaining(text),
    });
    expect((await stats()).processes).toBe(0);
  });

  it("is refused by self", () =>
    run((self) => {
      expect(thrownBy(() => self.receive({ timeOut: 1 })).message).toContain('Did you mean "timeout"?');
      expect(thrownBy(() => self.sleep("1")).message).toContain('but got "1"');
      expect(thrownBy(() => self.register(self.pid)).message).toContain("not a pid");
      self.register("é".repeat(512));
      expect(thrownBy(() => self.register("é".repeat(513))).code).toBe("system_limit");
    }));

  it("past the process limit is refused, until there is room again", async () => {
    configure({ maxProcesses: 10 });
    const pids = Array.from({ length: 10 }, () => spawn(idle));
    expect(thrownBy(() => spawn(idle))).toMatchObject({
      code: "system_limit",
      message: expect.stringContaining("maxProcesses"),
    });
    kill(pids[0]);
    await vi.waitFor(() => spawn(idle), 20_000);
  });

  it("in HORNBEAM_SCHEDULERS is named", async () => {
    await run(plain);
    await shutdown();
    configure({});
    vi.stubEnv("HORNBEAM_SCHEDULERS", "many");
    expect(thrownBy(() => spawn(plain)).message).toContain("HORNBEAM_SCHEDULERS must be a whole number");
    vi.stubEnv("HORNBEAM_SCHEDULERS", "3");
    expect((await stats()).schedulers).toHaveLength(3);
    vi.unstubAllEnvs();
  });
});
