import { createRequire, Module } from "node:module";
import { fileURLToPath } from "node:url";
import * as clusterApi from "../cluster-api.ts";
import * as index from "../index.ts";
import * as internal from "../internal.ts";

/**
 * A thread must have one copy of the runtime. Under tsx, a CommonJS module's `require("hornbeam")` would
 * compile a second, whose definitions this one would never see; so `require` is given this one in advance.
 */
export function shareRuntimeWithRequire(): void {
  const { cache } = createRequire(import.meta.url);
  // Once built, these are siblings of this code.
  const entries = { "./index.js": index, "./internal.js": internal, "./cluster-api.js": clusterApi };
  for (const [path, exports] of Object.entries(entries)) {
    const filename = fileURLToPath(new URL(path, import.meta.url));
    cache[filename] ??= Object.assign(new Module(filename), { filename, exports, loaded: true });
  }
}
