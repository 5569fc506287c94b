import { spawn } from "hornbeam";
import { describe, expect, it } from "vitest";
import { recordings } from "../../oracle/recordings.ts";
import { replaySignals } from "../../oracle/replay-signals.ts";
import { idle } from "../../runtime/fixtures.js";
import { useRuntime } from "../../support/runtime.ts";
import { ask, clusterOf, on } from "./support.ts";

const NODES = ["a", "b", "c"];

describe("over three OS processes", () => {
  useRuntime({ logger: false });

  it("exit signals match the BEAM's recordings", async () => {
    await clusterOf(["b", "c"], { config: { logger: false } });
    const beacons = NODES.map((node) => spawn(idle, undefined, on(node)));
    // As on the BEAM, only signals between one pair are ordered, and the recordings wait for quiet after each step.
    const settle = () => Promise.all(NODES.map((node) => ask(node, "reach", ...beacons)));
    const cases = recordings("signals");
    expect(cases.length).toBeGreaterThanOrEqual(100);
    for (const recording of cases) {
      await replaySignals(recording, (n) => ({ node: NODES[n % 3] }), settle).catch((cause) => {
        throw new Error(`Case ${recording.case} differs`, { cause });
      });
    }
  });
});
