import { describe, expect, it } from "vitest";
import { runProgram, start } from "../support/program.ts";

// It only waits, so the other tests run meanwhile.
const idling = start(process.execPath, ["test/programs/idle-task-thread.js"], { timeout: 120_000 }).result;

describe("a thread with an addon's async call under way", () => {
  it.each([
    ["awaiting", "dedicated"],
    ...["spinning", "shutdown"].flatMap((way) =>
      ["auto", "0", "dedicated"].map((placement) => [way, placement]),
    ),
  ])("is ended without aborting the program (%s, placed %s)", async (way, placement) => {
    expect(await runProgram("addon-calls.js", way, placement)).toEqual({
      code: 0,
      signal: null,
      stdout: way === "shutdown" ? "stopped\n" : "killed\nstopped\n",
      stderr: "",
    });
  });
});

it("a task thread is released after a minute idle", { timeout: 130_000 }, async () => {
  const { code, stdout } = await idling;
  expect([code, JSON.parse(stdout)]).toEqual([
    0,
    { scheduler: "task", reason: "idle", afterAMinute: true, taskThreads: [], next: "ran" },
  ]);
});
