/** Answers the page. However many pages are open and however often they ask, the threads are asked at a bounded rate. */
import { basename } from "node:path";
import { Health } from "../../../health/src/index.ts";
import type { Pid } from "../../../runtime/src/index.ts";
import { clock, dedicatedProcesses, hasCode, totalProcesses } from "../../../runtime/src/internal.ts";
import { Pool } from "../../../supervisor/src/index.ts";
import type { DatedList, HealthReport, Overview, PoolUse } from "../reports.ts";
import type { Landmark } from "../survey/answers.ts";
import { listProcesses } from "../survey/process-list.ts";
import { DEFAULT_LIMIT, findLandmarks, treeUnder } from "../survey/tree.ts";
import type { ListOptions } from "../types.ts";
import { History } from "./history.ts";
import { Incidents } from "./incidents.ts";
import { Nodes } from "./nodes.ts";

const FRESH_MS = 500;
/** A list is kept for longer the more processes there are, which holds scanning to about 1% of a core. */
const KEEP_MS_PER_PROCESS = 0.01;
const MOST_LISTS = 16;
const LIST_LENGTH = 50;

type Structure = Pick<Overview, "tree" | "pools" | "health">;

/** An answer that is shared while it is being made, and until `until`. */
interface Kept<T> {
  value: Promise<T>;
  until: number;
}

export class Reporter {
  readonly #history = new History();
  readonly #incidents = new Incidents();
  readonly #nodes = new Nodes();
  readonly #lists = new Map<string, Kept<DatedList>>();
  #structure: Kept<Structure> | undefined;

  async overview(since: number): Promise<Overview> {
    this.#structure = refresh(this.#structure, async () => [await surveyStructure(), FRESH_MS]);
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
    const kept = refresh(this.#lists.get(key), async () => {
      const list = await listProcesses({ sort, search, limit: LIST_LENGTH });
      return [{ ...list, time: Date.now() }, FRESH_MS + totalProcesses() * KEEP_MS_PER_PROCESS];
    });
    if (this.#lists.size === MOST_LISTS && !this.#lists.has(key)) this.#lists.clear();
    this.#lists.set(key, kept);
    return kept.value;
  }

  stop(): void {
    this.#history.stop();
    this.#incidents.stop();
    this.#nodes.stop();
  }
}

function refresh<T>(old: Kept<T> | undefined, make: () => Promise<[value: T, lifeMs: number]>): Kept<T> {
  if (old !== undefined && clock() < old.until) return old;
  const made = make();
  const kept = { value: made.then(([value]) => value), until: Infinity };
  made.then(
    ([, lifeMs]) => Object.assign(kept, { until: clock() + lifeMs }),
    () => Object.assign(kept, { until: 0 }),
  );
  return kept;
}

async function surveyStructure(): Promise<Structure> {
  const landmarks = await findLandmarks(DEFAULT_LIMIT);
  return {
    pools: Pool.list().slice(0, DEFAULT_LIMIT).flatMap(useOf),
    health: landmarks.filter(({ kind }) => kind === "health").flatMap(healthOf),
    tree: await treeUnder(landmarks, DEFAULT_LIMIT),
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

function healthOf({ pid, name }: Landmark): HealthReport[] {
  const snapshot = Health.read(pid);
  if (snapshot === undefined) return [];
  const checks = Object.entries(snapshot.checks).map(([check, { status, message, reason }]) => ({
    name: check,
    status,
    message: message ?? reason,
  }));
  return [{ pid, name, status: snapshot.status, checks }];
}
