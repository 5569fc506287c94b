// Joins each package's modules into a few files. Every thread loads the runtime, and Node takes about a
// millisecond a file; within one file V8 can also treat imported constants as constants.
import { dirname, relative, resolve, sep } from "node:path";
import { build } from "rolldown";

/** An `import` of one of Node's modules loads all that it exports lazily too: 10 ms a thread in all. */
function renderChunk(code) {
  return code.replace(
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

// The runtime's entries become siblings, and all that they share becomes core.js.
await bundle("runtime/src", ["index.ts", "internal.ts", "cluster-api.ts", "entry/scheduler-entry.ts", "entry/lease.ts"], {
  output: {
    chunkFileNames: "[name].js",
    codeSplitting: { groups: [{ name: "core", minShareCount: 2 }] },
  },
});
await bundle("runtime/src", ["entry/dedicated-entry.cts"], {
  alone: true,
  output: { format: "cjs", entryFileNames: "[name].cjs" },
});
await bundle("runtime/src/otel", ["index.ts", "thread-setup.ts"], {
  output: { chunkFileNames: "shared.js" },
});
await bundle("supervisor/src", ["index.ts"]);
await bundle("health/src", ["index.ts"]);
await bundle("observer/src", ["index.ts", "survey/answers.ts"]);
await bundle("cluster/src", ["index.ts", "gateway/keeper.ts"], { output: { chunkFileNames: "shared.js" } });
