/** The nodes of the cluster, which the gateway publishes and every thread reads without a message. */

import type { Pid } from "../base/types.ts";
import { isPid, nodeIdOf } from "../memory/pid.ts";
import { SharedTable } from "../memory/table.ts";
import { here } from "../memory/thread-table.ts";

export interface ClusterNode {
  name: string;
  /** As in its pids. A node that restarts keeps its name, but not this. */
  id: string;
  /** The aliases of the definitions that it lets others start. */
  exposed: string[];
}

/** One of the threads on which a node starts processes. */
export type Load = [thread: number, tasks: number, processes: number];

/** What a node last reported about its threads. */
export interface Report {
  loads: Load[];
  /** False while its application boots or drains, when `"cluster"` passes it over. */
  isServing: boolean;
}

const MEMBERS = " members";
const NOBODY: readonly ClusterNode[] = [];

const table = new SharedTable("nodes");
const parsed = new Map<string, { text: string; value: unknown }>();

/** Gives the same object until the entry changes. */
function read<T>(key: string): T | undefined {
  const text = here.id < 0 ? undefined : table.get(key);
  if (text === undefined) return undefined;
  if (parsed.get(key)?.text !== text) {
    if (key === MEMBERS) parsed.clear();
    parsed.set(key, { text, value: JSON.parse(text) });
  }
  return parsed.get(key)?.value as T;
}

/** This node, and then those that it is connected to. Empty unless it has joined. */
export function clusterNodes(): readonly ClusterNode[] {
  return read<ClusterNode[]>(MEMBERS) ?? NOBODY;
}

export function nodeOf(pid: Pid): ClusterNode | undefined {
  const id = nodeIdOf(pid);
  return clusterNodes().find((member) => member.id === id);
}

export function nodeReportOf({ id }: ClusterNode): Report | undefined {
  return read(id);
}

export function publishNodes(all: readonly ClusterNode[]): void {
  table.set(MEMBERS, JSON.stringify(all));
}

export function publishReport(id: string, report: Report | undefined): void {
  // The time makes each report differ from the last, so that readers drop the starts that they have added to the last
  // one's loads.
  table.set(
    id,
    report && JSON.stringify({ time: Date.now(), loads: report.loads, isServing: report.isServing }),
  );
}

/** A hint to append to the error for a name that no process of this node has. */
export function clusterNameHint(name: string): string {
  if (isPid(name) || clusterNodes().length === 0) return "";
  return ". Names belong to one node; find a cluster name's holder with await Cluster.whereis(name)";
}
