// Measures contenders one at a time, each in an OS process of its own.
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { median } from "../support/measure.js";

const pathOf = (file) => fileURLToPath(new URL(file, import.meta.url));

/** For each workload, the outcomes of each contender: one for each setup. */
export function measureAll(workloads, setups, wantsPeer, onProgress) {
  const namesIn = ({ peers }) => ["Hornbeam", ...Object.keys(peers).filter(wantsPeer)];
  const total = workloads.flatMap(namesIn).length * setups.length;
  let done = 0;
  return workloads.map((workload) => {
    const { name, what, unit, lowerIsBetter = false } = workload;
    const contenders = Object.fromEntries(namesIn(workload).map((contender) => [contender, []]));
    // A peer runs straight after Hornbeam, so that both meet the machine in the same state.
    for (const setup of setups) {
      for (const [contender, outcomes] of Object.entries(contenders)) {
        onProgress(done++, total, `${name}: ${contender}, ${setup.label}`);
        const outcome = measure(workload, contender, setup);
        const ours = contenders.Hornbeam[outcomes.length]?.median;
        // There is no ratio to a figure of 0, such as no servers lost.
        if (ours && outcome.median)
          outcome.advantage = lowerIsBetter ? outcome.median / ours : ours / outcome.median;
        outcomes.push(outcome);
      }
    }
    return { name, what, unit, lowerIsBetter, contenders };
  });
}

function measure(workload, contender, { node, schedulers }) {
  if (schedulers < (workload.leastSchedulers ?? 1))
    return { skipped: `needs ${workload.leastSchedulers} schedulers` };
  const beamSchedulers = contender === "BEAM-1" ? 1 : schedulers;
  const flags = `+P 4000000 +S ${beamSchedulers}:${beamSchedulers}`;
  const [command, ...args] = contender.startsWith("BEAM")
    ? ["elixir", "--erl", flags, pathOf("../beam.exs"), workload.peers[contender]]
    : [node, pathOf("contender.js"), workload.name, contender];
  const { error, status, signal, stdout, stderr } = spawnSync(command, args, {
    encoding: "utf8",
    stdio: ["ignore", "pipe", "pipe"],
    env: { ...process.env, HORNBEAM_SCHEDULERS: String(schedulers) },
  });
  if (error?.code === "ENOENT") return { skipped: `${command} is not installed` };
  // Some workloads block a thread on purpose, so the warnings of a run that passed are noise.
  if (status !== 0) process.stderr.write(stderr ?? "");
  if (status !== 0) return { failed: error?.message ?? signal ?? `exit code ${status}` };
  const result = JSON.parse(stdout);
  if (result.skipped) return result;
  return {
    median: median(result.figures),
    figures: result.figures,
    cores: workload.spins ? result.cores : undefined,
  };
}
