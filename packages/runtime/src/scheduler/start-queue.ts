import { Queue } from "../base/queue.ts";
import type { Job } from "./run-queue.ts";

/** With fewer waiting than this, processes begin strictly in the order in which they were spawned. */
const MANY_WAITING = 512;
/** Past this many generations children go to the back after all, so a chain of spawns cannot starve the rest. */
const GENERATIONS = 12;

/**
 * Processes that are waiting to begin.
 *
 * When many are waiting, what a process spawns in its first step begins before them. A tree of processes then unfolds
 * depth first, so its leaves end early instead of all being in memory at once.
 * One parent's children always begin in order.
 */
export class StartQueue {
  size = 0;
  readonly #generations = Array.from({ length: GENERATIONS }, () => new Queue<Job>());
  readonly #ahead = new Queue<Job>();
  /** The last generation that may have a process waiting. */
  #youngest = 0;
  /** Where the children of the process that is beginning go. */
  #childGeneration = 0;

  push(job: Job): void {
    this.size++;
    this.#generations[this.#childGeneration].push(job);
    if (this.#childGeneration > this.#youngest) this.#youngest = this.#childGeneration;
  }

  /** Puts a job ahead of every generation. */
  pushAhead(job: Job): void {
    this.size++;
    this.#ahead.push(job);
  }

  /** Check `size` first. `run` must not throw. */
  runNext(run: (job: Job) => void): void {
    const isAhead = this.#ahead.size > 0;
    while (!isAhead && this.#generations[this.#youngest].size === 0) this.#youngest--;
    const generation = isAhead ? 0 : this.#youngest;
    const isDepthFirst = generation > 0 || this.size >= MANY_WAITING;
    this.#childGeneration = isDepthFirst ? (generation + 1) % GENERATIONS : 0;
    this.size--;
    run((isAhead ? this.#ahead : this.#generations[generation]).shift() as Job);
    this.#childGeneration = 0;
  }
}
