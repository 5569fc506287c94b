import { createHash } from "node:crypto";
import { closeSync, openSync, readSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { defineTask } from "hornbeam";

export interface Digest {
  sha256: string;
  bytes: number;
  compressedBytes: number;
}

const chunk = Buffer.allocUnsafe(4 * 1024 * 1024);

/** Reads in chunks, each a gzip member of its own, so that a file of any size takes little memory. */
export function digest(path: Buffer): Digest {
  const hash = createHash("sha256");
  let bytes = 0;
  let compressedBytes = 0;
  const file = openSync(path, "r");
  try {
    for (let length = readSync(file, chunk); length > 0; length = readSync(file, chunk)) {
      const data = chunk.subarray(0, length);
      hash.update(data);
      bytes += length;
      compressedBytes += gzipSync(data).length;
    }
  } finally {
    closeSync(file);
  }
  return { sha256: hash.digest("hex"), bytes, compressedBytes };
}

/** The same function, as a definition that every thread can load. */
export const digestTask = defineTask(import.meta.url, "digest", digest);
