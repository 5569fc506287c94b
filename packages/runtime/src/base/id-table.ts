const LEAST_SLOTS = 256;
/** Ids stay small integers. An id is reused only after a billion others. */
const ID_MASK = 2 ** 30 - 1;

/**
 * Gives items ids, and finds them by id. An id is chosen so that its low bits name a free slot, so a lookup
 * is one array read; a `Map` under this much churn spends its time rebuilding itself.
 */
export class IdTable<T extends { id: number }> {
  #slots: (T | undefined)[] = new Array(LEAST_SLOTS).fill(undefined);
  #size = 0;
  #lastId = 0;

  /** Sets `item.id`, which is never 0. */
  add(item: T): void {
    if (++this.#size * 2 > this.#slots.length) this.#grow();
    const mask = this.#slots.length - 1;
    do this.#lastId = (this.#lastId + 1) & ID_MASK;
    while (this.#lastId === 0 || this.#slots[this.#lastId & mask] !== undefined);
    item.id = this.#lastId;
    this.#slots[item.id & mask] = item;
  }

  get(id: number): T | undefined {
    const item = this.#slots[id & (this.#slots.length - 1)];
    return item?.id === id ? item : undefined;
  }

  /** Sets `item.id` to 0. */
  delete(item: T): void {
    if (this.get(item.id) !== item) return;
    this.#slots[item.id & (this.#slots.length - 1)] = undefined;
    item.id = 0;
    if (--this.#size === 0 && this.#slots.length > LEAST_SLOTS * 16)
      this.#slots = new Array(LEAST_SLOTS).fill(undefined);
  }

  /** A snapshot, oldest first. */
  values(): T[] {
    return this.#slots.filter((item) => item !== undefined).sort((a, b) => a.id - b.id);
  }

  /** Doubles the slots. Nothing can collide: ids that differed in their low bits still do with one bit more. */
  #grow(): void {
    const slots = new Array(this.#slots.length * 2).fill(undefined);
    for (const item of this.#slots) if (item !== undefined) slots[item.id & (slots.length - 1)] = item;
    this.#slots = slots;
  }
}
