import { describe, expect, it } from "vitest";
import { runProgram, start } from "../support/program.ts";

const ending = (name) => runProgram("endings.js", name);

describe("a program", () => {
  it.each(["idle", "timer for the dead", "shuts down from a scheduler"])(
    "ends by itself, and runs the code after main only once: %s",
    async (name) => expect(await ending(name)).toMatchObject({ code: 0, stdout: "after main\n", stderr: "" }),
  );

  it("stays alive while any thread has a timer or I/O pending", async () => {
    expect(await ending("relay")).toMatchObject({ code: 0, stdout: "after main\nlast hop\n", stderr: "" });
  });

  it("stays alive for work that an unreferenced timer started on an idle thread", async () => {
    expect(await ending("wakes late")).toMatchObject({ code: 0, stdout: "after main\nfinished\n" });
  });

  it.each(["prints", "prints and shuts down", "prints and exits", "prints and spins"])(
    "loses no line that a thread printed: %s",
    async (name) => {
      const { code, stdout } = await ending(name);
      expect([code, stdout.match(/^\d+$/gm).length]).toEqual([0, 2000]);
    },
  );

  it("exits 1 with a report when main fails", async () => {
    const { code, stderr } = await ending("fails");
    expect(code).toBe(1);
    expect(stderr).toMatch(
      /^\[hornbeam\] Process "main" <.*> crashed: Error: main failed\n {4}Error: main failed\n +at /,
    );
  });

  it.each(["leaves a timer", "detached", "floats a rejection"])(
    "crashes as Node would on an error that no process owns: %s",
    async (name) => {
      const { code, stderr } = await ending(name);
      expect(code).toBe(1);
      expect(stderr).toMatch(/nobody's[\s\S]*Node\.js v/);
    },
  );

  it("can be given with --eval", async () => {
    const code = `import { Task } from "hornbeam"; import { double } from "./test/runtime/fixtures.js";
      console.log(String(await Task.async(double, 1) + await Task.async(double, 2, { placement: "dedicated" })));`;
    expect(await start(process.execPath, ["--input-type=module", "--eval", code]).result).toMatchObject({
      code: 0,
      stdout: "6\n",
    });
  });
});
