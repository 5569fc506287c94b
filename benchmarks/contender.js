// Measures one contender of one workload, in an OS process of its own, and prints its figures as JSON.
import { workloads } from "./workloads/index.js";

const [name, contender] = process.argv.slice(2);
const { hornbeam, peers } = workloads.find((workload) => workload.name === name);

try {
  console.log(JSON.stringify({ figures: await (contender === "hornbeam" ? hornbeam : peers[contender])() }));
} catch (error) {
  if (error.code !== "ERR_MODULE_NOT_FOUND" && error.code !== "ENOENT") throw error;
  console.log(JSON.stringify({ skipped: "not installed" }));
}
