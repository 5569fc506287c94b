/** The body of /infoz. */
import { readFile, realpath } from "node:fs/promises";
import { hostname } from "node:os";
import { dirname, join } from "node:path";
import { rules, totalProcesses } from "../../../runtime/src/internal.ts";
import type { View } from "../monitor/view.ts";
import { program } from "../program.ts";
import type { BuildDetails } from "../types.ts";
import { recentStats } from "./metrics.ts";

let ownPackage: Promise<BuildDetails> | undefined;

export async function infoOf(view: View | undefined, detailed: boolean): Promise<object> {
  const { schedulers, taskThreads } = (await recentStats()) ?? {};
  // What the program did not itself put in `build` is withheld like metadata.
  if (detailed) ownPackage ??= findPackage();
  const build = { ...(detailed && (await ownPackage)), ...view?.published.build };
  return {
    version: view?.published.version,
    build: Object.keys(build).length === 0 ? undefined : build,
    host: hostname(),
    uptime: process.uptime(),
    runtime: {
      node: process.version,
      platform: process.platform,
      arch: process.arch,
      rss: process.memoryUsage.rss(),
      processes: totalProcesses(),
      schedulers,
      taskThreads,
    },
    metadata: detailed ? view?.published.metadata : undefined,
  };
}

/** The name and version in the nearest package.json above the entry script that has either. Never rejects. */
async function findPackage(): Promise<BuildDetails> {
  const { entry = "." } = program;
  // The entry may be a link, as in node_modules/.bin, or a folder, as in `node .`.
  let folder = await realpath(entry).catch(() => entry);
  for (; ; folder = dirname(folder)) {
    const manifest = await readFile(join(folder, "package.json"), "utf8")
      .then((text) => JSON.parse(text.trimStart()))
      .catch(() => undefined);
    const fields = ["name", "version"].filter((key) => rules.text.test(manifest?.[key]));
    if (fields.length > 0 || dirname(folder) === folder)
      return Object.fromEntries(fields.map((key) => [key, manifest[key]]));
  }
}
