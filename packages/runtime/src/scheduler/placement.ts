import { Definition } from "../definition/definition.ts";
import type { Placement } from "../definition/types.ts";
import { describe, failure } from "../errors/hornbeam-error.ts";
import { invalid, isRecord, type Rule, rule } from "../errors/options.ts";
import {
  claimDedicated,
  Field,
  HOST,
  here,
  isDedicated,
  isHeld,
  MAX_DEDICATED,
  placeOf,
  read,
  threadIn,
} from "../memory/thread-table.ts";

/** A scheduler keeps its processes' children until it has this many more than twice the lightest. */
const STAY_MARGIN = 64;
/** A scheduler that has not come round its loop for this long is passed over if possible. */
const HELD_MS = 20;

const NAMED: readonly unknown[] = ["auto", "local", "main", "dedicated", "cluster"];

export const placement: Rule = rule(
  `"auto", "local", "main", "dedicated" or a scheduler's number`,
  (value) =>
    NAMED.includes(value) ||
    (Number.isInteger(value) && (value as number) >= 0) ||
    (isRecord(value) && typeof value.node === "string"),
);

/**
 * How "auto" chooses. "near" stays with the parent while that is reasonable, "spread" balances
 * processes, and "parallel" balances tasks, which are expected to be busy rather than waiting.
 */
export type Policy = "near" | "spread" | "parallel";

let lastSpread = 1;

/** Throws unless `code` can run at `wanted`. */
export function checkPlacement(caller: string, code: unknown, wanted: Placement): void {
  if (wanted === "auto" || wanted === "local") return;
  if (wanted === "cluster" || typeof wanted === "object") {
    throw failure("invalid_option", `${caller}: placement ${describe(wanted)} needs a cluster; use "auto"`);
  }
  refusePlainElsewhere(caller, code, wanted);
  if (typeof wanted === "number" && here.schedulers > 0 && wanted >= here.schedulers) {
    throw invalid(caller, "placement", `a scheduler from 0 to ${here.schedulers - 1}`, wanted);
  }
}

/** The part of `checkPlacement` that needs no running runtime. */
export function refusePlainElsewhere(caller: string, code: unknown, wanted: Placement): void {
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
  return given ?? (code instanceof Definition ? (code.options.placement ?? "auto") : "local");
}

/** Picks the thread for a checked placement. A dedicated thread is claimed and must then be used. */
export function chooseThread(code: unknown, wanted: Placement, policy: Policy): number {
  if (wanted === "local" || here.schedulers === 0 || !(code instanceof Definition)) return here.id;
  if (wanted === "auto") return automatic(policy);
  if (wanted === "main") return HOST;
  if (typeof wanted === "number") return threadIn(wanted + 1);
  const thread = claimDedicated();
  if (thread !== undefined) return thread;
  throw failure(
    "system_limit",
    `All ${MAX_DEDICATED} dedicated threads are in use. Bound the work with asyncStream's maxConcurrency.`,
  );
}

function automatic(policy: Policy): number {
  if (policy === "parallel") return threadIn(lightest(Field.Tasks));
  const best = lightest(Field.Processes);
  const least = read(best, Field.Processes);
  if (policy === "near" && here.id !== HOST && !isDedicated(here.id)) {
    if (read(here.slot, Field.Processes) <= least * 2 + STAY_MARGIN) return here.id;
    return threadIn(best);
  }
  // Neighbours talk to each other, so spread in runs. Runs lengthen with the population; the first few
  // processes alternate, in case each is a long computation.
  if (lastSpread > here.schedulers || load(lastSpread, Field.Processes) > least + (least >> 2))
    lastSpread = best;
  return threadIn(lastSpread);
}

/** The scheduler with the fewest tasks among those that `eligible` accepts, by number. */
export function leastBusyScheduler(eligible: (scheduler: number) => boolean): number {
  return lightest(Field.Tasks, eligible) - 1;
}

function lightest(counter: number, eligible?: (scheduler: number) => boolean): number {
  let best = 1;
  let least = Infinity;
  for (let slot = 1; slot <= here.schedulers; slot++) {
    // Only a scheduler that could win is worth the clock reading in `load`.
    if (read(slot, counter) >= least || eligible?.(slot - 1) === false) continue;
    const weight = load(slot, counter);
    if (weight < least) {
      best = slot;
      least = weight;
    }
  }
  return best;
}

function load(slot: number, counter: number): number {
  const count = read(slot, counter);
  const held = slot !== here.slot && read(slot, Field.Loading) === 0 && isHeld(slot, HELD_MS);
  return held ? count * 2 + 2 : count;
}
