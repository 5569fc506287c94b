import { configure, shutdown } from "hornbeam";
import { afterAll, beforeAll, describe, it } from "vitest";
import { layouts, recordings } from "./recordings.ts";
import { replaySignals } from "./replay-signals.ts";

describe.each(layouts)("exit signals match the BEAM's recordings $name", ({ schedulers, place }) => {
  beforeAll(() => configure({ schedulers, logger: false }));
  afterAll(() => shutdown());

  it.each(recordings("signals"))("case $case", (recording) => replaySignals(recording, place));
});
