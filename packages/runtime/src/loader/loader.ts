/**
 * Imports the module behind a definition.
 *
 * That module may be the program's entry file, whose top level then runs again on this thread. So the
 * import has an async context of its own, in which `main` stops and starting a process is an error.
 */

import { clock } from "../base/clock.ts";
import { settings } from "../base/settings.ts";
import { type Definition, UNEXPOSED } from "../definition/definition.ts";
import { describe, failure, type HornbeamError } from "../errors/hornbeam-error.ts";
import {
  add,
  Field,
  here,
  isFenced,
  isGateway,
  isGuestThread,
  publish,
  read,
} from "../memory/thread-table.ts";
import { inRootContext, processContext } from "../scheduler/context.ts";
import { chargeUntil } from "../scheduler/cpu-time.ts";
import { Timeout } from "../timers/timeout.ts";
import { activeHandles } from "../transport/keep-alive.ts";
import { noteMainReached, waitForBundle } from "./bundles.ts";
import { importNextModule, isNextModule } from "./next.ts";
import { importAgain } from "./retry.ts";
import {
  hasTsx,
  isCompiledToCommonJs,
  isSandboxed,
  isTypeScript,
  needsTsxFirst,
  registerTsx,
} from "./typescript.ts";

/** Each try at a failed module leaves a copy of it in memory, so the pause between tries doubles, up to the longest. */
const FIRST_PAUSE_MS = 250;
const LONGEST_PAUSE_MS = 2000;

class Import {
  readonly url: string;
  /** Ends the wait for an import that has reached `main`, and so will never finish. */
  readonly reachMain: () => void;

  constructor(url: string, reachMain: () => void) {
    this.url = url;
    this.reachMain = reachMain;
  }
}

const modules = new Map<string, Promise<void>>();
const inProgress = new Set<object | undefined>();
/** For each module whose import has failed: how long to go by that failure, and so until when. */
const failures = new Map<string, { pauseMs: number; until: number }>();
/** For each module that has loaded, how many handles were opened during its import, by it or by one beside it. */
const handlesOpened = new Map<string, number>();
let preloads: readonly string[] = [];

function currentImport(): Import | undefined {
  if (inProgress.size === 0) return undefined;
  const store = processContext.getStore();
  return inProgress.has(store) ? (store as Import) : undefined;
}

/** The module being imported: by the code that is running now, or else the oldest. */
export function pendingImport(): string | undefined {
  return (currentImport() ?? ([...inProgress][0] as Import | undefined))?.url;
}

export function isImporting(): boolean {
  return currentImport() !== undefined;
}

/** For a program's entry point: true if the file is only being imported for its definitions. */
export function stopsImport(): boolean {
  noteMainReached();
  const current = currentImport();
  // The rest of a file that does not await its entry point runs first, still counted as the import.
  if (current !== undefined) setImmediate(current.reachMain);
  return current !== undefined || isGuestThread();
}

export function refuseWhileImporting(caller: string): void {
  const current = currentImport();
  if (current === undefined) return;
  throw failure(
    "load_failed",
    `${caller} was called at the top level of ${current.url}, or of a module that it imports, while a ` +
      "thread was importing that file for a definition. Move the code into main(async (self) => { … }) or, " +
      "under runApplication, into a child or a startupStep; or move the definitions into a module of their own.",
  );
}

/** Starts importing the library's `own` modules and then the `preload` ones. Definitions wait for them. */
export function preloadModules(own: readonly string[]): void {
  // No code of the user's runs on the gateway.
  preloads = isGateway(here.id) ? own : [...own, ...settings.preload];
  // Each start on this thread reports the failure.
  loadPreloads().catch(() => {});
}

async function loadPreloads(): Promise<void> {
  for (const url of preloads) await loadModule(url);
}

export function importedModules(): ReadonlyMap<string, number> {
  return handlesOpened;
}

