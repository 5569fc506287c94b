/**
 * A set that mostly has at most one item, as a process's links and watchers do. That one costs no table. V8's `Set`
 * takes 150 bytes more, and builds a new table each time that it is emptied.
 */
export class SmallSet<T extends NonNullable<unknown>> implements Iterable<T> {
  /** If it is set, it is older than all the `#others`. */
  #first: T | undefined = undefined;
  #others: Set<T> | undefined = undefined;

  get size(): number {
    return (this.#first === undefined ? 0 : 1) + (this.#others?.size ?? 0);
  }

  has(item: T): boolean {
    return item === this.#first || this.#others?.has(item) === true;
  }

  add(item: T): void {
    if (this.size === 0) this.#first = item;
    else if (item !== this.#first) {
      this.#others ??= new Set();
      this.#others.add(item);
    }
  }

  /** False if it was not there. */
  delete(item: T): boolean {
    if (item !== this.#first) return this.#others?.delete(item) === true;
    this.#first = undefined;
    return true;
  }

  /** Oldest first. An item that is deleted meanwhile is left out, and one that is added may be. */
  *[Symbol.iterator](): Iterator<T> {
    if (this.#first !== undefined) yield this.#first;
    if (this.#others !== undefined) yield* this.#others;
  }
}
