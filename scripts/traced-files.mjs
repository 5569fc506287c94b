// Tools that pick the files to deploy, as Next.js does, follow imports. Threads load some files by URL instead, so
// each file that makes such a URL gets a function that imports the same, and is never called.
import { appendFileSync } from "node:fs";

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
    appendFileSync(`dist/${file}`, `function filesToDeploy() { return [${imports}]; }\n`);
  }
}
