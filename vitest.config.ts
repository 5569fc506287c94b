import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

/** These take long, or keep every core busy. */
const SLOW = [
  "test/{benchmarks,docs}.test.ts",
  "test/{ecosystem,endurance,examples,oracle}/*.test.ts",
  "test/health/{memory,mongo}.test.ts",
  "test/otel/{as-on-main,sdk-by-flag}.test.ts",
  "test/runtime/{ending-threads,lost-threads,message-load,scale,stuck-threads,table-load,task-threads}.test.ts",
  "test/health/listeners.test.ts",
  "test/supervisor/pool-churn.test.ts",
];

const common = {
  // Threads load the built package natively, so the tests must get that same copy.
  server: { deps: { external: [/\/dist\//] } },
  testTimeout: 60_000,
  hookTimeout: 60_000,
};

const quick = {
  name: "quick",
  include: ["packages/*/src/**/*.test.ts", "test/**/*.test.ts"],
  exclude: ["**/node_modules/**", "test/package/**", "test/services/**", ...SLOW],
  // Vitest's default is one worker on two cores, which leaves them idle whenever a test waits.
  maxWorkers: Math.max(3, availableParallelism() - 1),
};

// One file at a time, since several of them have margins of time that a busy neighbour would use up.
const slow = { name: "slow", include: SLOW, fileParallelism: false, sequence: { groupOrder: 1 } };

export default defineConfig({
  test: { projects: [quick, slow].map((project) => ({ test: { ...common, ...project } })) },
});
