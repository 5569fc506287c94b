import { describe, expect, it } from "vitest";
import { temporaryFolder } from "../support/folder.ts";
import { startProgram } from "./support.ts";

describe.each(["main", "a scheduler"])("a stray error on %s", (thread) => {
  it.each(["execa", "write-file-atomic", "shimmer", "deleted", "listeners", "capture callback"])(
    "ends only its process, whatever is done to process.emit: %s",
    async (library) => {
      const { result } = startProgram("stray-errors", library, thread, temporaryFolder());
      expect(await result).toMatchObject({ code: 0, stdout: "thrown,rejected\n" });
    },
  );
});

it("a crash report through pino has one pid, the operating system's", async () => {
  const { child, result } = startProgram("pino-reports");
  const { stdout } = await result;
  expect(stdout.match(/"pid":/g)).toHaveLength(1);
  expect(JSON.parse(stdout)).toMatchObject({
    pid: child.pid,
    process: expect.stringMatching(/^<.*>$/),
    err: { type: "SyntaxError" },
  });
});
