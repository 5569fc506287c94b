// Counts the records of an NDJSON log, gzipped or not, by the value of a field: on all cores, and then on one thread
// to compare. It takes the same memory for a file of any size. Usage: npm run count-log -- FILE [FIELD]
import { statSync } from "node:fs";
import { availableParallelism } from "node:os";
import { resolve } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { asyncStream, main, Task } from "hornbeam";
import { printable, quoted, showProgress, stop, timed, warn } from "../terminal.ts";
import { chunksOf, readChunks } from "./chunks.ts";
import { count, countTask, Total } from "./count.ts";

const USAGE = "Usage: npm run count-log -- FILE [FIELD]";
const ROWS = 20;
const WINDOW = 16 * availableParallelism();

/** What has been counted, and the error that cut the reading short, if any. */
type Reading = { total: Total; error?: Error };

async function onAllCores(path: string, size: number, field: string): Promise<Reading> {
  const reading: Reading = { total: new Total() };
  // A source that throws ends a stream at once. This one ends instead, so that all it has read is counted.
  async function* inputs() {
    try {
      for await (const chunk of Task.iterate(readChunks, path, { window: WINDOW })) yield { chunk, field };
    } catch (error) {
      reading.error = error as Error;
    }
  }
  for await (const counted of asyncStream(inputs(), countTask, { window: WINDOW }).values()) {
    for (const [line, problem] of counted.bad)
      warn(`Line ${reading.total.lines + line}: ${printable(problem)}`);
    reading.total.add(counted);
    showProgress("All cores ", counted.position, size);
  }
  return reading;
}

/** Node's zlib still works on a thread of its own, so this is as quick as the program gets without workers. */
async function onOneThread(path: string, size: number, field: string): Promise<Total> {
  const total = new Total();
  for await (const chunk of chunksOf(path)) {
    total.add(count({ chunk, field }));
    showProgress("One thread", chunk.position, size);
  }
  return total;
}

function print({ records, badLines }: Total, field: string): void {
  const rows = [...records].sort((a, b) => b[1] - a[1]);
  const all = rows.reduce((sum, [, times]) => sum + times, 0).toLocaleString("en");
  console.log(`${all} records, ${badLines.toLocaleString("en")} bad lines. By ${quoted(field)}:`);
  for (const [value, times] of rows.slice(0, ROWS))
    console.log(`  ${times.toLocaleString("en").padStart(all.length)}  ${printable(value)}`);
  if (rows.length > ROWS) console.log(`  and ${(rows.length - ROWS).toLocaleString("en")} more`);
}

await main(async () => {
  const [given, field = "level", ...extra] = process.argv.slice(2);
  if (given === undefined || extra.length > 0) return stop(USAGE);
  // npm runs scripts from the package's root, and says in INIT_CWD where the user was.
  const path = resolve(process.env.INIT_CWD ?? ".", given);
  const file = statSync(path, { throwIfNoEntry: false });
  if (!file?.isFile()) return stop(`${quoted(path)} is not a file. ${USAGE}`);

  const [{ total, error }, parallelSeconds] = await timed(() => onAllCores(path, file.size, field));
  print(total, field);
  if (error)
    return stop(
      `Only the first ${total.lines} lines of ${quoted(path)} could be read: ${printable(error.message)}`,
    );

  const [serial, serialSeconds] = await timed(() => onOneThread(path, file.size, field));
  if (!isDeepStrictEqual(serial, total))
    return stop("The two runs disagree. Did the file change in between?");
  const cores = `${availableParallelism()} cores, with starting their threads`;
  console.log(`One thread: ${serialSeconds.toFixed(2)} s. ${cores}: ${parallelSeconds.toFixed(2)} s.`);
  console.log(`Speed-up: ${(serialSeconds / parallelSeconds).toFixed(2)}×`);
});
