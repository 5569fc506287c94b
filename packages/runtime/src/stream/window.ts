/**
 * What a stream holds, in items and in bytes, and so whether it may pull or start more.
 *
 * An outcome's size is not known until it exists. So each running task is taken to give as much as recent ones did, and
 * a worker whose outcomes turn out far larger stops by itself (worker.ts).
 */

/** Copying this much takes far longer than a refill, so a larger batch would only hold memory. */
const BATCH_BYTES = 4 * 1024 * 1024;

/** The accounts of one run. */
export class StreamWindow {
  /** How many outcomes the consumer has taken. */
  delivered = 0;
  readonly #mostItems: number;
  readonly #mostBytes: number;
  #pulled = 0;
  /** Items that have an outcome, delivered or not. */
  #done = 0;
  #inputBytes = 0;
  #outcomeBytes = 0;
  /** It rises at once and falls slowly, since too low a guess costs memory, and too high a one only a little speed. */
  #expectedBytes = 0;

  constructor(mostItems: number, mostBytes: number) {
    this.#mostItems = mostItems;
    this.#mostBytes = mostBytes;
  }

  /** Items pulled and not yet delivered. */
  get held(): number {
    return this.#pulled - this.delivered;
  }

  get done(): number {
    return this.#done;
  }

  /** Whether a fair share is free. Waiting for that before pulling again keeps batches large. */
  get isWorthFilling(): boolean {
    return this.#mostItems - this.held >= this.#mostItems / 8;
  }

  /** How many inputs each of `workers` may hold, going by the sizes so far. */
  shareOf(workers: number): number {
    const bytesEach = this.#inputBytes / (this.#pulled - this.#done || 1) + this.#expectedBytes;
    const fit = Math.min(this.#mostItems, this.#mostBytes / bytesEach) / workers;
    return Math.floor(Math.min(fit, Math.max(2, BATCH_BYTES / bytesEach)));
  }

  /** Each of `slots` may always hold one item, however large. */
  mayPull(slots: number): boolean {
    if (this.held >= this.#mostItems) return false;
    return this.held < slots || this.#inputBytes + this.#outcomesToExpect(0) < this.#mostBytes;
  }

  /** Whether there is room for the outcome of one more of the `waiting` items, which are pulled but not running. */
  hasRoomForOutcome(waiting: number): boolean {
    return this.#outcomesToExpect(waiting) < this.#mostBytes;
  }

  addInput(bytes: number): void {
    this.#pulled++;
    this.#inputBytes += bytes;
  }

  replaceWithOutcome(inputBytes: number, outcomeBytes: number): void {
    this.#done++;
    this.#inputBytes -= inputBytes;
    this.#outcomeBytes += outcomeBytes;
    const expected = this.#expectedBytes;
    this.#expectedBytes =
      outcomeBytes >= expected ? outcomeBytes : outcomeBytes + (expected - outcomeBytes) * 0.875;
  }

  deliver(bytes: number): void {
    this.delivered++;
    this.#outcomeBytes -= bytes;
  }

  #outcomesToExpect(waiting: number): number {
    return this.#outcomeBytes + (this.#pulled - this.#done - waiting) * this.#expectedBytes;
  }
}
