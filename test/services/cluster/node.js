// A node for the tests to use: node.js OPTIONS. It ends when its standard input does, so it cannot outlive them.
import { configure, main } from "hornbeam";
import { Cluster } from "hornbeam/cluster";
import { exposed } from "./fixtures.js";

const { config, traces, ...options } = JSON.parse(process.argv[2]);
configure({ schedulers: 1, ...config });
if (traces) (await import("hornbeam/otel")).enableTracing();

main(async () => {
  process.stdin
    .on("end", () => process.exit())
    .resume()
    .unref();
  await Cluster.join({ expose: exposed, ...options });
  console.log("joined");
});
