import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { temporaryFolder } from "../support/folder.ts";
import { ROOT, start } from "../support/program.ts";
import { startProgram } from "./support.ts";

describe.concurrent("a handle that is left open on another thread", () => {
  it.for([
    [
      "on import",
      /^The program is kept running only by what importing \S+\/opens-on-import\.js left open .*\(Timeout\).*shutdown\(\)/,
    ],
    [
      "on first use",
      /^The program is kept running only by what code of \S+\/leftovers\.js left open .*\(TCP\w+\).*shutdown\(\)/,
    ],
    ["by a process", /^$/],
    ["while main works", /^$/],
  ])("is named if nothing else keeps the program running: opened %s", async ([name, warning], { expect }) => {
    expect(await startProgram("leftovers", name).result).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(warning),
    });
  });
});

/** Runs `main.mjs` of these files, from a folder in which "hornbeam" can be found. */
async function runFiles(files, ...args) {
  const folder = temporaryFolder(join(ROOT, "test"));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  return start(process.execPath, [join(folder, "main.mjs"), ...args]).result;
}

it("process.env is the same on every thread, whichever changes it", async () => {
  const code = `import { defineTask, main, Task } from "hornbeam";
    const appends = defineTask(import.meta.url, "appends", (word) => void (process.env.WORDS += word));
    main(async () => {
      for (const word of ["ignored", "+"]) {
        process.env.WORDS = "main";
        for (const placement of [0, "auto", "dedicated"]) await Task.async(appends, word + placement, { placement });
      }
      console.log(process.env.WORDS);
    });`;
  expect(await runFiles({ "main.mjs": code })).toMatchObject({ code: 0, stdout: "main+0+auto+dedicated\n" });
});

describe("a module that failed to load on a thread", () => {
  const fails = `if (process.env.DATABASE === "down") throw new Error("no database");`;
  const counts = "globalThis.loads = (globalThis.loads ?? 0) + 1;";
  const main = `import { configure, main, Task } from "hornbeam";
    configure({ schedulers: 1, logger: false, preload: process.argv[3] ? [new URL(process.argv[3], import.meta.url).href] : [] });
    const { work } = await import("./work.mjs");
    main(async (self) => {
      const attempt = () => Task.attempt(work, undefined, { placement: process.argv[2] === "0" ? 0 : process.argv[2] });
      process.env.DATABASE = "down";
      for (const pause of [0, 300]) console.log(await self.sleep(pause).then(attempt).then(({ reason }) => reason.cause.message));
      process.env.DATABASE = "up";
      let outcome = await attempt();
      while (!outcome.ok) outcome = await self.sleep(50).then(attempt);
      console.log("loads of the healthy module: " + outcome.value);
    });`;
  const work = (top) => `import { defineTask } from "hornbeam"; import "./healthy.mjs"; ${top}
    export const work = defineTask(import.meta.url, "work", () => globalThis.loads);`;
  const files = {
    "main.mjs": main,
    "healthy.mjs": counts,
    "a.mjs": 'import "./healthy.mjs"; import "./b.mjs";',
    "b.mjs": `await null; ${fails}`,
    "c.cjs": `${fails} exports.isReady = true;`,
    "needs-c.mjs": 'import c from "./c.cjs"; if (!c.isReady) process.exit(1);',
    "cycle.mjs": 'import "./work.mjs"; import "./b.mjs";',
  };

  it.each([
    ["itself", "0", work(fails)],
    ["itself", "auto", work(fails)],
    ["itself", "dedicated", work(fails)],
    ["a module two below it", "0", work('import "./a.mjs";')],
    ["a CommonJS module", "0", work('import "./c.cjs"; import "./needs-c.mjs";')],
    ["a module in a cycle", "0", work('import "./cycle.mjs";')],
    ["a preloaded module", "0", work(""), "./a.mjs"],
  ])("is tried again, if what failed was %s: placement %s", async (_, placement, code, preload = "") => {
    expect(await runFiles({ ...files, "work.mjs": code }, placement, preload)).toMatchObject({
      code: 0,
      stdout: "no database\nno database\nloads of the healthy module: 1\n",
    });
  });
});
