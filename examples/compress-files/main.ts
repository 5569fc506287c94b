// Compresses and hashes every file under a folder on all cores, then again on one thread to compare.
// It writes nothing. Usage: npm start -- [FOLDER]
import { statSync } from "node:fs";
import { availableParallelism } from "node:os";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { isDeepStrictEqual } from "node:util";
import { asyncStream, main } from "hornbeam";
import { quoted, showProgress, stop, timed, warn } from "../terminal.ts";
import { type Digest, digest, digestTask } from "./digest.ts";
import { filesUnder } from "./files.ts";

const cores = availableParallelism();

/** One entry for each path; undefined if it could not be read. */
type Answers = (Digest | undefined)[];

async function onAllCores(paths: Buffer[]): Promise<Answers> {
  const answers: Answers = new Array(paths.length).fill(undefined);
  const stream = asyncStream(paths, digestTask, {
    ordered: false,
    onProgress: ({ done }) => showProgress("All cores ", done, paths.length),
  });
  for await (const outcome of stream) {
    if (outcome.ok) answers[outcome.index] = outcome.value;
    else reportUnreadable(outcome.input, outcome.reason);
  }
  return answers;
}

function onOneThread(paths: Buffer[]): Answers {
  return paths.map((path, index) => {
    showProgress("One thread", index + 1, paths.length);
    try {
      return digest(path);
    } catch {
      return undefined;
    }
  });
}

function reportUnreadable(path: Buffer, error: unknown): void {
  warn(`Unreadable (${(error as NodeJS.ErrnoException).code ?? "error"}): ${quoted(path)}`);
}

await main(async () => {
  const [given, ...extra] = process.argv.slice(2);
  // npm runs scripts from the package's root, and says in INIT_CWD where the user was.
  const folder =
    given === undefined
      ? fileURLToPath(new URL("../../node_modules", import.meta.url))
      : resolve(process.env.INIT_CWD ?? ".", given);
  if (extra.length > 0 || !statSync(folder, { throwIfNoEntry: false })?.isDirectory()) {
    return stop(
      `${extra.length > 0 ? "Give one folder" : `${quoted(folder)} is not a folder`}. Usage: npm start -- [FOLDER]`,
    );
  }

  // Largest first, so that no core is left alone with a large file at the end.
  const files = [...filesUnder(Buffer.from(folder), reportUnreadable)].sort((a, b) => b.size - a.size);
  const paths = files.map(({ path }) => path);
  if (paths.length === 0) return console.log(`There are no files under ${quoted(folder)}.`);
  console.log(`Compressing and hashing ${paths.length} files under ${quoted(folder)}`);

  // Threads start on first need. Start them now, so that the comparison times the work alone.
  await asyncStream(Array(cores).fill(Buffer.from(fileURLToPath(import.meta.url))), digestTask).toArray();
  const [parallel, parallelSeconds] = await timed(() => onAllCores(paths));
  const [serial, serialSeconds] = await timed(() => onOneThread(paths));

  const differs = paths.find((_, index) => !isDeepStrictEqual(parallel[index], serial[index]));
  if (differs) return stop(`The two runs disagree about ${quoted(differs)}. Did it change in between?`);

  const read = parallel.filter((answer) => answer !== undefined);
  const total = (field: "bytes" | "compressedBytes") =>
    read.reduce((sum, answer) => sum + answer[field], 0).toLocaleString("en");
  console.log(
    `${read.length} files, ${total("bytes")} bytes, ${total("compressedBytes")} compressed. Both runs gave the same answers.`,
  );
  console.log(`One thread: ${serialSeconds.toFixed(2)} s. ${cores} cores: ${parallelSeconds.toFixed(2)} s.`);
  console.log(`Speed-up: ${(serialSeconds / parallelSeconds).toFixed(2)}×`);
});
