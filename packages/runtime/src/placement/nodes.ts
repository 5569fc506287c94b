/** Turns `placement: "cluster"` and `placement: { node }` into a thread of some node. */
import type { Definition } from "../definition/definition.ts";
import type { Placement } from "../definition/types.ts";
import { describe, failure, type HornbeamError } from "../errors/hornbeam-error.ts";
import { gatewayThread, NOWHERE } from "../memory/pid.ts";
import { HOST, here, processesOn, slotOf, tasksOn, threadIn } from "../memory/thread-table.ts";
import { type ClusterNode, clusterNodes, type Load, nodeReportOf, type Report } from "../registry/nodes.ts";

export type RemotePlacement = Extract<Placement, "cluster" | object>;

/** A thread, on this node if `node` is undefined. */
export interface Site {
  node: string | undefined;
  thread: number;
}

/** A site with its load when its node last reported, plus what this thread has placed there since. */
export interface Candidate extends Site {
  /** Identifies the node and slot, so it is the same for a scheduler and its replacements. */
  key: string;
  tasks: number;
  processes: number;
}

const candidates = new WeakMap<Report, Candidate[]>();
let mayJoin = false;

/**
 * Lets `checkMayJoin` pass before this node has joined, since a supervisor may list a child that is placed on a cluster
 * after the child that joins it.
 */
export function expectToJoin(): void {
  mayJoin = true;
}

export function isRemote(placement: Placement): placement is RemotePlacement {
  return placement === "cluster" || typeof placement === "object";
}

export function checkMayJoin(caller: string, wanted: RemotePlacement): void {
  if (!mayJoin && gatewayThread() === NOWHERE) throw needsCluster(caller, wanted);
}

function needsCluster(caller: string, wanted: RemotePlacement): HornbeamError {
  const fix = 'first await Cluster.join() from "hornbeam/cluster", or use "auto"';
  return failure("invalid_option", `${caller}: placement ${describe(wanted)} needs a cluster; ${fix}`);
}

/** The threads on which this node starts what others ask for. */
export function ownLoads(): Load[] {
  const slots =
    here.schedulers === 0 ? [HOST] : Array.from({ length: here.schedulers }, (_, index) => index + 1);
  return slots.map((slot) => [threadIn(slot), tasksOn(slot), processesOn(slot)]);
}

/** Everywhere that `code` may go now, which is at least one place. */
export function candidatesFor(code: Definition, wanted: RemotePlacement): Candidate[] {
  if (gatewayThread() === NOWHERE) throw needsCluster(describe(code.name), wanted);
  const [own, ...others] = clusterNodes();
  const ownReport = () => (own && nodeReportOf(own)) ?? { loads: ownLoads(), isServing: true };
  const exposes = (member: ClusterNode) => member.exposed.includes(code.alias);
  const on = (member: ClusterNode) => candidatesIn(nodeReportOf(member), member.id);
  if (wanted === "cluster") {
    const willing = others.filter((member) => exposes(member) && nodeReportOf(member)?.isServing);
    return [...candidatesIn(ownReport(), undefined), ...willing.flatMap(on)];
  }
  if (wanted.node === own?.name) return candidatesIn(ownReport(), undefined);

  const member = others.findLast(({ name }) => name === wanted.node);
  const found = member === undefined ? [] : on(member);
  const problem = `${describe(code.name)} cannot start on node ${describe(wanted.node)}`;
  if (member === undefined || found.length === 0) {
    const connected = others.map(({ name }) => describe(name)).join(", ") || "none";
    throw failure("noconnection", `${problem}, which is not connected. Those that are: ${connected}`, {
      reason: "noconnection",
    });
  }
  if (exposes(member)) return found;
  const fix = code.options.builtIn
    ? "Supervisors, pools and monitors stay on the node that starts them"
    : "List it in that node's Cluster.join({ expose })";
  throw failure("load_failed", `${problem}, which does not expose it. ${fix}.`);
}

function candidatesIn(report: Report | undefined, node: string | undefined): Candidate[] {
  if (report === undefined) return [];
  let found = candidates.get(report);
  if (found === undefined) {
    found = report.loads.map(([thread, tasks, processes]) => {
      return { node, thread, key: `${node} ${slotOf(thread)}`, tasks, processes };
    });
    candidates.set(report, found);
  }
  return found;
}

/** The least loaded place. */
export function chooseSite(code: Definition, wanted: RemotePlacement): Site {
  const load = code.kind === "task" ? "tasks" : "processes";
  const best = candidatesFor(code, wanted).reduce((a, b) => (b[load] < a[load] ? b : a));
  best[load]++;
  return best;
}

/** The thread to start on. This node's own report may name a scheduler that has since been replaced. */
export function threadAt({ node, thread }: Site): number {
  return node === undefined ? threadIn(slotOf(thread)) : thread;
}
