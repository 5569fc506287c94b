/** Checks a placement, and turns it into a thread of this node. */

import { clock } from "../base/clock.ts";
import { Definition } from "../definition/definition.ts";
import type { Placement } from "../definition/types.ts";
import { describe, failure } from "../errors/hornbeam-error.ts";
import { invalid, isRecord, type Rule, rule } from "../errors/options.ts";
import {
  claimDedicated,
  Field,
  HOST,
  here,
  isBlocked,
  isDedicated,
  MAX_DEDICATED,
  placeOf,
  processesOn,
  read,
  tasksOn,
  threadIn,
} from "../memory/thread-table.ts";
import { slice } from "../scheduler/run-queue.ts";
import { checkMayJoin, isRemote } from "./nodes.ts";

/** A scheduler keeps its processes' children until it has this many more than twice the lightest. */
const STAY_MARGIN = 64;
/** A scheduler that has been blocked for this long is passed over if possible. */
const BLOCKED_MS = 20;

/** Tasks are brief if this many start, and most of them end, within this time. */
const BRIEF_SAMPLE = 256;
const BRIEF_SAMPLE_MS = 4;
/** A scheduler with more tasks than this has fallen behind. */
const BRIEF_BACKLOG = 64;

const NAMED: readonly unknown[] = ["auto", "local", "main", "dedicated", "cluster"];

export const placement: Rule = rule(
  `"auto", "local", "main", "dedicated", a scheduler's number, "cluster" or { node: name }`,
  (value) =>
    NAMED.includes(value) ||
    (Number.isInteger(value) && (value as number) >= 0) ||
    (isRecord(value) && typeof value.node === "string" && Object.keys(value).length === 1),
);

/**
 * How "auto" chooses. "near" stays with the parent while that is reasonable, "spread" balances
 * processes, and "parallel" balances tasks, which are expected to be busy rather than waiting.
 */
export type Policy = "near" | "spread" | "parallel";

/** Whether a user's bundler has moved this code out of the file that it is built into. */
const isBundled = !/\/runtime\/src\/core\.js(?:$|\?)/.test(import.meta.url);

/** Where this thread's next children go, and how many. It lapses with the slice in which it was decided. */
const nextChildren = { slot: 0, left: 0, slice: -1 };
let lastSpread = 1;
let lastTask = 1;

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
  if (isBundled && wanted !== "main") {
    const fix = "Mark it external (esbuild: --external:hornbeam), or run with configure({ schedulers: 0 }).";
    throw failure("load_failed", `Hornbeam has been bundled, but its threads must load its files. ${fix}`);
  }
  if (wanted === "auto") return threadIn(policy === "parallel" ? forTask(code) : forProcess(policy));
  if (wanted === "main") return HOST;
  if (typeof wanted === "number") return threadIn(wanted + 1);
  const thread = claimDedicated();
  if (thread === undefined) throw outOfDedicated();
  return thread;
}

export function outOfDedicated(): Error {
  return failure(
    "system_limit",
    `All ${MAX_DEDICATED} dedicated threads are in use. Bound the work with asyncStream's maxConcurrency.`,
  );
}

/**
 * Waking a scheduler costs more than several brief tasks, and one scheduler can outrun the thread that feeds
 * it. So while a definition's tasks are streaming past, they go to one scheduler until it falls behind.
 */
function forTask({ traffic }: Definition): number {
  if (traffic.starts++ % BRIEF_SAMPLE === 0) {
    const [now, ended] = [clock(), tasksEndedOnSchedulers()];
    // A burst of long tasks is started just as quickly, but does not end as it goes.
    traffic.isBrief =
      now - traffic.sampledAt < BRIEF_SAMPLE_MS && ((ended - traffic.ended) | 0) >= BRIEF_SAMPLE / 2;
    traffic.sampledAt = now;
    traffic.ended = ended;
  }
  // An old sample says nothing about the next burst of tasks, unless that burst follows at once.
  if (traffic.isBrief && clock() - traffic.sampledAt > BRIEF_SAMPLE_MS) traffic.isBrief = false;
  // Reading a busy scheduler's count is a cache miss, so it is not read every time.
  const stays =
    traffic.isBrief &&
    lastTask <= here.schedulers &&
    (traffic.starts % 16 !== 0 || tasksOn(lastTask) <= BRIEF_BACKLOG);
  if (!stays) lastTask = lightest(tasksOn);
  return lastTask;
}

function tasksEndedOnSchedulers(): number {
  let ended = 0;
  for (let slot = 1; slot <= here.schedulers; slot++) ended += read(slot, Field.TasksEnded);
  return ended;
}

function forProcess(policy: Policy): number {
  if (policy === "near" && here.id !== HOST && !isDedicated(here.id)) return nearParent();
  const best = lightest(processesOn);
  const least = processesOn(best);
  // Neighbours talk to each other, so spread in runs. Runs lengthen with the population; the first few
  // processes alternate, in case each is a long computation.
  if (lastSpread > here.schedulers || load(lastSpread, processesOn(lastSpread)) > least + (least >> 2))
    lastSpread = best;
  return lastSpread;
}

/**
 * Decides for a run of children at a time. Siblings talk to each other, so they must not alternate between
 * threads; and reading a busy scheduler's count is a cache miss.
 */
function nearParent(): number {
  if (nextChildren.left === 0 || nextChildren.slice !== slice) {
    const best = lightest(processesOn);
    const [own, least] = [processesOn(here.slot), processesOn(best)];
    const room = least * 2 + STAY_MARGIN - own;
    nextChildren.slot = room > 0 ? here.slot : best;
    nextChildren.left = Math.max(1, room > 0 ? room : own - least);
    nextChildren.slice = slice;
  }
  nextChildren.left--;
  return nextChildren.slot;
}

/** The scheduler with the fewest tasks among those that `eligible` accepts, by number. */
export function leastBusyScheduler(eligible: (scheduler: number) => boolean): number {
  return lightest(tasksOn, eligible) - 1;
}

function lightest(countOn: (slot: number) => number, eligible?: (scheduler: number) => boolean): number {
  let best = 1;
  let least = Infinity;
  for (let slot = 1; slot <= here.schedulers; slot++) {
    const count = countOn(slot);
    // Only a scheduler that could win is worth the clock reading in `load`.
    if (count >= least || eligible?.(slot - 1) === false) continue;
    const weight = load(slot, count);
    if (weight < least) {
      best = slot;
      least = weight;
    }
  }
  return best;
}

function load(slot: number, count: number): number {
  const blocked = slot !== here.slot && read(slot, Field.Loading) === 0 && isBlocked(slot, BLOCKED_MS);
  return blocked ? count * 2 + 2 : count;
}
