/** How much a table may hold, and for how long. */
export interface TableOptions {
  /** The most that its entries may take, from 1 KiB to 1 GiB. Default 64 MiB, taken as it is needed. */
  maxBytes?: number;
  /** When it is full: throw `system_limit` (the default), or drop entries that have not been used lately. */
  whenFull?: "refuse" | "evict";
  /** The milliseconds that an entry lasts, unless its write says otherwise. Default: for ever. */
  ttl?: number;
}

/** How long one entry of a table lasts. */
export interface Expiry {
  /** In milliseconds, or Infinity. */
  ttl?: number;
}

/** A map in shared memory. Each operation on a key is synchronous and atomic, on any thread. Values are copies. */
export interface Table<V, K extends string | number = string> extends Iterable<[K, V]> {
  /** How many entries there are, not counting those that have expired. */
  readonly size: number;
  /** How much of `maxBytes` they take. */
  readonly bytes: number;
  /** A copy of the key's value. */
  get(key: K): V | undefined;
  /** Whether the key has an entry. It does not count as a use of the entry. */
  has(key: K): boolean;
  /** Stores a copy of the value, whose `ttl` starts now. */
  set(key: K, value: V, options?: Expiry): void;
  /** Sets it only if the key is absent, and says whether it did. */
  add(key: K, value: V, options?: Expiry): boolean;
  /**
   * Replaces the value with what `change` returns, and gives that. `change` may run more than once. Returning undefined
   * deletes. An entry keeps its expiry unless `ttl` is given.
   */
  update(key: K, change: (old: V | undefined) => V | undefined, options?: Expiry): V | undefined;
  /** Counts from 0 and gives the new count. `ttl` applies when it makes the entry, which suits a rate limit. */
  increment(key: K, by?: number, options?: Expiry): number;
  /** Removes the key's entry, and says whether there was one. */
  delete(key: K): boolean;
  /** Deletes the entries one by one, so what other threads write meanwhile may stay. */
  clear(): void;
  /** The keys, as in `entries`. */
  keys(): IterableIterator<K>;
  /** The values, as in `entries`. */
  values(): IterableIterator<V>;
  /** In no particular order. A key that is there throughout is given exactly once, whatever is written meanwhile. */
  entries(): IterableIterator<[K, V]>;
}
