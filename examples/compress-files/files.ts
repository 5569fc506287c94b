import { type Dirent, readdirSync, statSync } from "node:fs";
import { sep } from "node:path";

/** Paths are Buffers, since a file's name need not be valid UTF-8. */
export interface File {
  path: Buffer;
  size: number;
}

/** Every regular file under `folder`. Links to files count; links to folders, pipes and devices do not. */
export function* filesUnder(
  folder: Buffer,
  onUnreadable: (path: Buffer, error: unknown) => void,
): Generator<File> {
  let entries: Dirent<Buffer>[] = [];
  try {
    entries = readdirSync(folder, { withFileTypes: true, encoding: "buffer" });
  } catch (error) {
    onUnreadable(folder, error);
  }
  for (const entry of entries) {
    const path = Buffer.concat([folder, Buffer.from(sep), entry.name]);
    if (entry.isDirectory()) {
      yield* filesUnder(path, onUnreadable);
      continue;
    }
    try {
      const stats = statSync(path);
      if (stats.isFile()) yield { path, size: stats.size };
    } catch (error) {
      onUnreadable(path, error);
    }
  }
}
