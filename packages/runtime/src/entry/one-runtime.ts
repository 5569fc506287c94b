/** A thread must have one runtime, however many times and from wherever the package is loaded. */

import { createRequire, Module } from "node:module";
import { fileURLToPath } from "node:url";
import { isMainThread } from "node:worker_threads";
import { type Copy, describeCopies, joinCopies } from "../base/copies.ts";
import * as clusterApi from "../cluster-api.ts";
import * as index from "../index.ts";
import * as internal from "../internal.ts";
import { isForeign, isPid } from "../memory/pid.ts";

const own: Copy = {
  // The build puts the hash here.
  build: "HORNBEAM_BUILD",
  folder: fileURLToPath(import.meta.url).replace(/[\\/]dist[\\/]runtime[\\/]src[\\/]core\.js$/, ""),
  entries: { index, internal, "cluster-api": clusterApi },
  owns: (address) => isPid(address) && !isForeign(address),
};

const inUse = joinCopies(own);
// Other threads load the same copies, and would only repeat the warning.
const clash = inUse === own && isMainThread ? describeCopies() : undefined;
// Some mistakes can raise no error: to one copy, a name that the other has registered is only a free name.
if (clash !== undefined) process.emitWarning(clash, "HornbeamWarning");

/** The build has each entry file take its exports from here, which may be from an earlier copy. */
export const entries: Copy["entries"] = inUse.entries;

/** Under tsx, a CommonJS module's `require("hornbeam")` would compile the runtime again; this saves each thread that. */
export function shareRuntimeWithRequire(): void {
  const { cache } = createRequire(import.meta.url);
  for (const [name, exports] of Object.entries(entries)) {
    // Once built, the entry files are siblings of this code.
    const filename = fileURLToPath(import.meta.url).replace(/core\.js$/, `${name}.js`);
    cache[filename] ??= Object.assign(new Module(filename), { filename, exports, loaded: true });
  }
}
