/**
 * Makes the records of one list of keys. Filling in an object key by key costs a lookup for each, and grows it several
 * times. A constructor that is compiled for the keys allocates it whole, and stores each field at a known place.
 */
import { setField } from "./format.ts";
import { compile, USES_TO_COMPILE } from "./shapes.ts";

/** Where the values come from. A record is kept before its values are read, since one of them may refer back to it. */
export interface ValueSource {
  keep<T>(object: T): T;
  value(depth: number): unknown;
}

type RecordConstructor = new (source: ValueSource, depth: number) => object;

const MOST_READERS = 1024;

/** Shared by every channel, and by values that are encoded with no channel, so that each list is compiled once. */
const readers = new Map<string, RecordReader>();
let compiled = 0;

export class RecordReader {
  readonly keys: readonly string[];
  #uses = 0;
  #construct: RecordConstructor | undefined;

  private constructor(keys: readonly string[]) {
    this.keys = keys;
  }

  static for(keys: readonly string[]): RecordReader {
    const name = JSON.stringify(keys);
    let reader = readers.get(name);
    if (reader === undefined) {
      if (readers.size === MOST_READERS) readers.clear();
      // Parsed again, since a key that was cut from a message would keep the rest of that text alive.
      reader = new RecordReader(JSON.parse(name));
      readers.set(name, reader);
    }
    return reader;
  }

  read(source: ValueSource, depth: number): object {
    if (this.#construct !== undefined) return new this.#construct(source, depth);
    if (++this.#uses === USES_TO_COMPILE) this.#construct = constructorFor(this.keys);
    const record = source.keep({});
    for (const key of this.keys) setField(record, key, source.value(depth));
    return record;
  }
}

/** The source has only the number of keys. The keys themselves are arguments, so none can ever become code. */
function constructorFor(keys: readonly string[]): RecordConstructor | undefined {
  if (keys.includes("__proto__")) return undefined;
  const names = keys.map((_, index) => `key${index}`);
  const stores = names.map((name) => `this[${name}] = source.value(depth);`).join(" ");
  // V8 shares what it learns among functions with the same text, so each gets a number of its own.
  const make = compile<(...keys: string[]) => RecordConstructor>(
    names,
    `return function (source, depth) { source.keep(this); ${stores} }; // ${compiled++}`,
  );
  return make && Object.assign(make(...keys), { prototype: Object.prototype });
}
