import { here, placeOf, queryThreads, rules, SLOTS, slotOf } from "../../../runtime/src/internal.ts";
import { type Verdict, verdict, worst } from "../status.ts";
import type { CheckFn } from "../types.ts";
import { heapShare, memoryLimit } from "./heap.ts";
import { grade, type Levels, levelRules, percent, share } from "./levels.ts";
import { settlesWithin } from "./one-at-a-time.ts";

/** The bundler emits heap.js beside this code. */
const HEAP_URL = new URL("./heap.js", import.meta.url).href;
/** A run waits no longer for a busy thread, and uses what that thread last published. */
const WAIT_MS = 250;

/** Where the other threads write their figures. */
let board: Float64Array | undefined;
let threads: number[] = [];
let asking: Promise<void> | undefined;

interface Heap {
  thread: string;
  used: number;
}

/**
 * Grades the program's resident memory as a share of `maxRss` (the container's limit, or the machine's memory), and the
 * fullest heap of any thread as a share of its limit; by default a warning at 0.8 and critical at 0.95.
 */
export function memory(options: Levels & { maxRss?: number } = {}): CheckFn {
  rules.checkOptions("checks.memory", options, { ...levelRules(share), maxRss: rules.integer(1) });
  const { warning = 0.8, critical = 0.95 } = options;

  function judge(heaps: Heap[]): Verdict {
    const { maxRss = memoryLimit() } = options;
    const { thread, used } = heaps.reduce((a, b) => (b.used > a.used ? b : a));
    const data = { rss: process.memoryUsage.rss() / maxRss, heap: used };
    const status = worst(grade(data.rss, { warning, critical }), grade(used, { warning, critical }));
    return verdict(
      status,
      `${percent(data.rss)} of memory and ${percent(used)} of the heap of ${thread} are used`,
      data,
    );
  }

  const own = (): Heap => ({ thread: here.id < 0 ? "this thread" : nameOf(here.id), used: heapShare() });
  // Called outside a process, it has no other threads to ask, and answers at once.
  return (self) =>
    self === undefined ? judge([own()]) : otherHeaps().then((others) => judge([own(), ...others]));
}

async function otherHeaps(): Promise<Heap[]> {
  board ??= new Float64Array(new SharedArrayBuffer(SLOTS * 2 * Float64Array.BYTES_PER_ELEMENT));
  const cells = board;
  asking ??= queryThreads({
    url: HEAP_URL,
    name: "publishHeap",
    arg: cells,
    timeout: WAIT_MS,
    asksDedicated: true,
  })
    .then((replies) => {
      threads = replies.map(({ thread }) => thread);
    })
    .finally(() => {
      asking = undefined;
    });
  // The question goes through main, which may be busy too.
  await settlesWithin(asking, WAIT_MS * 2);
  return threads
    .filter((thread) => thread !== here.id && cells[slotOf(thread) * 2] === thread)
    .map((thread) => ({ thread: nameOf(thread), used: cells[slotOf(thread) * 2 + 1] }));
}

function nameOf(thread: number): string {
  const place = placeOf(thread);
  if (typeof place === "number") return `scheduler ${place}`;
  return place === "main" ? place : `a ${place} thread`;
}
