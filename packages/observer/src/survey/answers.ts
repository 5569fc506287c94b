/** Loaded on every thread that is asked. No answer holds a message, an argument or a server's state. */
import type { Pid } from "../../../runtime/src/index.ts";
import { inspectables, type Outline, processes, traffic } from "../../../runtime/src/internal.ts";
import type { Excerpt, ProcessDetail } from "../reports.ts";
import { summaryOf } from "./scan.ts";

export { scan } from "./scan.ts";

const EXCERPT_LENGTH = 30;

/** All but the heap count from the thread's start. */
export interface Vitals {
  busyMs: number;
  idleMs: number;
  messages: number;
  heapUsed: number;
}

export function vitals(): Vitals {
  const { active, idle } = process.getBuiltinModule("node:perf_hooks").performance.eventLoopUtilization();
  const heapUsed = process.getBuiltinModule("node:v8").getHeapStatistics().used_heap_size;
  return { busyMs: active, idleMs: idle, messages: traffic.messages, heapUsed };
}

export interface Landmark {
  pid: Pid;
  kind: "supervisor" | "health";
  name: string;
}

/** Up to `limit` each of the health monitors, and the supervisors that are roots or are `root`. */
export function landmarks({ limit, root }: { limit: number; root?: Pid }): Landmark[] {
  const found: Record<Landmark["kind"], Landmark[]> = { supervisor: [], health: [] };
  for (const [pid, { process, kind }] of inspectables) {
    const wanted =
      root === undefined ? kind !== "supervisor" || process.options?.supervisor === undefined : pid === root;
    if (!wanted || found[kind].length >= limit) continue;
    const [name = process.label] = process.knownExtras?.names ?? [];
    found[kind].push({ pid, kind, name });
  }
  return Object.values(found).flat();
}

/** Of those among `pids` that are here, with at most `limit` children each and `budget` in all. */
export function outlines({
  pids,
  limit,
  budget,
}: {
  pids: Pid[];
  limit: number;
  budget: number;
}): [Pid, Outline][] {
  let left = budget;
  return pids.flatMap((pid) => {
    const outline = inspectables.get(pid)?.outline?.(Math.min(limit, left));
    left -= outline?.children.length ?? 0;
    return outline === undefined ? [] : [[pid, outline]];
  });
}

export function detail(pid: Pid): ProcessDetail | null {
  const process = processes.get(pid);
  if (!process?.isAlive) return null;
  const { groups, monitors } = process.knownExtras ?? {};
  const watched = excerpt(monitors?.values(), monitors?.size);
  return {
    ...summaryOf(process),
    kind: process.kind,
    trapExit: process.trapExit,
    groups: excerpt(groups?.keys(), groups?.size),
    links: excerpt(process.links, process.links?.size),
    monitors: { first: watched.first.map(({ target }) => target), total: watched.total },
    watchers: process.watchers?.size ?? 0,
  };
}

function excerpt<T>(items: Iterable<T> = [], total = 0): Excerpt<T> {
  const first: T[] = [];
  for (const item of items) if (first.push(item) === EXCERPT_LENGTH) break;
  return { first, total };
}
