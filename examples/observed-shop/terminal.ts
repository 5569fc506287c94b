// Draws the latency of calls as a live chart. Without a terminal, it prints only the lines of text.
const COLUMN_MS = 250;
const MAX_COLUMNS = 120;
const ROWS = 8;
/** The scale is fixed, so that a flat line cannot come from rescaling. */
const TOP_MS = 40;
const AXIS_WIDTH = 9;
const KEPT_LINES = 6;

interface Column {
  latencies: number[];
  event?: "started" | "killed";
  hasTask: boolean;
}

const { isTTY } = process.stdout;
const columns: Column[] = [];
const lines: string[] = [];
let heading = "";
let columnEnds = 0;

export function showHeading(text: string): void {
  heading = text;
  // Scrolls what is on the screen out of the way, since the chart is drawn from the top.
  console.log(isTTY ? "\n".repeat(process.stdout.rows) : text);
}

export function say(line: string): void {
  if (!isTTY) console.log(line);
  else if (lines.push(line) > KEPT_LINES) lines.shift();
}

export function plot(latency: number): void {
  if (isTTY) currentColumn().latencies.push(latency);
}

export function mark(event: Column["event"]): void {
  if (isTTY) Object.assign(currentColumn(), { event, hasTask: event === "started" });
}

export function describeCalls(latencies: number[]): string {
  const [middle, slowest] = [median(latencies), Math.max(...latencies)].map((ms) => ms.toFixed(2));
  return `${latencies.length} calls answered, median ${middle} ms, slowest ${slowest} ms.`;
}

function median(values: number[]): number {
  return [...values].sort((a, b) => a - b)[values.length >> 1];
}

/** Adds a column for each period that has passed, so that a time with no answers shows as a gap. */
function currentColumn(): Column {
  const now = performance.now();
  if (now >= columnEnds) draw();
  for (columnEnds ||= now; now >= columnEnds; columnEnds += COLUMN_MS) {
    const hasTask = columns.at(-1)?.hasTask ?? false;
    if (columns.push({ latencies: [], hasTask }) > MAX_COLUMNS) columns.shift();
  }
  return columns[columns.length - 1];
}

function draw(): void {
  const width = (process.stdout.columns || 80) - 1;
  const shown = columns.slice(-Math.max(1, width - AXIS_WIDTH));
  const chart = Array.from({ length: ROWS }, (_, fromTop) => {
    const row = ROWS - 1 - fromTop;
    const label = row % 2 === 1 ? `${((row + 1) * TOP_MS) / ROWS} ms ┤` : "│";
    return label.padStart(AXIS_WIDTH) + shown.map((column) => cell(column, row)).join("");
  });
  const screen = [
    heading,
    "",
    `Latency of calls to the stock server: ▁ median and · slowest of each ${COLUMN_MS} ms`,
    ...chart,
    "0 ms └".padStart(AXIS_WIDTH) + shown.map(({ hasTask }) => (hasTask ? "━" : "─")).join(""),
    shown.reduce(
      (text, { event }, index) => (event ? `${text.padEnd(AXIS_WIDTH + index)}↑ task ${event}` : text),
      "",
    ),
    "",
    ...lines,
  ];
  process.stdout.write(`\x1b[H${screen.map((line) => `${line.slice(0, width)}\x1b[K\n`).join("")}\x1b[J`);
}

/** What a column has in one row. Row 0 is the lowest, and ^ is a call that is off the scale. */
function cell({ latencies, event }: Column, row: number): string {
  const empty = event ? "┊" : " ";
  if (latencies.length === 0) return empty;
  const rowsFor = (ms: number) => (ms / TOP_MS) * ROWS;
  const eighths = Math.ceil((rowsFor(median(latencies)) - row) * 8);
  if (eighths > 0) return "▁▂▃▄▅▆▇█"[Math.min(eighths, 8) - 1];
  const slowestRow = Math.floor(rowsFor(Math.max(...latencies)));
  if (slowestRow >= ROWS && row === ROWS - 1) return "^";
  return slowestRow === row ? "·" : empty;
}
