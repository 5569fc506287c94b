import { configure, shutdown } from "hornbeam";
import { explore, simulate } from "hornbeam/testing";
import { afterAll, beforeAll, describe, it } from "vitest";
import { layouts, recordings } from "./recordings.ts";
import { replaySignals } from "./replay-signals.ts";

describe.each(layouts)("exit signals match the BEAM's recordings $name", ({ schedulers, place }) => {
  beforeAll(() => configure({ schedulers, logger: false }));
  afterAll(() => shutdown());

  it.each(recordings("signals"))("case $case", (recording) => replaySignals(recording, place));
});

describe("exit signals match the BEAM's recordings in a simulation", () => {
  beforeAll(() => configure({ logger: false }));

  it.each(recordings("signals"))("case $case", async (recording) => {
    await simulate(() => replaySignals(recording, () => "auto"));
    await explore((_, simulation) => replaySignals(recording, () => "auto", simulation.settle), { runs: 8 });
  });
});
