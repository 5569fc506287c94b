// Joins each package's modules into a few files. Every thread loads the runtime, and Node takes about a
// millisecond a file; within one file V8 can also treat imported constants as constants.
import { createHash } from "node:crypto";
import { writeFileSync } from "node:fs";
import { dirname, relative, resolve, sep } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "rolldown";
import { writeCommonJs } from "./commonjs.mjs";
import { nameTracedFiles } from "./traced-files.mjs";

function renderChunk(code) {
  return stampBuild(escapeNonAscii(exportThroughAliases(declareClassesConstant(loadBuiltInsLazily(code)))));
}

/** One other character has Node decode the whole file slowly, and V8 keep it at two bytes a character on every thread. */
function escapeNonAscii(code) {
  return code.replace(/[\u0080-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

function stampBuild(code) {
  return code.replace("HORNBEAM_BUILD", () => createHash("sha256").update(code).digest("hex").slice(0, 16));
}

/** rolldown declares each class with `var`, which V8 must then look up at every `new` and `instanceof`. */
function declareClassesConstant(code) {
  return code.replace(/^var (\S+ = class\b)/gm, "const $1");
}

/**
 * V8 reads an exported binding from a cell at every use, even within its own file. So each constant and function is
 * exported under an alias, which leaves the original free to be folded into the code that uses it.
 */
function exportThroughAliases(code) {
  const constants = new Set(code.match(/(?<=^(?:const|(?:async )?function) )[\w$]+/gm));
  return code.replace(/^export \{ (.*) \};$/m, (_, list) => {
    const aliases = [];
    const entries = list.split(", ").map((entry) => {
      const [local, name = local] = entry.split(" as ");
      if (!constants.has(local)) return entry;
      aliases.push(`const exported$${name} = ${local};\n`);
      return `exported$${name} as ${name}`;
    });
    return `${aliases.join("")}export { ${entries.join(", ")} };`;
  });
}

/**
 * Replaces imports of Node's modules with `getBuiltinModule`. An `import` also loads a module's lazy exports,
 * which costs each thread 10 ms in all.
 */
function loadBuiltInsLazily(code) {
  // rolldown adds a bare import of its own, for a helper that is not used.
  return code
    .replace(/^import "node:module";\n/m, "")
    .replace(
      /^import (\{.*\}) from ("node:.*");$/gm,
      (_, names, id) => `const ${names.replaceAll(" as ", ": ")} = process.getBuiltinModule(${id});`,
    );
}

/** Builds a folder of packages/ into the same place under dist/, where tsc puts its types. */
function bundle(folder, entries, { output, alone = false } = {}) {
  const root = resolve("packages", folder);
  // What lies outside is imported rather than copied in, since a thread must have one runtime.
  function resolveId(id, importer) {
    if (importer === undefined) return null;
    if (!id.startsWith(".")) return { id, external: true };
    const path = relative(root, resolve(dirname(importer), id)).replaceAll(sep, "/");
    if (!alone && !path.startsWith("../")) return null;
    return { id: (alone ? `./${path.split("/").pop()}` : path).replace(/\.ts$/, ".js"), external: true };
  }
  return build({
    input: entries.map((entry) => resolve(root, entry)),
    platform: "node",
    makeAbsoluteExternalsRelative: false,
    plugins: [{ name: "package boundaries", resolveId, renderChunk }],
    output: { dir: `dist/${folder}`, comments: false, minifyInternalExports: false, ...output },
  });
}

/** Each of these exports what `entry/one-runtime.ts` chooses, which may be another copy's. */
async function writeRuntimeEntries() {
  const { entries } = await import(pathToFileURL("dist/runtime/src/core.js"));
  for (const [name, exports] of Object.entries(entries)) {
    const names = Object.keys(exports).join(", ");
    const code = `import { entries } from "./core.js";\nexport const { ${names} } = entries[${JSON.stringify(name)}];\n`;
    writeFileSync(`dist/runtime/src/${name}.js`, code);
  }
}

await bundle("runtime/src", ["entry/core.ts"]);
await writeRuntimeEntries();
for (const name of ["scheduler-entry", "lease"])
  await bundle("runtime/src", [`entry/${name}.ts`], { alone: true });
for (const name of ["dedicated-entry", "sandbox", "traced-files"]) {
  await bundle("runtime/src", [`entry/${name}.cts`], {
    alone: true,
    output: { format: "cjs", entryFileNames: "[name].cjs" },
  });
}
await bundle("runtime/src/otel", ["index.ts", "thread-setup.ts"], {
  output: { chunkFileNames: "shared.js" },
});
await bundle("runtime/src/testing", ["index.ts"]);
await bundle("supervisor/src", ["index.ts"]);
await bundle("health/src", ["index.ts", "checks/heap.ts"]);
await bundle("observer/src", ["index.ts", "inspect/queries.ts"]);
await bundle("cluster/src", ["index.ts", "gateway/gateway-server.ts"], {
  output: { chunkFileNames: "shared.js" },
});

await writeCommonJs();
nameTracedFiles();
