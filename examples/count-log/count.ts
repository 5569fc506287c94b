// Counts the records of one chunk by the value of a field, and adds up the chunks.
import { defineTask } from "hornbeam";
import { type Chunk, LONGEST_LINE_BYTES } from "./chunks.ts";

/** Later values are counted together, so that a field such as an id cannot take all the memory. */
const MOST_VALUES = 10_000;
const LONGEST_VALUE = 200;
const MISSING = "(missing)";
const OTHERS = "(others)";

export interface Count {
  lines: number;
  /** By the value as JSON, in the order first seen. */
  records: Map<string, number>;
  /** Lines are numbered from 1, within the chunk. */
  bad: [line: number, problem: string][];
  position: number;
}

export function count({ chunk, field }: { chunk: Chunk; field: string }): Count {
  const result: Count = { lines: 0, records: new Map(), bad: [], position: chunk.position };
  if (chunk.followsLongLine)
    result.bad.push([++result.lines, `it is over ${LONGEST_LINE_BYTES / 2 ** 20} MiB`]);
  const path = field.split(".");
  const { text } = chunk;
  for (let start = 0, end = 0; start < text.length; start = end) {
    end = text.indexOf("\n", start) + 1 || text.length;
    result.lines++;
    // This also takes off a byte order mark, and the return of a CRLF.
    const line = text.slice(start, end).trim();
    try {
      if (!chunk.isUtf8 && line.includes("\ufffd")) throw new Error("it is not UTF-8");
      if (line !== "") add(result.records, valueIn(JSON.parse(line), field, path), 1);
    } catch (error) {
      result.bad.push([result.lines, (error as Error).message]);
    }
  }
  return result;
}

export const countTask = defineTask(import.meta.url, "count", count);

/** A field such as "log.level" may be one key or a path. */
function valueIn(record: unknown, field: string, path: string[]): string {
  if (typeof record !== "object" || record === null || Array.isArray(record))
    throw new Error("it is not an object");
  const own = (parent: unknown, key: string) =>
    Object.hasOwn(Object(parent), key) ? Object(parent)[key] : undefined;
  const value = Object.hasOwn(record, field) ? own(record, field) : path.reduce(own, record);
  return JSON.stringify(value)?.slice(0, LONGEST_VALUE) ?? MISSING;
}

function add(records: Map<string, number>, value: string, more: number): void {
  records.set(value, (records.get(value) ?? 0) + more);
}

/** The counts of a whole file. Give it the chunks in order. */
export class Total {
  lines = 0;
  badLines = 0;
  readonly records = new Map<string, number>();

  add({ lines, records, bad }: Count): void {
    this.lines += lines;
    this.badLines += bad.length;
    for (const [value, more] of records) {
      const isKept = this.records.size < MOST_VALUES || this.records.has(value);
      add(this.records, isKept ? value : OTHERS, more);
    }
  }
}
