/** A first-in-first-out queue on a circular array: every operation is O(1), unlike `Array.shift`. */
export class Queue<T> {
  #items: (T | undefined)[] = new Array(4).fill(undefined);
  #head = 0;
  #size = 0;

  get size(): number {
    return this.#size;
  }

  push(item: T): void {
    if (this.#size === this.#items.length) this.#resize(this.#size * 2);
    this.#items[this.#slot(this.#size++)] = item;
  }

  unshift(item: T): void {
    if (this.#size === this.#items.length) this.#resize(this.#size * 2);
    this.#head = this.#slot(-1);
    this.#items[this.#head] = item;
    this.#size++;
  }

  /** Puts an item `offset` places behind the head. Places that this skips hold undefined. */
  set(offset: number, item: T): void {
    while (offset >= this.#items.length) this.#resize(this.#items.length * 2);
    this.#items[this.#slot(offset)] = item;
    if (offset >= this.#size) this.#size = offset + 1;
  }

  peek(): T | undefined {
    return this.#items[this.#head];
  }

  shift(): T | undefined {
    if (this.#size === 0) return undefined;
    const slot = this.#head;
    this.#head = this.#slot(1);
    return this.#remove(slot);
  }

  pop(): T | undefined {
    return this.#size === 0 ? undefined : this.#remove(this.#slot(this.#size - 1));
  }

  /** A copy, oldest first. */
  toArray(): T[] {
    return Array.from({ length: this.#size }, (_, offset) => this.#items[this.#slot(offset)] as T);
  }

  #slot(offset: number): number {
    return (this.#head + offset) & (this.#items.length - 1);
  }

  #remove(slot: number): T | undefined {
    const item = this.#items[slot];
    this.#items[slot] = undefined;
    // A burst must not pin its memory for good.
    if (--this.#size === 0 && this.#items.length > 4096) this.#resize(4096);
    return item;
  }

  #resize(capacity: number): void {
    const items = new Array(capacity).fill(undefined);
    for (let i = 0; i < this.#size; i++) items[i] = this.#items[this.#slot(i)];
    this.#items = items;
    this.#head = 0;
  }
}
