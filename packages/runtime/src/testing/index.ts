export { ExploreError, explore, simulate } from "./simulate.ts";
export { stateOf } from "./state-of.ts";
export type { ExploreOptions, Scenario, SimulateOptions, Simulation } from "./types.ts";
