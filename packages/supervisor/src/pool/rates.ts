import { clock, type Quota } from "../../../runtime/src/internal.ts";
import type { PoolCounts, PoolStats } from "./types.ts";

const COUNTED = ["accepted", "rejected", "completed"] as const;
const SAMPLES_KEPT = 60;

export function readRates(buffer: SharedArrayBuffer): PoolStats["rates"] {
  const figures = new Float64Array(buffer);
  const countsAt = (row: number): PoolCounts => ({
    accepted: figures[row * 3],
    rejected: figures[row * 3 + 1],
    completed: figures[row * 3 + 2],
  });
  return { second: countsAt(0), minute: countsAt(1), peak: countsAt(2) };
}

/** Turns a pool's totals into rates that any thread can read. */
export class RateMeter {
  readonly buffer: SharedArrayBuffer = new SharedArrayBuffer(3 * COUNTED.length * 8);
  readonly #quota: Quota;
  readonly #samples: { time: number; totals: number[] }[] = [{ time: clock(), totals: [0, 0, 0] }];

  #requests = 0;
  /** How many samples in a row have found the pool empty, with no new request. */
  #quietSamples = 0;

  constructor(quota: Quota) {
    this.#quota = quota;
  }

  /** Called about once a second. */
  sample(): void {
    const samples = this.#samples;
    const { requests, load } = this.#quota;
    this.#quietSamples = requests === this.#requests && load.usage === 0 ? this.#quietSamples + 1 : 0;
    this.#requests = requests;
    // Every rate is 0 by now, and stays so. Adding up the totals is what takes time.
    if (this.#quietSamples > SAMPLES_KEPT + 1) {
      samples.push({ time: clock(), totals: samples[0].totals });
      samples.shift();
      return;
    }
    const { counts } = this.#quota;
    const last = samples.push({ time: clock(), totals: COUNTED.map((which) => counts[which]) }) - 1;
    const figures = new Float64Array(this.buffer);
    for (let column = 0; column < COUNTED.length; column++) {
      const rate = (from: number, to: number) =>
        ((samples[to].totals[column] - samples[from].totals[column]) * 1000) /
        (samples[to].time - samples[from].time);
      figures[column] = rate(last - 1, last);
      figures[3 + column] = rate(0, last);
      figures[6 + column] = Math.max(...Array.from({ length: last }, (_, from) => rate(from, from + 1)));
    }
    if (last === SAMPLES_KEPT) samples.shift();
  }
}
