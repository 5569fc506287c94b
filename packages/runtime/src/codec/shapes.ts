/**
 * Copiers for the records that a thread copies often. Filling in an object key by key costs a lookup for
 * each; a function written for one list of keys allocates it whole, in a third of the time.
 */

/**
 * Copies a record that has exactly its shape's keys, passing each value through `field`. It calls `onLost` for
 * a key that a getter has deleted meanwhile.
 */
type Copier = (
  record: object,
  field: (value: unknown, depth: number) => unknown,
  depth: number,
  onLost: () => void,
) => object;

export const MOST_KEYS = 48;
const LONGEST_KEY = 64;
/** When the tree has this many it starts over, so that objects used as maps cannot grow it. */
const MOST_SHAPES = 2048;
/** Compiling costs about as much as this many slow copies. */
export const USES_TO_COMPILE = 500;

const { hasOwnProperty: hasOwn } = Object.prototype;

/** A list of keys, as a node in the tree of all that have been met. */
export class Shape {
  readonly keys: readonly string[];
  /** What the keys count towards the size of a message. */
  readonly bytes: number;
  copier: Copier | undefined;
  uses = 0;
  readonly #longer = new Map<string, Shape>();
  /** Caches the last lookup in `#longer`, since the next record mostly has the same key. */
  #recentKey = "";
  #recent: Shape | undefined;

  constructor(keys: readonly string[]) {
    this.keys = keys;
    this.bytes = keys.reduce((sum, key) => sum + key.length + 8, 0);
  }

  /** The shape with one more key. Undefined the first time, so that a one-off record adds only one node. */
  plus(key: string): Shape | undefined {
    if (key === this.#recentKey) return this.#recent;
    const known = this.#longer.get(key);
    if (known === undefined) this.#learn(key);
    else {
      this.#recentKey = key;
      this.#recent = known;
    }
    return known;
  }

  #learn(key: string): void {
    // In an object literal, `__proto__` would set the prototype.
    if (this.keys.length === MOST_KEYS || key.length > LONGEST_KEY || key === "__proto__") return;
    this.#longer.set(key, new Shape([...this.keys, key]));
    if (++shapes < MOST_SHAPES) return;
    root = new Shape([]);
    shapes = 0;
  }
}

let root = new Shape([]);
let shapes = 0;

/** Undefined until these keys have been met a few times, so that an object which is used as a map gets no shape. */
export function shapeOf(keys: readonly string[]): Shape | undefined {
  let shape: Shape | undefined = root;
  for (let i = 0; i < keys.length && shape !== undefined; i++) shape = shape.plus(keys[i]);
  return shape;
}

/** The shape of a record's own keys, if it has a copier. */
export function compiledShapeOf(record: object): Shape | undefined {
  let shape: Shape | undefined = root;
  for (const key in record) {
    // V8 removes this exact form of the test inside for-in; `Object.hasOwn` stays a call.
    if (!hasOwn.call(record, key)) continue;
    shape = shape.plus(key);
    if (shape === undefined) return undefined;
  }
  if (shape.copier !== undefined) return shape;
  if (++shape.uses === USES_TO_COMPILE) shape.copier = copierFor(shape.keys);
  return undefined;
}

/** Keys enter the source only as JSON strings. */
function copierFor(keys: readonly string[]): Copier | undefined {
  const fields = keys
    .map((key) => JSON.stringify(key))
    .map(
      (key) =>
        `${key}: (value = record[${key}]) !== undefined || ${key} in record ? field(value, depth) : onLost()`,
    );
  return compile(["record", "field", "depth", "onLost"], `let value; return { ${fields.join(", ")} };`);
}

/** Undefined where Node has been told to forbid generated code. */
export function compile<F>(parameters: readonly string[], body: string): F | undefined {
  try {
    return new Function(...parameters, body) as F;
  } catch {
    return undefined;
  }
}
