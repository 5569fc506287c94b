import { readFileSync } from "node:fs";
import { join } from "node:path";

/** The cases of one kind. HORNBEAM_RECORDINGS names a folder of other recordings to replay instead. */
export function recordings(kind) {
  const folder = process.env.HORNBEAM_RECORDINGS ?? import.meta.dirname;
  const lines = readFileSync(join(folder, `${kind}.jsonl`), "utf8")
    .trim()
    .split("\n");
  return lines.map((line) => JSON.parse(line));
}

/** Where the nth process of a case goes. */
export const layouts = [
  { name: "on one thread", schedulers: 0, place: () => undefined },
  { name: "with default placement", schedulers: 2, place: () => undefined },
  { name: "over main and two schedulers", schedulers: 2, place: (n) => ["main", 0, 1][n % 3] },
];
