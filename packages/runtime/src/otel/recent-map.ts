/** A map that keeps the `size` entries last used, and at most as many again. */
export class RecentMap<V> {
  readonly #size: number;
  #newer = new Map<string, V>();
  #older = new Map<string, V>();

  constructor(size: number) {
    this.#size = size;
  }

  get(key: string): V | undefined {
    const old = this.#older.get(key);
    if (old !== undefined) this.set(key, old);
    return old ?? this.#newer.get(key);
  }

  set(key: string, value: V): void {
    this.#older.delete(key);
    if (this.#newer.set(key, value).size >= this.#size) [this.#older, this.#newer] = [this.#newer, new Map()];
  }

  delete(key: string): void {
    this.#older.delete(key);
    this.#newer.delete(key);
  }
}
