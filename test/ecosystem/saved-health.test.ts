import { execFileSync } from "node:child_process";
import { copyFileSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { temporaryFolder } from "../support/folder.ts";
import { ROOT, start } from "../support/program.ts";

const TODAY = join(import.meta.dirname, "programs/saves-health.js");

/** The same program, beside an installed copy of the first release. */
function released() {
  const folder = temporaryFolder(join(ROOT, "test"));
  const installed = join(folder, "node_modules/hornbeam");
  mkdirSync(installed, { recursive: true });
  execFileSync("tar", ["xzf", join(ROOT, "test/release/0.1.0/build.tar.gz"), "-C", installed]);
  writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
  copyFileSync(TODAY, join(folder, "main.js"));
  return join(folder, "main.js");
}

async function snapshotOf(program, ...saved) {
  const args = saved.map((snapshot) => JSON.stringify(snapshot));
  const { code, stdout, stderr } = await start(process.execPath, [program, ...args]).result;
  expect(code, stderr).toBe(0);
  return JSON.parse(stdout);
}

const eachCheck = ({ checks }, change) =>
  Object.fromEntries(Object.entries(checks).map(([name, state]) => [name, change(state)]));

describe("a saved health snapshot", () => {
  it("of the first release opens whole", async () => {
    const saved = await snapshotOf(released());
    expect(saved).not.toHaveProperty("formatVersion");
    expect(saved.checks).toMatchObject({ failing: { failures: 2 }, "parts/b/c": { message: "down" } });
    expect(await snapshotOf(TODAY, saved)).toEqual({
      formatVersion: 1,
      status: saved.status,
      checks: eachCheck(saved, (state) => ({ ...state, runs: 0 })),
    });
  });

  it("of today gives the first release all that one of its own does", async () => {
    const release = released();
    const [ours, theirs] = await Promise.all([snapshotOf(TODAY), snapshotOf(release)]);
    const [fromOurs, fromTheirs] = await Promise.all([
      snapshotOf(release, ours),
      snapshotOf(release, theirs),
    ]);
    expect(ours.formatVersion).toBe(1);
    expect(fromOurs).toEqual(fromTheirs);
    expect(fromOurs.checks.fine).toMatchObject({ status: "ok", data: { rows: 1 } });
  });
});
