// What the command-line examples print with.
const WIDTH = 30;
const { isTTY } = process.stderr;
let shown = "";

/** Draws a progress bar, if there is a terminal to draw on. It is gone once `done` reaches `total`. */
export function showProgress(label: string, done: number, total: number): void {
  if (!isTTY) return;
  const bar = "█".repeat(Math.floor((WIDTH * done) / total)).padEnd(WIDTH, "░");
  const line = done === total ? "" : `${label} ${bar} ${Math.floor((100 * done) / total)}%`;
  if (line !== shown) process.stderr.write(`\r${line}\x1b[K`);
  shown = line;
}

/** Text from a file, made so that it can neither break a line nor drive the terminal. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, "?");
}

export function quoted(text: Buffer | string): string {
  return printable(JSON.stringify(String(text)));
}

/** Prints a line to standard error, in place of the progress bar. */
export function warn(line: string): void {
  process.stderr.write(`${isTTY ? "\r\x1b[K" : ""}${line}\n`);
  shown = "";
}

/** Prints why the program stops, and makes it fail. */
export function stop(message: string): void {
  warn(message);
  process.exitCode = 1;
}

export async function timed<T>(work: () => T | Promise<T>): Promise<[result: T, seconds: number]> {
  const start = performance.now();
  return [await work(), (performance.now() - start) / 1000];
}
