import { describe, expect, it } from "vitest";
import { start } from "../support/program.ts";

const node = (...args) => start(process.execPath, args, { timeout: 170_000 }).result;

describe("in brief", { timeout: 180_000 }, () => {
  it("chaos leaves nothing unsettled, out of order or behind", async () => {
    expect(await node("test/endurance/chaos.js", "25")).toMatchObject({
      code: 0,
      stdout: "25 seeds passed\n",
      stderr: "",
    });
  });

  it("a soak keeps memory flat", async () => {
    expect(
      await node("--expose-gc", "--max-semi-space-size=4", "test/endurance/soak.js", "20"),
    ).toMatchObject({ code: 0, stderr: "" });
  });
});
