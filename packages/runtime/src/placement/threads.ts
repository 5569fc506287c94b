/** Checks a placement, and turns it into a thread of this node. */

import { refuseForeignDefinition } from "../definition/arguments.ts";
import { callSites } from "../definition/call-sites.ts";
import { Definition } from "../definition/definition.ts";
import type { Placement } from "../definition/types.ts";
import { describe, failure } from "../errors/hornbeam-error.ts";
import { invalid, isRecord, type Rule, rule } from "../errors/options.ts";
import { claimDedicated, HOST, here, MAX_DEDICATED, placeOf, threadIn } from "../memory/thread-table.ts";
import { checkMayJoin, isRemote } from "./nodes.ts";
import { chooseScheduler, spreadOverSchedulers } from "./schedulers.ts";
import { chooseTaskSlot } from "./task-threads.ts";

const NAMED: readonly unknown[] = ["auto", "spread", "local", "main", "dedicated", "cluster"];

export const placement: Rule = rule(
  `"auto", "spread", "local", "main", "dedicated", a scheduler's number, "cluster" or { node: name }`,
  (value) =>
    NAMED.includes(value) ||
    (Number.isInteger(value) && (value as number) >= 0) ||
    (isRecord(value) && typeof value.node === "string" && Object.keys(value).length === 1),
);

/**
 * Where "auto" puts a process that is not known to compute: near the process that starts it, or wherever is lightest.
 * A "helper" is a plain process that is linked to its starter, which is near even if that means a task thread.
 */
export type Policy = "near" | "helper" | "lightest";

/** Whether a user's bundler has moved this code out of the file that it is built into. */
let isBundled: boolean | undefined;

/** Throws unless `code` can run at `wanted`. */
export function checkPlacement(caller: string, code: unknown, wanted: Placement): void {
  if (wanted === "auto" || wanted === "local") return;
  if (isRemote(wanted)) checkMayJoin(caller, wanted);
  refusePlainElsewhere(caller, code, wanted);
  if (typeof wanted === "number" && here.schedulers > 0 && wanted >= here.schedulers) {
    throw invalid(caller, "placement", `a scheduler from 0 to ${here.schedulers - 1}`, wanted);
  }
}

/** The part of `checkPlacement` that needs no running runtime. */
export function refusePlainElsewhere(caller: string, code: unknown, wanted: Placement): void {
  refuseForeignDefinition(caller, code);
  if (code instanceof Definition || wanted === "auto" || wanted === "local") return;
  if (wanted === "dedicated" || wanted !== placeOf(Math.max(HOST, here.id))) {
    throw failure(
      "invalid_option",
      `${caller}: plain code stays on the thread that starts it, so it cannot have placement ` +
        `${describe(wanted)}. Make it a definition at the top level of a module, with defineTask, ` +
        `defineProcess or defineServer: const work = defineTask(import.meta.url, "work", (input) => …)`,
    );
  }
}

/** The placement that applies: the caller's, else the definition's. */
export function placementOf(code: unknown, given: Placement | undefined): Placement {
  if (!(code instanceof Definition)) return given ?? "local";
  const wanted = given ?? code.options.placement ?? "auto";
  // Tasks already go to whichever task thread is free, and must not take "spread" as a way onto the schedulers.
  return wanted === "spread" && code.kind === "task" ? "auto" : wanted;
}

/** Picks the thread for a checked placement. A dedicated thread is claimed and must then be used. */
export function chooseThread(code: unknown, wanted: Placement, policy: Policy): number {
  if (wanted === "local" || here.schedulers === 0 || !(code instanceof Definition)) return here.id;
  if (wanted === "main") return HOST;
  refuseIfBundled();
  if (wanted === "spread") return threadIn(spreadOverSchedulers());
  if (wanted === "auto")
    return threadIn(code.kind === "task" ? chooseTaskSlot(code) : chooseScheduler(code, policy));
  if (typeof wanted === "number") return threadIn(wanted + 1);
  const thread = claimDedicated();
  if (thread === undefined) throw outOfDedicated();
  return thread;
}

export function refuseIfBundled(): void {
  isBundled ??= !/[\\/]runtime[\\/]src[\\/]core\.(?:js|sandbox\.cjs)(?:$|\?)/.test(
    callSites()[0]?.file ?? import.meta.url,
  );
  if (!isBundled) return;
  const fix =
    "Mark it external (esbuild: --external:hornbeam; webpack: externals: [/^hornbeam($|\\/)/]; Next.js: " +
    'serverExternalPackages: ["hornbeam"]), or run with configure({ schedulers: 0 }).';
  throw failure("load_failed", `Hornbeam has been bundled, but its threads must load its files. ${fix}`);
}

export function outOfDedicated(): Error {
  return failure(
    "system_limit",
    `All ${MAX_DEDICATED} dedicated threads are in use. Bound the work with asyncStream's maxConcurrency.`,
  );
}
