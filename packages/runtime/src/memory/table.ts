import { addressIn, FIRST_CELL, SharedHeap, successor } from "./heap.ts";

const BUCKETS = 2 ** 18;
const CACHE_LIMIT = 4096;

export interface TableMemory {
  buffer: SharedArrayBuffer;
  buckets: number;
}

let heap: SharedHeap;
let buckets = BUCKETS;
let memories = 0;
const tables: SharedTable[] = [];

/** `count` is a power of two. */
export function createTableMemory(count: number = BUCKETS): TableMemory {
  return { buffer: SharedHeap.allocate(count), buckets: count };
}

/** For memory that no thread is using. */
export function clearTableMemory({ buffer, buckets: count }: TableMemory): void {
  SharedHeap.clear(buffer, count);
}

export function useTableMemory(memory: TableMemory): void {
  buckets = memory.buckets;
  heap = new SharedHeap(memory.buffer, buckets);
  memories++;
  for (const table of tables) table.dropCache();
}

interface Reading {
  bucket: number;
  cell: bigint;
  text: string;
}

/**
 * A map of strings that every thread reads and writes synchronously, like the BEAM's ETS.
 *
 * 1. A bucket's entries form one string, which never changes once it is published.
 * 2. A write builds a new string and publishes it with one compare-and-swap, so a thread that dies at
 *    any instruction leaves either the old bucket or the new one, and no lock.
 * 3. A read is good if the bucket's versioned cell was the same before and after it.
 */
export class SharedTable {
  readonly #prefix: string;
  readonly #cache = new Map<string, { bucket: number; cell: bigint; value: string | undefined }>();

  /** Changes whenever any table does, so what was derived from several lookups can be kept until then. */
  static get version(): number {
    return memories === 0 ? 0 : memories * 2 ** 32 + Atomics.load(heap.writes, 0);
  }

  /** FNV-1a, with the high bits folded in. It is the same on every thread and in every run. */
  static hash(key: string, start = 0): number {
    let hash = 0x811c9dc5;
    for (let i = start; i < key.length; i++) hash = Math.imul(hash ^ key.charCodeAt(i), 0x01000193);
    return (hash ^ (hash >>> 15)) >>> 0;
  }

  /** Tables share one memory; `name` keeps their keys apart and is the same on every thread. */
  constructor(name: string) {
    this.#prefix = `${name}:`;
    tables.push(this);
  }

  get(key: string): string | undefined {
    const cached = this.#cache.get(key);
    if (cached !== undefined && Atomics.load(heap.cells, cached.bucket) === cached.cell) return cached.value;
    const fullKey = this.#prefix + key;
    const { bucket, cell, text } = read(bucketOf(fullKey));
    const value = entriesOf(text).get(fullKey);
    if (this.#cache.size === CACHE_LIMIT) this.#cache.clear();
    this.#cache.set(key, { bucket, cell, value });
    return value;
  }

  /** Atomically replaces a value, `undefined` meaning absent. `change` may run more than once. */
  update(key: string, change: (value: string | undefined) => string | undefined): string | undefined {
    const fullKey = this.#prefix + key;
    for (;;) {
      const reading = read(bucketOf(fullKey));
      const entries = entriesOf(reading.text);
      const before = entries.get(fullKey);
      const after = change(before);
      if (after === before) return after;
      if (after === undefined) entries.delete(fullKey);
      else entries.set(fullKey, after);
      if (publish(reading, textOf(entries))) return after;
    }
  }

  set(key: string, value: string | undefined): void {
    this.update(key, () => value);
  }

  /** Visits the whole memory: for cleaning up after a lost thread, not for everyday use. */
  entries(): [key: string, value: string][] {
    const found: [string, string][] = [];
    const halves = new Uint32Array(heap.buffer, 0, heap.cells.length * 2);
    for (let bucket = FIRST_CELL; bucket < heap.cells.length; bucket++) {
      if ((halves[bucket * 2] | halves[bucket * 2 + 1]) === 0) continue;
      for (const [key, value] of entriesOf(read(bucket).text)) {
        if (key.startsWith(this.#prefix)) found.push([key.slice(this.#prefix.length), value]);
      }
    }
    return found;
  }

  dropCache(): void {
    this.#cache.clear();
  }
}

function bucketOf(key: string): number {
  return FIRST_CELL + (SharedTable.hash(key) & (buckets - 1));
}

function read(bucket: number): Reading {
  for (;;) {
    const cell = Atomics.load(heap.cells, bucket);
    const address = addressIn(cell);
    const text = address === 0 ? "" : heap.load(address, () => Atomics.load(heap.cells, bucket) === cell);
    if (text !== undefined) return { bucket, cell, text };
  }
}

function publish(old: Reading, text: string): boolean {
  const address = text === "" ? 0 : heap.store(text);
  const won =
    Atomics.compareExchange(heap.cells, old.bucket, old.cell, successor(old.cell, address)) === old.cell;
  if (won) Atomics.add(heap.writes, 0, 1);
  if (won && old.text !== "") heap.free(addressIn(old.cell), old.text.length);
  if (!won && text !== "") heap.free(address, text.length);
  return won;
}

/** Keys and values alternate, each after its length in two characters. */
function textOf(entries: Map<string, string>): string {
  const field = (text: string) => String.fromCharCode(text.length >>> 16, text.length & 0xffff) + text;
  let text = "";
  for (const [key, value] of entries) text += field(key) + field(value);
  return text;
}

function entriesOf(text: string): Map<string, string> {
  const entries = new Map<string, string>();
  let end = 0;
  const field = () => {
    const start = end + 2;
    end = start + text.charCodeAt(end) * 0x10000 + text.charCodeAt(end + 1);
    return text.slice(start, end);
  };
  while (end < text.length) entries.set(field(), field());
  return entries;
}
