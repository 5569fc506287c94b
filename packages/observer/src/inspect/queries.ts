/** Loaded on every thread that is asked. No answer holds a message, an argument or a server's state. */
import type { Pid } from "../../../runtime/src/index.ts";
import { inspectables, type Outline, processes, traffic } from "../../../runtime/src/internal.ts";
import type { ProcessDetail, TruncatedList } from "../reports.ts";
import { summaryOf } from "./scan.ts";

export { scan } from "./scan.ts";

const MAX_LIST_ITEMS = 30;

/** All figures but `heapUsed` are totals since the thread started. */
export interface ThreadStats {
  busyMs: number;
  idleMs: number;
  messages: number;
  heapUsed: number;
}

export function threadStats(): ThreadStats {
  const { active, idle } = process.getBuiltinModule("node:perf_hooks").performance.eventLoopUtilization();
  const heapUsed = process.getBuiltinModule("node:v8").getHeapStatistics().used_heap_size;
  return { busyMs: active, idleMs: idle, messages: traffic.messages, heapUsed };
}

export interface RootProcess {
  pid: Pid;
  kind: "supervisor" | "health";
  name: string;
}

/** This thread's health monitors and root supervisors, up to `limit` of each. With `root`, only that process. */
export function rootProcesses({ limit, root }: { limit: number; root?: Pid }): RootProcess[] {
  const found: Record<RootProcess["kind"], RootProcess[]> = { supervisor: [], health: [] };
  for (const [pid, { process, kind }] of inspectables) {
    const wanted =
      root === undefined ? kind !== "supervisor" || process.options?.supervisor === undefined : pid === root;
    if (!wanted || found[kind].length >= limit) continue;
    const [name = process.label] = process.knownExtras?.names ?? [];
    found[kind].push({ pid, kind, name });
  }
  return Object.values(found).flat();
}

/**
 * The outlines of the supervisors in `pids` that are on this thread, with at most `limit` children each and
 * `budget` in all.
 */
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
  const watched = truncate(monitors?.values(), monitors?.size);
  return {
    ...summaryOf(process),
    kind: process.kind,
    trapExit: process.trapExit,
    groups: truncate(groups?.keys(), groups?.size),
    links: truncate(process.links, process.links?.size),
    monitors: { first: watched.first.map(({ target }) => target), total: watched.total },
    watchers: process.watchers?.size ?? 0,
  };
}

function truncate<T>(items: Iterable<T> = [], total = 0): TruncatedList<T> {
  const first: T[] = [];
  for (const item of items) if (first.push(item) === MAX_LIST_ITEMS) break;
  return { first, total };
}
