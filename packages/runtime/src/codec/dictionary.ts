import { DICTIONARY_SIZE } from "./format.ts";
import type { Shape } from "./shapes.ts";

const CANDIDATES = 256;

/**
 * What a channel's reader already has: strings and lists of keys, each in a slot. When either kind is full it starts
 * over, so ever-new ones cannot grow it.
 */
export class Dictionary {
  readonly words: Map<string, number> = new Map();
  readonly shapes: Map<Shape, number> = new Map();
  /** Strings that have been seen once, by a cheap hash. */
  #candidates: (string | undefined)[] | undefined;

  /** Whether a string that it lacks was also seen a moment ago. One that never repeats must not push out those that do. */
  isRepeat(text: string): boolean {
    const { length } = text;
    const hash =
      length + text.charCodeAt(0) * 7 + text.charCodeAt(length - 1) * 29 + text.charCodeAt(length - 2) * 131;
    const index = (hash | 0) & (CANDIDATES - 1);
    this.#candidates ??= new Array(CANDIDATES).fill(undefined);
    if (this.#candidates[index] === text) return true;
    this.#candidates[index] = text;
    return false;
  }

  clear(): void {
    this.words.clear();
    this.shapes.clear();
  }
}

/** Gives a new entry its slot. */
export function addEntry<T>(entries: Map<T, number>, entry: T): number {
  if (entries.size === DICTIONARY_SIZE) entries.clear();
  const slot = entries.size;
  entries.set(entry, slot);
  return slot;
}
