/** Answers the page. However many pages are open and however often they ask, the threads are asked at a bounded rate. */
import { basename } from "node:path";
import { Health } from "../../../health/src/index.ts";
import type { Pid } from "../../../runtime/src/index.ts";
import {
  clock,
  dedicatedProcesses,
  hasCode,
  listTables,
  totalProcesses,
} from "../../../runtime/src/internal.ts";
import { Pool } from "../../../supervisor/src/index.ts";
import { listProcesses } from "../inspect/process-list.ts";
import type { RootProcess } from "../inspect/queries.ts";
import { DEFAULT_LIMIT, findRootProcesses, treeUnder } from "../inspect/tree.ts";
import type { DatedList, HealthReport, Overview, PoolUse } from "../reports.ts";
import type { ListOptions } from "../types.ts";
import { History } from "./history.ts";
import { Incidents } from "./incidents.ts";
import { Nodes } from "./nodes.ts";

const FRESH_MS = 500;
/** A list is kept for longer the more processes there are, which holds scanning to about 1% of a core. */
const KEEP_MS_PER_PROCESS = 0.01;
const MAX_LISTS = 16;
const LIST_LENGTH = 50;

type Structure = Pick<Overview, "tree" | "pools" | "tables" | "health">;

/** A cached answer. It is shared while it is being computed, and then until the time `until`. */
interface Cached<T> {
  value: Promise<T>;
  until: number;
}

export class Reporter {
  readonly #history = new History();
  readonly #incidents = new Incidents();
  readonly #nodes = new Nodes();
  readonly #lists = new Map<string, Cached<DatedList>>();
  #structure: Cached<Structure> | undefined;

  async overview(since: number): Promise<Overview> {
    this.#structure = refresh(this.#structure, async () => [await readStructure(), FRESH_MS]);
    return {
      ...(await this.#structure.value),
      program: `${basename(process.argv[1] ?? "node")}, process ${process.pid}, Node ${process.versions.node}`,
      processes: totalProcesses(),
      dedicated: dedicatedProcesses(),
      samples: this.#history.since(since),
      crashes: this.#incidents.crashes,
      stalls: this.#incidents.stalls,
      nodes: this.#nodes.report(),
    };
  }

  list(sort: ListOptions["sort"], search: string): Promise<DatedList> {
    const key = `${sort} ${search}`;
    const cached = refresh(this.#lists.get(key), async () => {
      const list = await listProcesses({ sort, search, limit: LIST_LENGTH });
      return [{ ...list, time: Date.now() }, FRESH_MS + totalProcesses() * KEEP_MS_PER_PROCESS];
    });
    if (this.#lists.size === MAX_LISTS && !this.#lists.has(key)) this.#lists.clear();
    this.#lists.set(key, cached);
    return cached.value;
  }

  stop(): void {
    this.#history.stop();
    this.#incidents.stop();
    this.#nodes.stop();
  }
}

function refresh<T>(old: Cached<T> | undefined, make: () => Promise<[value: T, lifeMs: number]>): Cached<T> {
  if (old !== undefined && clock() < old.until) return old;
  const made = make();
  const cached = { value: made.then(([value]) => value), until: Infinity };
  made.then(
    ([, lifeMs]) => Object.assign(cached, { until: clock() + lifeMs }),
    () => Object.assign(cached, { until: 0 }),
  );
  return cached;
}

async function readStructure(): Promise<Structure> {
  const rootProcesses = await findRootProcesses(DEFAULT_LIMIT);
  return {
    pools: Pool.list().slice(0, DEFAULT_LIMIT).flatMap(useOf),
    tables: listTables()
      .sort((a, b) => b.bytes - a.bytes)
      .slice(0, DEFAULT_LIMIT),
    health: rootProcesses.filter(({ kind }) => kind === "health").flatMap(healthOf),
    tree: await treeUnder(rootProcesses, DEFAULT_LIMIT),
  };
}

function useOf({ pid, name = "pool" }: { pid: Pid; name?: string }): PoolUse[] {
  try {
    const { limit, usage, queued, rates } = Pool.stats(pid);
    const { completed, rejected } = rates.second;
    return [{ pid, name, limit, usage, queued, completed, rejected }];
  } catch (error) {
    if (hasCode(error, "noproc")) return [];
    throw error;
  }
}

function healthOf({ pid, name }: RootProcess): HealthReport[] {
  const snapshot = Health.read(pid);
  if (snapshot === undefined) return [];
  const checks = Object.entries(snapshot.checks).map(([check, { status, message, reason }]) => ({
    name: check,
    status,
    message: message ?? reason,
  }));
  return [{ pid, name, status: snapshot.status, checks }];
}
