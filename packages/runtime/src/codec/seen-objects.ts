/** Most messages hold a few objects, and searching a short list beats hashing them. */
const LIST_LIMIT = 16;

/** Numbers the objects of one message in the order they are met. */
export class SeenObjects {
  #list: (object | undefined)[] = new Array(LIST_LIMIT).fill(undefined);
  #size = 0;
  /** Past the limit, all of them. Adding to a set also tells whether it was there, so a new object is hashed once. */
  #all: Set<object | undefined> | undefined;
  /** The numbers of the start of the list. It is filled only as far as an object that is met again. */
  #numbers: Map<object | undefined, number> | undefined;

  get size(): number {
    return this.#size;
  }

  /** The number that `object` was given earlier, or -1 after giving it the next one. */
  visit(object: object): number {
    const size = this.#size;
    if (size < LIST_LIMIT) {
      for (let i = 0; i < size; i++) if (this.#list[i] === object) return i;
    } else {
      this.#all ??= new Set(this.#list);
      if (this.#all.add(object).size === size) return this.#numberOf(object);
    }
    this.#list[size] = object;
    this.#size = size + 1;
    return -1;
  }

  /** Forgets all but the first `size` objects. */
  truncate(size: number): void {
    if (this.#all !== undefined && size < LIST_LIMIT) {
      this.#all = this.#numbers = undefined;
      this.#list = this.#list.slice(0, LIST_LIMIT);
      this.#size = LIST_LIMIT;
    }
    for (let i = this.#size - 1; i >= size; i--) {
      this.#all?.delete(this.#list[i]);
      this.#numbers?.delete(this.#list[i]);
      this.#list[i] = undefined;
    }
    this.#size = size;
  }

  #numberOf(object: object): number {
    this.#numbers ??= new Map();
    const numbers = this.#numbers;
    while (!numbers.has(object)) numbers.set(this.#list[numbers.size], numbers.size);
    return numbers.get(object) as number;
  }
}
