import { writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { describe, expect, it } from "vitest";
import { temporaryFolder } from "../support/folder.ts";
import { listen } from "../support/http.ts";
import { ROOT, startTypeScript } from "../support/program.ts";
import { snippets } from "../support/snippets.ts";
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

it("the production page's recipe gives Sentry a crash on another thread, with its stack", async () => {
  const bodies = [];
  const port = await listen(
    createServer(async (request, response) => {
      bodies.push(await text(request));
      response.end("{}");
    }),
  );
  const file = join(temporaryFolder(join(ROOT, "test")), "recipe.mts");
  writeFileSync(file, snippets().find(({ code }) => code.includes("Sentry.init")).code);
  const env = { SENTRY_DSN: `http://key@127.0.0.1:${port}/1` };
  expect(await startTypeScript(file, [], { env }).result).toMatchObject({ code: 0 });
  const events = bodies
    .flatMap((body) => body.trim().split("\n"))
    .map((line) => JSON.parse(line))
    .filter(({ exception }) => exception);
  expect(events).toMatchObject([
    { tags: { process: "billing" }, exception: { values: [{ type: "RangeError", value: "card declined" }] } },
  ]);
  expect(events[0].exception.values[0].stacktrace.frames.at(-1).function).toMatch(/charge/);
});
