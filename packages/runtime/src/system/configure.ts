import { createRequire } from "node:module";
import { availableParallelism } from "node:os";
import { isAbsolute, join } from "node:path";
import { pathToFileURL } from "node:url";
import { type Config, config, DEFAULT_SETTINGS, setConfig, settings } from "../base/settings.ts";
import { describe, failure } from "../errors/hornbeam-error.ts";
import {
  checkOptions,
  duration,
  integer,
  interval,
  invalid,
  isRecord,
  limit,
  rule,
  shape,
} from "../errors/options.ts";
import { isImporting } from "../loader/loader.ts";
import { here, isGuestThread, MAX_SCHEDULERS } from "../memory/thread-table.ts";

const megabytes = rule("a number of megabytes above 0", interval.test);

const CONFIG_RULES = {
  schedulers: integer(0, MAX_SCHEDULERS),
  killGrace: duration,
  preload: rule(
    "an array of module names",
    (value) => Array.isArray(value) && value.every((m) => typeof m === "string"),
  ),
  logger: rule(
    "false, or an object with warn and error methods",
    (value) =>
      value === false ||
      (isRecord(value) && typeof value.warn === "function" && typeof value.error === "function"),
  ),
  maxProcesses: limit(1),
  loadTimeout: interval,
  resourceLimits: shape({
    maxOldGenerationSizeMb: megabytes,
    maxYoungGenerationSizeMb: megabytes,
    codeRangeSizeMb: megabytes,
    stackSizeMb: megabytes,
  }),
  recycle: shape({ afterTasks: limit(1), aboveHeapMb: megabytes }),
};

let used = false;

/**
 * Sets the runtime up, before its first use or after `shutdown`. Calls add up, except that the first
 * after a `shutdown` starts from the defaults. On the runtime's own threads it does nothing.
 */
export function configure(changes: Config): void {
  if (isGuestThread() || isImporting()) return;
  checkOptions("configure", changes ?? null, CONFIG_RULES);
  if (here.id >= 0) {
    const message =
      "configure: the runtime is already running. Call it before first use, or after `await shutdown()`.";
    throw failure("invalid_option", message);
  }
  const given = Object.entries({
    ...changes,
    preload: changes.preload?.map(resolvePreload),
    recycle: changes.recycle && { ...changes.recycle },
  });
  setConfig({
    ...(used ? {} : config),
    ...Object.fromEntries(given.filter(([, value]) => value !== undefined)),
  });
  used = false;
}

/** Puts the configuration into force, and returns the number of schedulers. */
export function applyConfig(): number {
  const { schedulers = defaultSchedulers() } = config;
  applySettings();
  used = true;
  return schedulers;
}

export function applySettings(): void {
  const { schedulers: _, logger, resourceLimits: __, ...shared } = config;
  Object.assign(settings, DEFAULT_SETTINGS, shared, { silent: logger === false });
}

function defaultSchedulers(): number {
  const given = process.env.HORNBEAM_SCHEDULERS?.trim();
  if (!given) return Math.min(availableParallelism(), MAX_SCHEDULERS);
  if (CONFIG_RULES.schedulers.test(Number(given))) return Number(given);
  throw invalid("The environment", "HORNBEAM_SCHEDULERS", CONFIG_RULES.schedulers.expected, given);
}

function resolvePreload(specifier: string): string {
  if (isAbsolute(specifier) || specifier.startsWith(".")) return pathToFileURL(specifier).href;
  if (URL.canParse(specifier)) return specifier;
  try {
    return pathToFileURL(createRequire(join(process.cwd(), "index.js")).resolve(specifier)).href;
  } catch (cause) {
    const message = `configure: cannot find ${describe(specifier)} to preload; import.meta.resolve() gives its URL`;
    throw failure("invalid_option", message, { cause });
  }
}
