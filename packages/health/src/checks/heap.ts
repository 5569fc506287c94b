/** How near this thread is to running out of heap. Every thread loads this file, so it is bundled alone. */
import { totalmem } from "node:os";
import { getHeapSpaceStatistics, getHeapStatistics } from "node:v8";
import { resourceLimits } from "node:worker_threads";
import { detached } from "../../../runtime/src/index.ts";
import { here } from "../../../runtime/src/internal.ts";

const MB = 2 ** 20;
/** By default V8 gives the young generation no more than this, nor more than this share of the heap. */
const MOST_YOUNG = { bytes: 192 * MB, share: 0.1 };
const PUBLISH_EVERY_MS = 500;
/** A thread stops publishing once it has not been asked for this long. */
const ABANDONED_MS = 600_000;

let limit: number | undefined;
/** The last reading, the highest readings, and the share of young objects that have lately survived. */
let seen: { young: number; mostYoung: number; mostOld: number; survival: number } | undefined;
let publisher: NodeJS.Timeout | undefined;

/** The container's limit, or the machine's memory. */
export function memoryLimit(): number {
  return Math.min(process.constrainedMemory() || Infinity, totalmem());
}

/** The share in use of the old generation, since it is when that is full that V8 aborts. */
export function heapShare(): number {
  let young = 0;
  let old = 0;
  for (const { space_name, space_used_size } of getHeapSpaceStatistics()) {
    if (space_name.startsWith("new_")) young += space_used_size;
    else old += space_used_size;
  }
  // Young objects are mostly garbage. But in a fast leak one collection moves them all, and that can fill a small old
  // generation at once. So they count as far as the last collection raised the old generation's highest reading.
  seen ??= { young, mostYoung: 1, mostOld: old, survival: 0 };
  // Halved, since an object is moved by its second collection, and the young generation doubles meanwhile.
  const survival = Math.min(1, Math.max(0, old - seen.mostOld) / (seen.mostYoung / 2));
  seen = {
    young,
    mostYoung: Math.max(seen.mostYoung, young),
    mostOld: Math.max(seen.mostOld, old),
    // Only a collection that empties most of the young generation shows that a leak is over.
    survival: young < seen.young / 2 ? survival : Math.max(seen.survival, survival),
  };
  limit ??= oldGenerationLimit();
  return (old + young * seen.survival) / limit;
}

/**
 * Writes this thread's id and share to its two cells of `board`, now and from now on. A thread that is busy cannot be
 * asked, but writes there between its tasks.
 */
export function publishHeap(board: Float64Array): void {
  const until = performance.now() + ABANDONED_MS;
  const { id, slot } = here;
  const publish = () => {
    // The id last, so that it never stands beside the share of the slot's previous thread.
    board[slot * 2 + 1] = heapShare();
    board[slot * 2] = id;
    if (performance.now() > until) clearInterval(publisher);
  };
  clearInterval(publisher);
  publisher = detached(() => setInterval(publish, PUBLISH_EVERY_MS).unref());
  publish();
}

/** V8 reports only the limit of both generations together, of which the young one can be the larger part. */
function oldGenerationLimit(): number {
  const whole = getHeapStatistics().heap_size_limit;
  const percentage = flag("max-old-space-size-percentage");
  const old = percentage ? (memoryLimit() * percentage) / 100 : flag("max-old-space-size") * MB;
  if (old > 0 && old < whole) return old;
  // Flags override a worker's own limits. The young generation is three spaces, each a power of two in size.
  const { maxYoungGenerationSizeMb = 0 } = flag("max-heap-size") ? {} : resourceLimits;
  const spaceMb = flag("max-semi-space-size") || maxYoungGenerationSizeMb / 3;
  const young = 3 * 2 ** Math.ceil(Math.log2(spaceMb)) * MB;
  return whole - (young > 0 && young < whole ? young : Math.min(MOST_YOUNG.bytes, whole * MOST_YOUNG.share));
}

/** The last value given for one of V8's flags, or 0. */
function flag(name: string): number {
  const all = `${process.env.NODE_OPTIONS ?? ""} ${process.execArgv.join(" ")}`.replaceAll("_", "-");
  return Number([...all.matchAll(new RegExp(`-${name}[= ]"?([\\d.]+)`, "g"))].at(-1)?.[1] ?? 0);
}
