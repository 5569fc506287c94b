/**
 * Finds the bundle that holds a definition. webpack and Turbopack make `import.meta.url` name the source file, which is
 * not deployed. It still tells one module's definitions from another's, but a thread must load the bundle.
 */

import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { clock } from "../base/clock.ts";
import { settings } from "../base/settings.ts";
import { type CallSite, callSites } from "../definition/call-sites.ts";
import type { Definition } from "../definition/definition.ts";
import { describe, failure } from "../errors/hornbeam-error.ts";
import { isNextModule, isNextRuntime, nextModuleUrl } from "./next.ts";

const POLL_MS = 2;

/** The modules that have been seen to run from their own files, which saves a stack trace for each later definition. */
const unbundled = new Set<string>();
/** A bundle's modules mostly load together, so this saves reading it for each. */
let lastRead: { file: string; bytes: WeakRef<Buffer> } | undefined;
let hasReachedMain = false;

/** What a thread must load to run the module that is now making a definition, unless that is `url` itself. */
export function bundleOf(url: string): string | undefined {
  if (unbundled.has(url)) return undefined;
  const bundle = findBundle(url, usersCalls());
  if (bundle === undefined) unbundled.add(url);
  return bundle;
}

/** The calls between the runtime and whatever is loading the user's module. */
function usersCalls(): CallSite[] {
  const all = callSites();
  const calls = all.filter(({ file }) => file !== all[0].file);
  const loader = calls.findIndex(({ file }) => file.startsWith("node:") || isNextRuntime(file));
  return loader < 0 ? calls : calls.slice(0, loader);
}

function findBundle(url: string, calls: CallSite[]): string | undefined {
  const topLevel = calls.at(-1);
  if (topLevel === undefined) return undefined;
  const inNext = nextModuleUrl(topLevel);
  if (inNext !== undefined) return inNext;
  const files = [...new Set(calls.map(({ file }) => file))];
  if (files.some((file) => pathToFileURL(file).href === url)) return undefined;
  // Code may also work out another module's URL and pass that. Only a bundler writes the URL out in full.
  return files.some((file) => mentions(file, url)) ? pathToFileURL(topLevel.file).href : undefined;
}

function mentions(file: string, text: string): boolean {
  try {
    const bytes = (lastRead?.file === file && lastRead.bytes.deref()) || readFileSync(file);
    lastRead = { file, bytes: new WeakRef(bytes) };
    return bytes.includes(text);
  } catch {
    // Code that was compiled from a string can have any name.
    return false;
  }
}

export function noteMainReached(): void {
  hasReachedMain = true;
}

/**
 * Waits until a bundle that has been imported has made this definition. Where a module awaits, a CommonJS bundle goes
 * on running after its import is over, and gives no sign when it is done, unless it calls `main`.
 */
export async function waitForBundle(definition: Definition, bundle: string): Promise<void> {
  const deadline = isNextModule(bundle) ? 0 : clock() + settings.loadTimeout;
  while (definition.body === undefined && !hasReachedMain && clock() < deadline) await sleep(POLL_MS);
  if (definition.body !== undefined) return;
  throw failure(
    "load_failed",
    `Importing the bundle ${bundle} did not define ${describe(definition.name)}. Define it at the top level of ` +
      `${definition.url}, above main() or runApplication(), and have the bundle's entry reach that module by import ` +
      "statements, not by import().",
  );
}
