// Writes what `require` loads. Node's own gets the very same ES modules as `import`. A test runner's, in a `vm`
// context, gets a CommonJS form of each; packages/runtime/src/entry/sandbox.cts says why.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { build } from "rolldown";

// Node's own modules belong to the main context, so in any other they are not instances of `Object`.
const ENTRY = `if (require("node:path") instanceof Object) module.exports = require("./index.js");
else module.exports = require("./index.sandbox.cjs");
`;

const GLOBALS =
  "importMetaUrl, process, require, queueMicrotask, setImmediate, setTimeout, clearTimeout, setInterval, clearInterval";

/** Only threads load these. */
const THREADS_ONLY = /(?:scheduler-entry|lease|gateway-server)\.js$/;

export async function writeCommonJs() {
  for (const { require: entry } of Object.values(JSON.parse(readFileSync("package.json", "utf8")).exports)) {
    if (entry === undefined) continue;
    writeFileSync(entry.default, ENTRY);
    writeFileSync(entry.types, 'export * from "./index.js";\n');
  }
  for (const file of readdirSync("dist", { recursive: true })) {
    if (file.endsWith(".js") && !THREADS_ONLY.test(file)) await writeSandboxed(join("dist", file));
  }
}

async function writeSandboxed(file) {
  const { output } = await build({
    input: file,
    platform: "node",
    external: (_id, importer) => importer !== undefined,
    makeAbsoluteExternalsRelative: false,
    transform: { define: { "import.meta.url": "importMetaUrl" } },
    output: { format: "cjs", dynamicImportInCjs: false, comments: false },
    write: false,
  });
  const sandbox = `./${relative(dirname(file), "dist/runtime/src/sandbox.cjs").replaceAll(sep, "/")}`;
  // In a block of its own, since the file may declare the same names.
  const code = `"use strict";\n(({ ${GLOBALS} }) => {{\n${output[0].code}\n}})(require("${sandbox}")(__filename, require));\n`;
  writeFileSync(file.replace(/\.js$/, ".sandbox.cjs"), code);
}
