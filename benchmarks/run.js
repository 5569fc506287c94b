// Runs workloads beside their peers and prints the ratios. See docs/performance.md.
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { median } from "./support/measure.js";
import { workloads } from "./workloads/index.js";

const USAGE = `Usage: npm run bench -- [WORKLOAD…] [--no-peers] [--json FILE]
A workload may be named by a prefix: ${workloads.map(({ name }) => name).join(", ")}`;

const beside = (file) => fileURLToPath(new URL(file, import.meta.url));

function parseCommandLine() {
  try {
    const options = { json: { type: "string" }, "no-peers": { type: "boolean" }, help: { type: "boolean" } };
    const { values, positionals } = parseArgs({ options, allowPositionals: true });
    if (values.help) {
      console.log(USAGE);
      process.exit(0);
    }
    const chosen = positionals.flatMap((word) => {
      const exact = workloads.filter(({ name }) => name === word);
      const matches = exact.length > 0 ? exact : workloads.filter(({ name }) => name.startsWith(word));
      if (matches.length === 0) throw new Error(`Unknown workload "${word}"`);
      return matches;
    });
    return {
      chosen: chosen.length > 0 ? chosen : workloads,
      json: values.json,
      withPeers: !values["no-peers"],
    };
  } catch (error) {
    console.error(`${error.message}\n${USAGE}`);
    return process.exit(2);
  }
}

function jsonFrom(command, args) {
  const { error, status, stdout } = spawnSync(command, args, {
    encoding: "utf8",
    stdio: ["ignore", "pipe", "inherit"],
  });
  if (error?.code === "ENOENT") return { skipped: "not installed" };
  if (status !== 0) throw new Error(`${[command, ...args].join(" ")} failed`);
  return JSON.parse(stdout);
}

function measure(workload, contender) {
  if (process.stderr.isTTY) process.stderr.write(`${workload.name}: ${contender}…\x1b[K\r`);
  if (contender === "beam") {
    const result = jsonFrom("elixir", ["--erl", "+P 4000000", beside("beam.exs"), workload.peers.beam]);
    return result.skipped ? result : { median: result.opsPerSecond ?? result.bytesPerProcess };
  }
  const result = jsonFrom(process.execPath, [
    ...process.execArgv,
    beside("contender.js"),
    workload.name,
    contender,
  ]);
  return result.skipped ? result : { median: median(result.figures), figures: result.figures };
}

const number = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 3 }).format;

function describe({ median, figures, skipped }, unit) {
  if (skipped) return `skipped: ${skipped}`;
  const spread = figures ? ` (${number(Math.min(...figures))}–${number(Math.max(...figures))})` : "";
  return `${number(median)}${unit}${spread}`;
}

const { chosen, json, withPeers } = parseCommandLine();
const machine = { node: process.version, cpu: cpus()[0]?.model, cpus: availableParallelism() };
console.log(`Node ${machine.node}, ${machine.cpus} × ${machine.cpu}. Median of five runs (least–most).\n`);

const results = chosen.map((workload) => {
  const { name, unit } = workload;
  const hornbeam = measure(workload, "hornbeam");
  console.log(`${name.padEnd(20)} ${"hornbeam".padEnd(12)} ${describe(hornbeam, unit)}`);
  const peers = {};
  for (const peer of withPeers ? Object.keys(workload.peers) : []) {
    const result = measure(workload, peer);
    peers[peer] = result.skipped ? result : { ...result, ratio: hornbeam.median / result.median };
    const line = result.skipped
      ? `skipped: ${result.skipped}`
      : `${describe(result, unit).padEnd(32)} ratio ${number(peers[peer].ratio)}`;
    console.log(`${"".padEnd(20)} ${peer.padEnd(12)} ${line}`);
  }
  return { name, unit, hornbeam, peers };
});

if (json) writeFileSync(json, `${JSON.stringify({ machine, results }, null, 2)}\n`);
