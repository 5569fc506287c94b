// Runs workloads beside their peers, and reports the ratios. See docs/performance.md.
import { writeFileSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { chartOf } from "./tool/chart.js";
import { readCommandLine } from "./tool/command-line.js";
import { measureAll } from "./tool/contest.js";
import { tableOf } from "./tool/table.js";

const { workloads, setups, wantsPeer, json, svg } = readCommandLine(process.argv.slice(2));

function showProgress(done, total, what) {
  const line = `[${done + 1}/${total}] ${what}`;
  process.stderr.write(process.stderr.isTTY ? `${line}\x1b[K\r` : `${line}\n`);
}

const report = {
  machine: { cpu: cpus()[0]?.model.trim(), cpus: availableParallelism(), platform: process.platform },
  setups: setups.map(({ label, version, schedulers }) => ({ label, node: version, schedulers })),
  results: measureAll(workloads, setups, wantsPeer, showProgress),
};

if (process.stderr.isTTY) process.stderr.write("\x1b[K");
console.log(`${report.machine.cpus} × ${report.machine.cpu}. Median of five runs (least–most).`);
console.log("In bold: how many times better Hornbeam is than that peer.\n");
console.log(tableOf(report));
if (json) writeFileSync(json, `${JSON.stringify(report, null, 2)}\n`);
if (svg) writeFileSync(svg, chartOf(report));

const outcomes = report.results.flatMap(({ contenders }) => Object.values(contenders).flat());
if (outcomes.some((outcome) => outcome.failed)) process.exitCode = 1;
