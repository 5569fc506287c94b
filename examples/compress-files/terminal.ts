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

/** Quotes a path, so that no file's name can break a line or drive the terminal. */
export function quoted(path: Buffer | string): string {
  return JSON.stringify(String(path)).replace(/\p{Cc}/gu, "?");
}

export function reportUnreadable(path: Buffer, error: unknown): void {
  const { code = "error" } = error as NodeJS.ErrnoException;
  process.stderr.write(`${isTTY ? "\r\x1b[K" : ""}Unreadable (${code}): ${quoted(path)}\n`);
  shown = "";
}
