import { spawn } from "hornbeam";
import { describe, expect, it } from "vitest";
import { recordings } from "../../oracle/recordings.ts";
import { replaySignals } from "../../oracle/replay-signals.ts";
import { idle } from "../../runtime/fixtures.js";
import { useRuntime } from "../../support/runtime.ts";
import { ask, clusterOf, on } from "./support.ts";

const NODES = ["a", "b", "c"];
/** Every step waits on three nodes, so one test of them all would outlast its limit on a busy machine. */
const PARTS = [1, 2, 3, 4, 5];

describe("over three OS processes", () => {
  useRuntime({ logger: false });

  it.each(PARTS)("exit signals match the BEAM's recordings: part %i", async (part) => {
    await clusterOf(["b", "c"], { config: { logger: false } });
    const beacons = NODES.map((node) => spawn(idle, undefined, on(node)));
    // As on the BEAM, only signals between one pair are ordered, and the recordings wait for quiet after each step.
    const settle = () => Promise.all(NODES.map((node) => ask(node, "reach", ...beacons)));
    const cases = recordings("signals");
    expect(cases.length).toBeGreaterThanOrEqual(100);
    for (const recording of cases.filter((_, n) => n % PARTS.length === part - 1)) {
      await replaySignals(recording, (n) => ({ node: NODES[n % 3] }), settle).catch((cause) => {
        throw new Error(`Case ${recording.case} differs`, { cause });
      });
    }
  });
});
