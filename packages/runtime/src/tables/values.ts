/** Makes keys and values from the words that an `Image` wrote. */

import { Decoder } from "../codec/decoder.ts";
import { setField } from "../codec/format.ts";
import { compile, USES_TO_COMPILE } from "../codec/shapes.ts";
import { CONSTANTS, FLOAT, float, floatHalves, type Image, KIND_BITS, Kind } from "./image.ts";

/** The names of a record's fields. Remembering them saves making each string again, and looking it up. */
interface Fields {
  words: Int32Array;
  names: string[];
  uses: number;
  /** Allocates the record whole, in a fraction of the time that filling it in takes. */
  build: ((next: (image: Image) => unknown, image: Image) => object) | undefined;
}

const KIND_MASK = (1 << KIND_BITS) - 1;
/** Up to this length, joining characters is faster than a call into Node, and V8 still makes a flat string. */
const JOINED_TEXT = 12;
const CACHE_BITS = 8;
const MOST_CACHED_WORDS = 128;

const { fromCharCode } = String;
const cache: (Fields | undefined)[] = [];
let position = 0;

export function keyOf(image: Image): unknown {
  position = 0;
  return next(image);
}

export function valueIn(image: Image): unknown {
  position = image.keyLength;
  return next(image);
}

export function smallIntegerIn(word: number | undefined): number | undefined {
  return word !== undefined && (word & KIND_MASK) === Kind.SmallInteger ? word >> KIND_BITS : undefined;
}

function next(image: Image): unknown {
  const { words } = image;
  const word = words[position++];
  const detail = word >>> KIND_BITS;
  switch (word & KIND_MASK) {
    case Kind.SmallInteger:
      return word >> KIND_BITS;
    case Kind.Constant:
      if (detail !== FLOAT) return CONSTANTS[detail];
      floatHalves[0] = words[position++];
      floatHalves[1] = words[position++];
      return float[0];
    case Kind.ShortText:
      return shortText(image, (word & 0xff) >> KIND_BITS);
    case Kind.Latin1:
      return longText(image, "latin1", detail);
    case Kind.Utf16:
      return longText(image, "utf16le", detail * 2);
    case Kind.Array: {
      const array = [];
      for (let left = detail; left > 0; left--) array.push(next(image));
      return array;
    }
    case Kind.Record:
      return record(image, fieldsAt(image, detail));
    default: {
      const decoder = new Decoder();
      decoder.open(image.bytes, position * 4, position * 4 + detail);
      return decoder.read();
    }
  }
}

function shortText({ bytes }: Image, length: number): string {
  let at = position * 4 - 3;
  const end = at + length;
  position += length >> 2;
  if (length > JOINED_TEXT) return bytes.toString("latin1", at, end);
  let text = "";
  for (; at + 4 <= end; at += 4) text += fromCharCode(bytes[at], bytes[at + 1], bytes[at + 2], bytes[at + 3]);
  if (end - at === 3) return text + fromCharCode(bytes[at], bytes[at + 1], bytes[at + 2]);
  if (end - at === 2) return text + fromCharCode(bytes[at], bytes[at + 1]);
  return at === end ? text : text + fromCharCode(bytes[at]);
}

function longText(image: Image, encoding: BufferEncoding, byteLength: number): string {
  const start = position * 4;
  position += (byteLength + 3) >> 2;
  return image.bytes.toString(encoding, start, start + byteLength);
}

function record(image: Image, fields: Fields): object {
  if (fields.build !== undefined) return fields.build(next, image);
  if (++fields.uses === USES_TO_COMPILE) fields.build = builderFor(fields.names);
  const result = {};
  for (const name of fields.names) setField(result, name, next(image));
  return result;
}

function fieldsAt(image: Image, length: number): Fields {
  const { words } = image;
  const start = position;
  let hash = 0;
  for (let index = 0; index < length; index++) hash = Math.imul(hash ^ words[start + index], 0x2c1b3c6d);
  const slot = hash >>> (32 - CACHE_BITS);
  const known = cache[slot];
  if (known !== undefined && known.words.length === length) {
    let same = 0;
    while (same < length && known.words[same] === words[start + same]) same++;
    if (same === length) {
      position += length;
      return known;
    }
  }
  const names: string[] = [];
  while (position < start + length) names.push(next(image) as string);
  const fields = { words: words.slice(start, position), names, uses: 0, build: undefined };
  if (length <= MOST_CACHED_WORDS) cache[slot] = fields;
  return fields;
}

/** Names enter the source only as JSON strings. */
function builderFor(names: string[]): Fields["build"] {
  // In an object literal, `__proto__` would set the prototype.
  if (names.includes("__proto__")) return undefined;
  const fields = names.map((name) => `${JSON.stringify(name)}: next(image)`);
  return compile(["next", "image"], `return { ${fields.join(", ")} };`);
}
