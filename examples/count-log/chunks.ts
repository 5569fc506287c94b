// Reads a log as chunks of whole lines, however it was compressed or encoded.
import { isUtf8 } from "node:buffer";
import { open } from "node:fs/promises";
import { pipeline } from "node:stream";
import { createGunzip } from "node:zlib";
import { defineTask } from "hornbeam";

/** Large enough that sending one costs little beside parsing it. */
const CHUNK_BYTES = 96 * 1024;
/** A longer line is skipped, or one line could take all the memory. */
export const LONGEST_LINE_BYTES = 16 * 1024 * 1024;
const NEWLINE = 0x0a;

export interface Chunk {
  /** Whole lines. Only the file's last line may lack its newline. A string costs the garbage collector less than a buffer. */
  text: string;
  /** False if some of its bytes were not UTF-8, and have become U+FFFD. */
  isUtf8: boolean;
  /** Whether a line that was too long comes before them. */
  followsLongLine: boolean;
  /** How much of the file has been read. */
  position: number;
}

export async function* chunksOf(path: string): AsyncGenerator<Chunk> {
  const file = await open(path);
  const { buffer: magic } = await file.read(Buffer.alloc(2), 0, 2, 0);
  // The stream closes the file, however the loop below ends.
  const raw = file.createReadStream({ start: 0, highWaterMark: CHUNK_BYTES });
  const isGzipped = magic.readUint16BE() === 0x1f8b;
  // An error in either stream is thrown by the loop below.
  const bytes = isGzipped ? pipeline(raw, createGunzip({ chunkSize: CHUNK_BYTES }), () => {}) : raw;

  let unfinished: Buffer[] = [];
  let unfinishedBytes = 0;
  const chunkEndingIn = (last: Buffer): Chunk => {
    const end = last.includes(NEWLINE) ? last.indexOf(NEWLINE) + 1 : last.length;
    const followsLongLine = unfinishedBytes + end > LONGEST_LINE_BYTES;
    const parts = followsLongLine ? [last.subarray(end)] : [...unfinished, last];
    [unfinished, unfinishedBytes] = [[], 0];
    const lines = Buffer.concat(parts);
    return { text: lines.toString(), isUtf8: isUtf8(lines), followsLongLine, position: raw.bytesRead };
  };
  for await (const piece of inUtf8(bytes)) {
    const end = piece.lastIndexOf(NEWLINE) + 1;
    if (end > 0) yield chunkEndingIn(piece.subarray(0, end));
    unfinishedBytes += piece.length - end;
    if (unfinishedBytes <= LONGEST_LINE_BYTES) unfinished.push(piece.subarray(end));
  }
  if (unfinishedBytes > 0) yield chunkEndingIn(Buffer.alloc(0));
}

/** Converts UTF-16, which Windows PowerShell writes, going by its byte order mark. */
async function* inUtf8(pieces: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let convert: ((piece: Buffer) => Buffer) | undefined;
  for await (const piece of pieces) {
    convert ??= converterFor(piece);
    yield convert(piece);
  }
}

function converterFor(start: Buffer): (piece: Buffer) => Buffer {
  const encoding = { fffe: "utf-16le", feff: "utf-16be" }[start.toString("hex", 0, 2)];
  if (encoding === undefined) return (piece) => piece;
  const decoder = new TextDecoder(encoding);
  return (piece) => Buffer.from(decoder.decode(piece, { stream: true }));
}

export const readChunks = defineTask(import.meta.url, "readChunks", chunksOf);
