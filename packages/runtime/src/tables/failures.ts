import { describe, failure, type HornbeamError } from "../errors/hornbeam-error.ts";
import { CHUNK_BYTES, chunksFor, type Plan } from "./region.ts";

export function tableIsFull({ name, maxBytes, whenFull }: Plan): HornbeamError {
  const fix =
    whenFull === "evict" ? "Raise maxBytes" : `Raise maxBytes, give entries a ttl, or set whenFull: "evict"`;
  return failure(
    "system_limit",
    `Table ${describe(name)} has no room left in its ${maxBytes} bytes. ${fix}.`,
  );
}

export function entryIsTooLarge({ name, maxBytes }: Plan, length: number): HornbeamError {
  return failure(
    "system_limit",
    `An entry of ${chunksFor(length) * CHUNK_BYTES} bytes cannot fit in table ${describe(name)}, whose maxBytes is ` +
      `${maxBytes}. Raise maxBytes, or store less.`,
  );
}

export function notANumber({ name }: Plan, key: unknown, value: unknown): HornbeamError {
  return failure(
    "invalid_option",
    `table.increment: the value of ${describe(key)} in table ${describe(name)} is ${describe(value)}, not a number. ` +
      "Use update, or another key.",
  );
}
