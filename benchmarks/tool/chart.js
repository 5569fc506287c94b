// Hornbeam's advantage over each peer, as bars on a logarithmic scale: wins to the right, losses to the left.
import { number } from "./table.js";

const [WIDTH, LABELS, MARGIN, BAR, GAP, LEGEND_LINE] = [820, 290, 56, 11, 9, 17];
const COLOURS = ["#2f7d4f", "#c98a1b", "#3b6fb6", "#a04a8f", "#4a9aa0", "#b5533c"];

const STYLE = `text { font: 12px system-ui, sans-serif; fill: #222 } .small { font-size: 10px }
.paper { fill: #fff } line { stroke: #ddd } line.level { stroke: #666 }
@media (prefers-color-scheme: dark) {
  text { fill: #ddd } .paper { fill: #14181c } line { stroke: #333 } line.level { stroke: #aaa }
}`;

function text(x, y, content, attributes = "") {
  const escaped = content.replace(/[<>&]/g, (character) => `&#${character.charCodeAt(0)};`);
  return `<text x="${x.toFixed(1)}" y="${y}" ${attributes}>${escaped}</text>`;
}

function bar(from, to, y, setup) {
  const [x, width] = [Math.min(from, to), Math.max(1, Math.abs(to - from))].map((n) => n.toFixed(1));
  return `<rect x="${x}" y="${y}" width="${width}" height="${BAR - 1}" fill="${COLOURS[setup % COLOURS.length]}"/>`;
}

function rowsOf(results) {
  return results
    .flatMap(({ name, contenders }) =>
      Object.entries(contenders).map(([peer, outcomes]) => ({
        label: `${name} against ${peer}`,
        advantages: outcomes.map(({ advantage }) => advantage),
      })),
    )
    .filter(({ label, advantages }) => advantages.some(Number.isFinite) && !label.endsWith(" tenth"));
}

export function chartOf({ machine, setups, results }) {
  const rows = rowsOf(results);
  const powers = rows.flatMap(({ advantages }) => advantages.filter(Number.isFinite).map(Math.log2));
  const [least, most] = [Math.floor(Math.min(-1, ...powers)), Math.ceil(Math.max(1, ...powers))];
  const xOf = (ratio) => LABELS + ((Math.log2(ratio) - least) / (most - least)) * (WIDTH - LABELS - MARGIN);
  const top = 62 + setups.length * LEGEND_LINE;
  const pitch = setups.length * BAR + GAP;
  const height = top + rows.length * pitch + GAP;
  const title = `How many times better Hornbeam is than each peer (${machine.cpus} × ${machine.cpu})`;

  const parts = [text(12, 22, title, 'font-weight="bold"')];
  setups.forEach(({ label }, setup) => {
    const y = 34 + setup * LEGEND_LINE;
    parts.push(bar(12, 32, y, setup), text(38, y + BAR - 2, label));
  });
  for (let power = least; power <= most; power++) {
    const x = xOf(2 ** power);
    const kind = power === 0 ? ' class="level"' : "";
    parts.push(
      `<line${kind} x1="${x.toFixed(1)}" x2="${x.toFixed(1)}" y1="${top - 6}" y2="${height - GAP}"/>`,
    );
    parts.push(text(x, top - 12, `${number(2 ** power)}×`, 'text-anchor="middle"'));
  }
  rows.forEach(({ label, advantages }, row) => {
    const y = top + row * pitch;
    parts.push(text(12, y + (pitch - GAP) / 2 + 4, label));
    advantages.forEach((advantage, setup) => {
      if (!Number.isFinite(advantage)) return;
      const [end, barTop] = [xOf(advantage), y + setup * BAR];
      parts.push(bar(xOf(1), end, barTop, setup));
      parts.push(text(Math.max(end, xOf(1)) + 4, barTop + BAR - 2, `${number(advantage)}×`, 'class="small"'));
    });
  });
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${height}" width="${WIDTH}" role="img">
<title>Hornbeam against its peers</title>
<style>${STYLE}</style>
<rect class="paper" width="100%" height="100%"/>
${parts.join("\n")}
</svg>
`;
}
