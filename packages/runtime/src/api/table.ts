import { describe, failure } from "../errors/hornbeam-error.ts";
import {
  callback,
  checkArgument,
  checkOptions,
  integer,
  interval,
  invalid,
  oneOf,
  text,
} from "../errors/options.ts";
import { isLimited, uninterrupted } from "../scheduler/compute-limit.ts";
import { ensureRunning } from "../system/lifecycle.ts";
import { type Declaration, declare, open } from "../tables/directory.ts";
import type { Key, Store } from "../tables/store.ts";
import type { Expiry, Table, TableOptions } from "../tables/types.ts";

const DEFAULT_MAX_BYTES = 64 * 2 ** 20;
const EXPIRY_RULES = { ttl: interval };
const TABLE_RULES = {
  maxBytes: integer(2 ** 10, 2 ** 30),
  whenFull: oneOf("refuse", "evict"),
  ttl: interval,
};

/**
 * A map in shared memory, like the BEAM's ETS. One name is one table on every thread of this program, until `shutdown`.
 * It outlives any process. Declaring it starts nothing.
 */
export function defineTable<V, K extends string | number = string>(
  name: string,
  options?: TableOptions,
): Table<V, K> {
  checkArgument("defineTable", "name", name, text);
  checkOptions("defineTable", options, TABLE_RULES);
  const { maxBytes = DEFAULT_MAX_BYTES, whenFull = "refuse", ttl = Infinity } = options ?? {};
  return new TableHandle(
    uninterrupted(declare, { name, maxBytes, whenFull, ttl: ttl === Infinity ? 0 : ttl }),
  );
}

/** Checks arguments, and keeps a `computeLimit` from stopping anything but the user's own code. */
class TableHandle<V, K extends Key> implements Table<V, K> {
  readonly #declaration: Declaration;

  constructor(declaration: Declaration) {
    this.#declaration = declaration;
  }

  get size(): number {
    return this.#store().count().size;
  }

  get bytes(): number {
    return this.#store().count().bytes;
  }

  get(key: K): V | undefined {
    if (isLimited) return this.#again(this.get, key);
    checkKey("table.get", key);
    return this.#store().get(key) as V | undefined;
  }

  has(key: K): boolean {
    if (isLimited) return this.#again(this.has, key);
    checkKey("table.has", key);
    return this.#store().has(key);
  }

  set(key: K, value: V, options?: Expiry): void {
    if (isLimited) this.#again(this.set, key, value, options);
    else {
      checkKey("table.set", key);
      const ttl = ttlOf("table.set", options);
      this.#store().set(key, value, ttl, true);
    }
  }

  add(key: K, value: V, options?: Expiry): boolean {
    if (isLimited) return this.#again(this.add, key, value, options);
    checkKey("table.add", key);
    const ttl = ttlOf("table.add", options);
    return this.#store().set(key, value, ttl, false);
  }

  update(key: K, change: (old: V | undefined) => V | undefined, options?: Expiry): V | undefined {
    checkKey("table.update", key);
    checkArgument("table.update", "change", change, callback);
    const ttl = ttlOf("table.update", options);
    for (;;) {
      // Nothing is held while `change` runs, so it may throw, be stopped, or use the table.
      const reading = this.#guarded((store) => store.read(key));
      const store = this.#store();
      const outer = store.updating;
      store.updating = key;
      const value = change(reading.value as V | undefined);
      const wroteOwnKey = store.updating === undefined;
      store.updating = Object.is(outer, key) ? undefined : outer;
      if (value instanceof Promise)
        throw invalid("table.update", "change", "a function that is not async", change);
      if (this.#guarded(() => store.swap(key, reading, value, ttl))) return value;
      // Another try would do the same, for ever.
      if (wroteOwnKey) {
        const message = `table.update: change wrote to its own key, ${describe(key)}. Return the new value instead.`;
        throw failure("invalid_option", message);
      }
    }
  }

  increment(key: K, by = 1, options?: Expiry): number {
    if (isLimited) return this.#again(this.increment, key, by, options);
    checkKey("table.increment", key);
    if (!Number.isFinite(by)) throw invalid("table.increment", "by", "a finite number", by);
    const ttl = ttlOf("table.increment", options);
    return this.#store().increment(key, by, ttl);
  }

  delete(key: K): boolean {
    if (isLimited) return this.#again(this.delete, key);
    checkKey("table.delete", key);
    return this.#store().delete(key);
  }

  clear(): void {
    for (const index of this.#usedBuckets()) this.#guarded((store) => store.clearBucket(index));
  }

  *keys(): IterableIterator<K> {
    for (const [key] of this.#entries(false)) yield key;
  }

  *values(): IterableIterator<V> {
    for (const [, value] of this.#entries(true)) yield value;
  }

  entries(): IterableIterator<[K, V]> {
    return this.#entries(true);
  }

  [Symbol.iterator](): IterableIterator<[K, V]> {
    return this.#entries(true);
  }

  *#entries(withValues: boolean): IterableIterator<[K, V]> {
    for (const index of this.#usedBuckets())
      yield* this.#guarded((store) => store.readBucket(index, withValues)) as [K, V][];
  }

  /** It ends early if the table does, at a `shutdown`. */
  *#usedBuckets(): IterableIterator<number> {
    const store = this.#store();
    for (
      let index = store.nextUsedBucket(0);
      index < store.region.buckets;
      index = store.nextUsedBucket(index + 1)
    ) {
      if (store !== this.#declaration.store) return;
      yield index;
    }
  }

  #store(): Store {
    return this.#declaration.store ?? uninterrupted(openFirst, this.#declaration);
  }

  #guarded<T>(operation: (store: Store) => T): T {
    return uninterrupted(operation, this.#store());
  }

  /** Calls a method again, clear of the limit. A closure in the method itself would cost every call an allocation. */
  #again<A extends unknown[], T>(method: (...args: A) => T, ...args: A): T {
    return uninterrupted(() => method.apply(this, args));
  }
}

function openFirst(declaration: Declaration): Store {
  ensureRunning();
  return open(declaration);
}

function checkKey(caller: string, key: unknown): void {
  if (typeof key !== "string" && typeof key !== "number")
    throw invalid(caller, "key", "a string or a number", key);
}

function ttlOf(caller: string, options: Expiry | undefined): number | undefined {
  if (options === undefined) return undefined;
  checkOptions(caller, options, EXPIRY_RULES);
  return options.ttl;
}
