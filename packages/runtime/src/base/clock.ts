import { performance } from "node:perf_hooks";

/** Milliseconds since Node started. It never goes back, and every thread reads the same time. */
export const clock: () => number = performance.now.bind(performance);
