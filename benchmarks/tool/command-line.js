import { spawnSync } from "node:child_process";
import { accessSync, constants } from "node:fs";
import { availableParallelism } from "node:os";
import { dirname, resolve } from "node:path";
import { parseArgs } from "node:util";
import { workloads } from "../workloads/index.js";

const PEERS = [...new Set(workloads.flatMap(({ peers }) => Object.keys(peers)))];
const WIDTH = Math.max(...workloads.map(({ name }) => name.length));

const USAGE = `Usage: npm run bench -- [WORKLOAD…] [OPTION…]

  --peers A,B       Only these peers, or "none": ${PEERS.join(", ")}
  --schedulers 1,2  Measure at each of these counts; peers get as many threads. Default: one for each CPU
  --node PATH       Measure on this Node binary; repeat it to compare versions. Default: this one
  --json FILE       Save every figure
  --svg FILE        Save a chart of the ratios

Workloads, which may be named by a prefix. The default is all of them.

${workloads.map(({ name, what }) => `  ${name.padEnd(WIDTH)}  ${what}`).join("\n")}`;

const OPTIONS = {
  peers: { type: "string" },
  schedulers: { type: "string" },
  node: { type: "string", multiple: true },
  json: { type: "string" },
  svg: { type: "string" },
  help: { type: "boolean", short: "h" },
};

/** What to measure. Everything is checked here, so that no mistake comes to light after minutes of work. */
export function readCommandLine(args) {
  try {
    // Unlike npm, pnpm passes the separator on.
    const words = args[0] === "--" ? args.slice(1) : args;
    const { values, positionals } = parseArgs({ args: words, options: OPTIONS, allowPositionals: true });
    if (values.help) {
      console.log(USAGE);
      process.exit(0);
    }
    return {
      workloads: positionals.length === 0 ? workloads : [...new Set(positionals.flatMap(workloadsNamed))],
      setups: setupsOf(values.node ?? [process.execPath], values.schedulers),
      wantsPeer: peerFilter(values.peers),
      json: writable(values.json),
      svg: writable(values.svg),
    };
  } catch (error) {
    console.error(`${error.message}\n\n${USAGE}`);
    return process.exit(2);
  }
}

function workloadsNamed(word) {
  const exact = workloads.filter(({ name }) => name === word);
  const matches = exact.length > 0 ? exact : workloads.filter(({ name }) => name.startsWith(word));
  if (matches.length === 0) throw new Error(`Unknown workload "${word}"`);
  return matches;
}

function peerFilter(list) {
  const wanted = list === undefined ? PEERS : list === "none" ? [] : list.split(",");
  const lowered = PEERS.map((peer) => peer.toLowerCase());
  const unknown = wanted.find((peer) => !lowered.includes(peer.toLowerCase()));
  if (unknown !== undefined) throw new Error(`Unknown peer "${unknown}"`);
  return (peer) => wanted.some((name) => name.toLowerCase() === peer.toLowerCase());
}

/** Each Node binary at each count of schedulers. */
function setupsOf(binaries, list) {
  const counts = list?.split(",").map(Number) ?? [availableParallelism()];
  if (!counts.every((count) => Number.isInteger(count) && count >= 1 && count <= 512))
    throw new Error(`--schedulers takes whole numbers from 1 to 512, as in 1,2, but got "${list}"`);
  return binaries.flatMap((given) => {
    const node = /[\\/]/.test(given) ? fromUser(given) : given;
    const version = spawnSync(node, ["--version"], { encoding: "utf8" }).stdout?.trim();
    if (!/^v\d+\./.test(version)) throw new Error(`--node: "${given}" is not a Node binary`);
    return counts.map((schedulers) => {
      const threads = list === undefined ? "" : `, ${schedulers} scheduler${schedulers === 1 ? "" : "s"}`;
      return { node, version, schedulers, label: `Node ${Number.parseInt(version.slice(1), 10)}${threads}` };
    });
  });
}

/** npm runs scripts from the package's root, and says in INIT_CWD where the user was. */
function fromUser(path) {
  return resolve(process.env.INIT_CWD ?? ".", path);
}

function writable(file) {
  if (file === undefined) return undefined;
  try {
    accessSync(dirname(fromUser(file)), constants.W_OK);
  } catch {
    throw new Error(`Cannot write "${file}": its folder is missing or read-only`);
  }
  return fromUser(file);
}
