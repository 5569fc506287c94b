// Measures one contender of one workload and prints its figures as JSON.
// To profile one: node --cpu-prof benchmarks/tool/contender.js ring Hornbeam
import { lastSample } from "../support/measure.js";
import { workloads } from "../workloads/index.js";

const [name, contender] = process.argv.slice(2);
const { hornbeam, peers } = workloads.find((workload) => workload.name === name);

try {
  const figures = await (contender === "Hornbeam" ? hornbeam : peers[contender])();
  console.log(JSON.stringify({ figures, cores: lastSample.cores }));
} catch (error) {
  if (error.code !== "ERR_MODULE_NOT_FOUND" && error.code !== "ENOENT") throw error;
  console.log(JSON.stringify({ skipped: `${error.path ?? contender} is not installed` }));
}
