/** Most messages hold a few objects, and searching a short list beats hashing them. */
const LIST_LIMIT = 16;

/** Numbers the objects of one message in the order they are met. */
export class SeenObjects {
  readonly #list: (object | undefined)[] = new Array(LIST_LIMIT).fill(undefined);
  #rest: Map<object, number> | undefined;
  #size = 0;

  get size(): number {
    return this.#size;
  }

  /** The number that `object` was given earlier, or -1 after giving it the next one. */
  visit(object: object): number {
    const listed = Math.min(this.#size, LIST_LIMIT);
    for (let i = 0; i < listed; i++) if (this.#list[i] === object) return i;
    if (this.#size < LIST_LIMIT) {
      this.#list[this.#size++] = object;
      return -1;
    }
    this.#rest ??= new Map();
    const number = this.#rest.get(object);
    if (number !== undefined) return number;
    this.#rest.set(object, this.#size++);
    return -1;
  }

  /** Forgets all but the first `size` objects. */
  truncate(size: number): void {
    for (let i = Math.min(this.#size, LIST_LIMIT) - 1; i >= size; i--) this.#list[i] = undefined;
    if (size <= LIST_LIMIT) this.#rest = undefined;
    else for (const [object, number] of this.#rest ?? []) if (number >= size) this.#rest?.delete(object);
    this.#size = size;
  }
}