/** Makes a definition ready on this thread, or rejects with `load_failed`. */
export async function loadDefinition(definition: Definition): Promise<void> {
  if (definition.url.startsWith(UNEXPOSED)) {
    const fix = "List it in this node's Cluster.join({ expose }).";
    throw failure(
      "load_failed",
      `${describe(definition.name)} came from another node, and is not exposed on this one. ${fix}`,
    );
  }
  await loadPreloads();
  const { bundle } = definition.options;
  await loadModule(bundle ?? definition.url);
  if (bundle !== undefined) await waitForBundle(definition, bundle);
  if (definition.body === undefined) {
    throw failure(
      "load_failed",
      `Importing ${definition.url} did not define ${describe(definition.name)}. Define it at the top level ` +
        "of that module, above main() or runApplication(), and pass that module's own import.meta.url.",
    );
  }
  definition.ready = true;
  publish(Field.Modules, read(here.slot, Field.Modules) | definition.profile.moduleBit);
}

export function loadModule(url: string): Promise<void> {
  let loading = modules.get(url);
  const failed = failures.get(url);
  if (loading === undefined || (failed !== undefined && clock() >= failed.until)) {
    if (failed !== undefined) failed.until = Infinity;
    loading = inRootContext(() => importWithinLimit(url));
    modules.set(url, loading);
  }
  return loading;
}

async function importWithinLimit(url: string): Promise<void> {
  const { id, slot } = here;
  let context: Import | undefined;
  let limit: Timeout | undefined;
  if (!isFenced(id)) add(slot, Field.Loading, 1);
  try {
    let handlesBefore = 0;
    await new Promise<unknown>((resolve, reject) => {
      const { loadTimeout } = settings;
      limit = new Timeout(() => reject(new Error(`It was still loading after ${loadTimeout} ms`))).set(
        loadTimeout,
      );
      handlesBefore = countHandles();
      context = new Import(url, () => resolve(undefined));
      inProgress.add(context);
      processContext.run(context, importWithTsx, url).then(resolve, reject);
    });
    failures.delete(url);
    handlesOpened.set(url, Math.max(0, countHandles() - handlesBefore));
  } catch (cause) {
    // A slow import may have finished by the next start.
    if (!limit?.isSet) modules.delete(url);
    else {
      const pauseMs = Math.min(LONGEST_PAUSE_MS, (failures.get(url)?.pauseMs ?? 0) * 2 || FIRST_PAUSE_MS);
      failures.set(url, { pauseMs, until: clock() + pauseMs });
    }
    throw loadError(url, cause);
  } finally {
    limit?.cancel();
    inProgress.delete(context);
    if (here.id === id && !isFenced(id)) {
      // While the thread is still marked as importing, so that the time counts as the import's.
      chargeUntil(clock());
      add(slot, Field.Loading, -1);
    }
  }
}

/** Requests end by themselves, and the import's own may be among them. */
function countHandles(): number {
  return activeHandles().filter((type) => !type.includes("Req")).length;
}

async function importWithTsx(url: string): Promise<void> {
  if (isNextModule(url)) return importNextModule(url);
  if (failures.has(url) && !isSandboxed) return importAgain(url);
  if (needsTsxFirst(url)) await registerTsx(url);
  const hadTsx = hasTsx();
  try {
    await import(url);
  } catch (error) {
    if (hadTsx || !mayNeedTsx(error)) throw error;
    await registerTsx(url);
    if (!hasTsx()) throw error;
    await import(url);
  }
}

/** Whether Node could not read the code, as opposed to the code having run and thrown. */
function mayNeedTsx(error: unknown): boolean {
  const { code } = Object(error);
  return (
    isCompiledToCommonJs(error) ||
    error instanceof SyntaxError ||
    /^(?:ERR_(?:UNKNOWN_FILE|UNSUPPORTED|MODULE_NOT)|MODULE_NOT)/.test(code)
  );
}

function loadError(url: string, cause: unknown): HornbeamError {
  const fix =
    /^Vitest |@jest\/globals|^(?:describe|it|test|jest|(?:before|after)(?:All|Each)) is not defined/.test(
      String(Object(cause).message),
    )
      ? ". A thread cannot import a test file; move the definition into a module of its own."
      : (isTypeScript(url) || isCompiledToCommonJs(cause)) && mayNeedTsx(cause) && !hasTsx()
        ? ". To load this TypeScript on threads, install tsx (npm install --save-dev tsx), or compile it first."
        : "";
  return failure("load_failed", `Could not load ${url}: ${describe(cause)}${fix}`, { cause });
}
