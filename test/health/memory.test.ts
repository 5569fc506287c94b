import { describe, expect, it } from "vitest";
import { start } from "../support/program.ts";

const PROGRAM = "test/programs/leak-under-memory-check.js";

describe("checks.memory warns, and then fails, before a leak ends", () => {
  it.each([
    ["main", [PROGRAM, "main"], { NODE_OPTIONS: "--max_old_space_size=192" }],
    ["scheduler 0", ["--max-old-space-size=192", PROGRAM, "scheduler"]],
    ["a task thread", [PROGRAM, "auto", "128"]],
    ["a dedicated thread", [PROGRAM, "dedicated", "128"]],
  ])("%s, with %j", async (thread, args, env = {}) => {
    expect(await start(process.execPath, args, { env }).result).toMatchObject({
      code: 0,
      stdout: `ok,minor,outage ${thread}\n`,
    });
  });
});
