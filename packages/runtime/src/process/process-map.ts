import { serialOf } from "../memory/pid.ts";
import type { Process } from "./process.ts";

const LEAST_BUCKETS = 256;
const PART_BUCKETS = 8;

/**
 * Processes by pid, chained in buckets by serial. A `Map` would hash every new pid, and rebuilding its table
 * as processes come and go keeps the dead ones alive into the old generation.
 */
export class ProcessMap {
  size = 0;
  /** How many parts `visitPart` has. */
  readonly parts: number = LEAST_BUCKETS / PART_BUCKETS;
  #buckets: (Process | undefined)[] = new Array(LEAST_BUCKETS).fill(undefined);

  /** Takes any string; a name simply finds nothing. */
  get(pid: string): Process | undefined {
    const serial = serialOf(pid);
    let process = this.#buckets[serial & (this.#buckets.length - 1)];
    while (process !== undefined && (process.serial !== serial || process.pid !== pid))
      process = process.nextInBucket;
    return process;
  }

  has(pid: string): boolean {
    return this.get(pid) !== undefined;
  }

  /** Like `get`, but without the pid's string, which a process that another thread started may never need. */
  find(creator: number, serial: number): Process | undefined {
    let process = this.#buckets[serial & (this.#buckets.length - 1)];
    while (process !== undefined && (process.serial !== serial || process.creator !== creator))
      process = process.nextInBucket;
    return process;
  }

  add(process: Process): void {
    if (++this.size > this.#buckets.length) this.#resize(this.#buckets.length * 4);
    this.#insert(process);
  }

  /** False if it was not there. */
  delete(process: Process): boolean {
    const bucket = process.serial & (this.#buckets.length - 1);
    let previous: Process | undefined;
    let found = this.#buckets[bucket];
    for (; found !== undefined && found !== process; found = found.nextInBucket) previous = found;
    if (found === undefined) return false;
    if (previous === undefined) this.#buckets[bucket] = process.nextInBucket;
    else previous.nextInBucket = process.nextInBucket;
    process.nextInBucket = undefined;
    if (--this.size * 32 < this.#buckets.length && this.#buckets.length > LEAST_BUCKETS)
      this.#resize(this.#buckets.length / 4);
    return true;
  }

  /** A snapshot, in no particular order. */
  values(): Process[] {
    const all: Process[] = [];
    for (let process of this.#buckets)
      for (; process !== undefined; process = process.nextInBucket) all.push(process);
    return all;
  }

  /** A process stays in one part however the table is resized, so a walk can pause between parts. */
  visitPart(part: number, visit: (process: Process) => void): void {
    const buckets = this.#buckets;
    for (let first = part * PART_BUCKETS; first < buckets.length; first += LEAST_BUCKETS) {
      for (let bucket = first; bucket < first + PART_BUCKETS; bucket++)
        for (let process = buckets[bucket]; process !== undefined; process = process.nextInBucket)
          visit(process);
    }
  }

  clear(): void {
    this.size = 0;
    this.#buckets = new Array(LEAST_BUCKETS).fill(undefined);
  }

  #insert(process: Process): void {
    const bucket = process.serial & (this.#buckets.length - 1);
    process.nextInBucket = this.#buckets[bucket];
    this.#buckets[bucket] = process;
  }

  #resize(buckets: number): void {
    const all = this.values();
    this.#buckets = new Array(buckets).fill(undefined);
    for (const process of all) this.#insert(process);
  }
}
