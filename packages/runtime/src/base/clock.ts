import { performance } from "node:perf_hooks";
import { simulator } from "./simulator.ts";

/** Milliseconds since Node started. It never goes back, and every thread reads the same time. */
export const realClock: () => number = performance.now.bind(performance);

/** The real clock, or in a simulation the virtual one. */
export function clock(): number {
  return simulator === undefined ? realClock() : simulator.now;
}
