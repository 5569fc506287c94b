import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, it } from "vitest";
import { start } from "./support/program.ts";

const folder = mkdtempSync(join(tmpdir(), "hornbeam-bench-"));
afterAll(() => rmSync(folder, { recursive: true }));

const bench = (args, options) => start(process.execPath, ["benchmarks/run.js", ...args], options).result;

describe("the benchmark tool", () => {
  it("shows progress, and gives a table, JSON and a chart for each count of schedulers", async () => {
    const [json, svg] = [join(folder, "figures.json"), join(folder, "chart.svg")];
    const result = await bench(["start-up", "--schedulers", "1,2", "--json", json, "--svg", svg]);
    expect(result.code).toBe(0);
    expect(result.stderr).toMatch(/^\[4\/4\] start-up: piscina, Node \d+, 2 schedulers$/m);
    expect(result.stdout).toMatch(/^\| +\| piscina +(\| \S+ ms \(\S+–\S+\) \*\*\S+×\*\* +){2}\|$/m);

    const { Hornbeam, piscina } = JSON.parse(readFileSync(json, "utf8")).results[0].contenders;
    expect(Hornbeam.map(({ figures }) => figures.length)).toEqual([5, 5]);
    expect(piscina[1].advantage).toBeCloseTo(piscina[1].median / Hornbeam[1].median);
    expect(readFileSync(svg, "utf8")).toContain("start-up against piscina");
  });

  it("reports a peer that is not installed as skipped", async () => {
    const { code, stdout } = await bench(["restart", "--peers", "beam"], { env: { PATH: folder } });
    expect([code, stdout]).toEqual([0, expect.stringContaining("skipped: elixir is not installed")]);
  });

  it.each([
    [["rung"], 'Unknown workload "rung"'],
    [["--peers", "akka"], 'Unknown peer "akka"'],
    [["--schedulers", "0"], "--schedulers takes whole numbers"],
    [["--json", join(folder, "missing/figures.json")], "its folder is missing"],
  ])("refuses %j before it measures anything", async (args, message) => {
    expect(await bench(args)).toMatchObject({
      code: 2,
      stdout: "",
      stderr: expect.stringContaining(message),
    });
  });
});
