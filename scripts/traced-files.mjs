// Tools that pick the files to deploy, as Next.js does, follow imports. Threads load some files by URL instead, so
// each file that makes such a URL gets a function that imports the same, and is never called.
import { readFileSync, writeFileSync } from "node:fs";

const LOADED_BY_URL = {
  "runtime/src/core.js": [
    "./scheduler-entry.js",
    "./dedicated-entry.cjs",
    "./lease.js",
    "./traced-files.cjs",
  ],
  "runtime/src/otel/index.js": ["./thread-setup.js"],
  "observer/src/index.js": ["./queries.js"],
  "cluster/src/index.js": ["./gateway-server.js"],
};

export function nameTracedFiles() {
  for (const [file, paths] of Object.entries(LOADED_BY_URL)) {
    const imports = paths.map((path) => `import("${path}")`).join(", ");
    const code = hideComputedImports(readFileSync(`dist/${file}`, "utf8"));
    writeFileSync(`dist/${file}`, `${code}function filesToDeploy() { return [${imports}]; }\n`);
  }
}

/** webpack and Turbopack try to guess what these may load, and fail the user's build when they find nothing. */
function hideComputedImports(code) {
  return code.replace(/(?<=(?:await|return) import\()(?!")/g, "/* webpackIgnore: true */ ");
}
