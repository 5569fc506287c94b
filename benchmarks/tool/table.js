export const number = new Intl.NumberFormat("en", { maximumSignificantDigits: 3 }).format;
const compact = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 3 }).format;

/** A table that reads in a terminal and is also Markdown. */
export function tableOf({ setups, results }) {
  const header = ["Workload", "Contender", ...setups.map(({ label }) => label)];
  const rows = results.flatMap(({ name, unit, contenders }) =>
    Object.entries(contenders).map(([contender, outcomes], index) => [
      index === 0 ? name : "",
      contender,
      ...outcomes.map((outcome) => cellOf(outcome, unit)),
    ]),
  );
  const widths = header.map((_, column) => Math.max(...[header, ...rows].map((row) => row[column].length)));
  return [header, widths.map((width) => "-".repeat(width)), ...rows]
    .map((row) => `| ${row.map((cell, column) => cell.padEnd(widths[column])).join(" | ")} |`)
    .join("\n");
}

function cellOf({ median, figures, advantage, cores, skipped, failed }, unit) {
  if (skipped) return `skipped: ${skipped}`;
  if (failed) return `FAILED: ${failed}`;
  const figure = unit === "/s" ? compact : number;
  const spread = `${figure(Math.min(...figures))}–${figure(Math.max(...figures))}`;
  const cpu = cores === undefined ? "" : `, ${cores.toFixed(1)} cores`;
  return `${figure(median)}${unit} (${spread})${cpu}${advantage === undefined ? "" : ` **${number(advantage)}×**`}`;
}
