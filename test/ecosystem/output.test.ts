import { once } from "node:events";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { temporaryFolder } from "../support/folder.ts";
import { ROOT, start } from "../support/program.ts";
import { startProgram } from "./support.ts";

/** Runs a program into a real pipe, whose reader begins only once the program has written to standard error. */
async function withStalledReader(...args) {
  const script = '"$@" </dev/null | (read go <&3; cat)';
  const command = [process.execPath, "test/ecosystem/programs/output.js", ...args.map(String)];
  const { child, result } = start("sh", ["-c", `exec 3<&0; ${script}`, "sh", ...command]);
  await once(child.stderr, "data");
  child.stdin.end("go\n");
  return result;
}

/** How many lines each thread printed. Throws if one is torn or out of order. */
function countLines(stdout) {
  const counts = {};
  for (const { who, line } of stdout
    .trimEnd()
    .split("\n")
    .map((text) => JSON.parse(text))) {
    if (line !== (counts[who] ?? 0)) throw new Error(`Line ${line} of ${who} is out of order`);
    counts[who] = line + 1;
  }
  return counts;
}

describe("the output of threads", () => {
  it.each([200, 20_000])(
    "is whole, and a stalled reader holds up no thread: %i characters a line",
    async (width) => {
      const { stdout, stderr } = await withStalledReader("console", width);
      expect([countLines(stdout), stderr]).toEqual([
        { main: 300, 0: 300, auto: 300, dedicated: 300 },
        "printed\n",
      ]);
    },
  );

  it.each([200, 20_000])(
    "reaches a stalled reader though the program exits: %i characters a line",
    async (width) => {
      expect(countLines((await withStalledReader("exits", width)).stdout)).toEqual({ 0: 300 });
    },
  );

  it.each([
    ["exits, with a wrapper and a long line of its own", { 0: 300, 1: 1, main: 1 }],
    ["is ended by a signal after shutdown", { 0: 300 }],
  ])("reaches a stalled reader though the program %s", async (name, counts) => {
    expect(countLines((await withStalledReader(name, 1000)).stdout)).toEqual(counts);
  });

  it("does not keep the main thread from timing out a task that prints for ever", async () => {
    const { stdout, stderr } = await startProgram("output", "prints for ever").result;
    expect([Object.keys(countLines(stdout)), stderr]).toEqual([["0"], "timeout"]);
  });

  it("is whole and in order when both streams are one pipe", async () => {
    const script = `"$0" test/ecosystem/programs/output.js "uses both streams" 2>&1 | dd bs=100 2>/dev/null`;
    expect(countLines((await start("sh", ["-c", script, process.execPath]).result).stdout)).toEqual({
      0: 300,
    });
  });

  it("makes a thread wait once the buffer is full, and loses nothing", async () => {
    const { stdout, stderr } = await withStalledReader("floods");
    expect([countLines(stdout), stderr]).toEqual([{ 0: 1500 }, "waiting\n"]);
  });

  it("is not cut into by a logger on the main thread that writes each line to the descriptor itself", async () => {
    const script = `"$0" test/ecosystem/programs/output.js pino | dd bs=100 2>/dev/null`;
    const { stdout } = await start("sh", ["-c", script, process.execPath]).result;
    expect(countLines(stdout)).toEqual({ main: 2000, 0: 2000, 1: 2000 });
  });

  const countdown = Array.from({ length: 301 }, (_, index) => `${300 - index}\n`).join("");

  it("keeps its order in a pipe", async () => {
    expect((await startProgram("output", "order").result).stdout).toBe(countdown);
  });

  it("keeps its order in a file", async () => {
    const file = join(temporaryFolder(), "log");
    await start("sh", ["-c", `"$0" test/ecosystem/programs/output.js order >"$1"`, process.execPath, file])
      .result;
    expect(readFileSync(file, "utf8")).toBe(countdown);
  });

  it("does not crash the program when its reader has gone", async () => {
    const { child, result } = startProgram("output", "outlives its reader");
    child.stdout.destroy();
    expect(await result).toMatchObject({ code: 0, stderr: "printed\n" });
  });

  it.each([["--instances", "1"], []])("reaches pm2's logs, in cluster and fork mode: %s", async (...mode) => {
    const home = temporaryFolder();
    const [out, error] = ["out", "error"].map((name) => join(home, name));
    // With this file and these variables, pm2 does not look for a newer version of itself.
    writeFileSync(join(home, "touch"), "1");
    const env = {
      PM2_HOME: home,
      PM2_DISCRETE_MODE: "true",
      PM2_DISABLE_VERSION_CHECK: "true",
      PM2_NO_INTERACTION: "true",
    };
    const flags = [
      "--no-daemon",
      "--no-autorestart",
      "--merge-logs",
      "--output",
      out,
      "--error",
      error,
      ...mode,
    ];
    const args = [
      join(ROOT, "test/node_modules/pm2/bin/pm2"),
      "start",
      "test/ecosystem/programs/under-pm2.js",
      ...flags,
    ];
    const pm2 = start(process.execPath, args, { env });
    onTestFinished(() => pm2.child.kill("SIGINT") && pm2.result.then(() => {}));
    const read = (file) => (existsSync(file) ? readFileSync(file, "utf8") : "");
    const lines = (make) => [0, "auto", "dedicated"].map(make).join("");
    await vi.waitFor(() => {
      expect(read(out)).toBe(
        `${lines((who) => `console on ${who}\n{"level":30,"msg":"pino on ${who}"}\n`)}finished\n`,
      );
      expect(read(error)).toBe(lines((who) => `error on ${who}\n`));
    }, 30_000);
  });
});

it.each([
  ["natural", 0],
  ["natural", "dedicated"],
  ["shutdown", 0],
  ["shutdown", "dedicated"],
  ["signal", "auto"],
  ["exit", 0],
  ["recycled", "auto"],
  ["idle", "dedicated"],
])(
  "a thread's exit hooks run once, and pino loses nothing: ending %s, placement %s",
  async (ending, placement) => {
    const folder = temporaryFolder();
    const code = ending === "exit" ? 3 : 0;
    expect(await startProgram("flushes", ending, placement, folder).result).toMatchObject({
      code,
      stdout: "last words\n",
      stderr: "",
    });
    const linesOf = (name) => readFileSync(join(folder, name), "utf8").trimEnd().split("\n");
    expect([linesOf("transport").length, linesOf("async").length, linesOf("hook")]).toEqual([
      500,
      500,
      [`${code}`],
    ]);
  },
);
