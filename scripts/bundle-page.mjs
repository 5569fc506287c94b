// Builds the observer's page into one script and one style sheet, with the libraries that it uses inside them.
import { readFileSync, writeFileSync } from "node:fs";
import { build } from "rolldown";

const [source, target] = ["packages/observer", "dist/observer/src"];
const read = (path) => readFileSync(path, "utf8");
const notice = (name) => `/*! ${name}\n\n${read(`node_modules/${name}/LICENSE`)}*/\n`;

const { output } = await build({
  input: `${source}/page/main.tsx`,
  tsconfig: `${source}/page/tsconfig.json`,
  platform: "browser",
  write: false,
  output: { minify: true },
});

writeFileSync(`${target}/page.js`, notice("preact") + notice("uplot") + output[0].code);
writeFileSync(
  `${target}/page.css`,
  read("node_modules/uplot/dist/uPlot.min.css") + read(`${source}/page/style.css`),
);
