import { describe, expect, it } from "vitest";
import { start } from "../support/program.ts";

const application = (quirk = "") => start(process.execPath, ["test/programs/application.js", quirk]);
const ORDERLY = { code: 0, stdout: "booting\nready\nstopping second\nstopping first\nstopped\n", stderr: "" };

async function signalled(quirk, signal, cue = /ready/) {
  const app = application(quirk);
  await app.printed(cue);
  app.child.kill(signal);
  return app;
}

describe("runApplication", () => {
  it.each(["SIGTERM", "SIGINT"])("stops the tree in reverse on %s, and exits 0", async (signal) => {
    expect(await (await signalled("", signal)).result).toMatchObject(ORDERLY);
  });

  it("finishes a boot that a signal interrupts, and then stops", async () => {
    expect(await (await signalled("boots slowly", "SIGTERM", /booting/)).result).toMatchObject(ORDERLY);
  });

  it("exits even if a child left a timer behind", async () => {
    expect(await (await signalled("leaks a timer", "SIGTERM")).result).toMatchObject(ORDERLY);
  });

  it("takes a signal that a parent passes on for the one that it already has", async () => {
    expect(await (await signalled("hears an echo", "SIGTERM")).result).toMatchObject(ORDERLY);
  });

  it("is forced by a second signal", async () => {
    const app = await signalled("hangs", "SIGTERM");
    await app.printed(/stopping second/);
    app.child.kill("SIGINT");
    expect(await app.result).toMatchObject({
      signal: "SIGINT",
      stderr: expect.stringContaining("second signal"),
    });
  });

  it("is forced by shutdownTimeout, even with a thread in a native call", async () => {
    const { result } = await signalled("sticks in a native call", "SIGTERM");
    expect(await result).toMatchObject({
      signal: "SIGTERM",
      stderr: expect.stringContaining("shutdownTimeout of 100 ms"),
    });
  });

  it("exits 0 when a significant child finishes", async () => {
    expect(await application("finishes").result).toMatchObject({ code: 0, stderr: "" });
  });

  it.each([
    [
      "fails to boot",
      /^The application could not start. Child "inner" > "second" failed to start: Error: no credentials\n.*\n +at /,
    ],
    [
      "keeps crashing",
      /^The application gave up, as child "inner" > "second" kept failing: Error: disk full\n.*\n +at /,
    ],
  ])("prints which child and why, and exits 1, when it %s", async (quirk, report) => {
    const { code, stdout, stderr } = await application(quirk).result;
    expect([code, stderr]).toEqual([1, expect.stringMatching(report)]);
    expect(stdout).toContain("stopping first");
  });
});
