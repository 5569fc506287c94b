// Measures one contender of one workload and prints its figures as JSON.
// To profile one: node --cpu-prof benchmarks/tool/contender.js ring Hornbeam
import { workloads } from "../workloads/index.js";

const [name, contender] = process.argv.slice(2);
const { hornbeam, peers } = workloads.find((workload) => workload.name === name);

try {
  console.log(JSON.stringify({ figures: await (contender === "Hornbeam" ? hornbeam : peers[contender])() }));
} catch (error) {
  if (error.code !== "ERR_MODULE_NOT_FOUND" && error.code !== "ENOENT") throw error;
  console.log(JSON.stringify({ skipped: `${error.path ?? contender} is not installed` }));
}
