import type { Pid } from "../../../runtime/src/index.ts";
import { whereis } from "../../../runtime/src/index.ts";
import {
  describe,
  failure,
  homeOf,
  isForeign,
  nodeOf,
  placeOf,
  rules,
} from "../../../runtime/src/internal.ts";
import type { TreeNode, TreeOptions } from "../types.ts";
import { askThreads } from "./ask.ts";
import type { RootProcess } from "./queries.ts";

export const DEFAULT_LIMIT = 50;
/** A whole tree holds at most this many times `limit`. */
const BREADTH = 40;

/** This node's supervisors and their children, as they are now. It works even while a supervisor is busy. */
export async function supervisionTree(options?: TreeOptions): Promise<TreeNode[]> {
  rules.checkOptions("supervisionTree", options, { root: rules.address, limit: rules.limit(1) });
  const { root, limit = DEFAULT_LIMIT } = options ?? {};
  if (root === undefined) return treeUnder(await findRootProcesses(limit), limit);
  const pid = whereis(root);
  const tree = pid === undefined ? [] : await treeUnder(await findRootProcesses(limit, pid), limit);
  if (tree.length > 0) return tree;
  throw failure("noproc", `supervisionTree: no supervisor on this node answers to ${describe(root)}`);
}

export async function findRootProcesses(limit: number, root?: Pid): Promise<RootProcess[]> {
  return (await askThreads("rootProcesses", { limit, root })).flatMap(({ answer }) => answer ?? []);
}

/** Builds the tree breadth first, so that a tree over the limit loses its deepest levels rather than its top. */
export async function treeUnder(rootProcesses: RootProcess[], limit: number): Promise<TreeNode[]> {
  const roots = rootProcesses
    .filter(({ kind }) => kind === "supervisor")
    .slice(0, limit)
    .map(({ pid, name }) => nodeFor({ id: name, pid, type: "supervisor", status: "running", restarts: 0 }));
  let budget = limit * BREADTH - roots.length;
  for (let level = roots; level.length > 0; ) {
    const pids = level.map(({ pid }) => pid as Pid);
    const replies = await askThreads("outlines", { pids, limit, budget });
    const outlines = new Map(replies.flatMap(({ answer }) => answer ?? []));
    const threads = new Set(replies.map(({ thread }) => thread));
    for (const node of level) {
      const outline = outlines.get(node.pid as Pid);
      if (outline === undefined) continue;
      node.strategy = outline.strategy;
      node.children = outline.children.slice(0, budget).map((child) => nodeFor(child, threads));
      node.omitted = outline.total - node.children.length;
      budget -= node.children.length;
    }
    level = level.flatMap(({ children }) => children).filter(({ type, pid }) => type === "supervisor" && pid);
  }
  return roots;
}

function nodeFor(
  child: Pick<TreeNode, "id" | "pid" | "type" | "status" | "restarts">,
  threads?: ReadonlySet<number>,
): TreeNode {
  return { ...child, ...whereIs(child.pid, threads), children: [], omitted: 0 };
}

/** `threads` are those that are running. A task whose home is none of them has not been given one yet. */
function whereIs(
  pid: Pid | undefined,
  threads?: ReadonlySet<number>,
): Pick<TreeNode, "scheduler" | "node" | "queued"> {
  if (pid === undefined) return { scheduler: undefined };
  if (isForeign(pid)) return { scheduler: undefined, node: nodeOf(pid)?.name };
  const home = homeOf(pid);
  const scheduler = placeOf(home);
  return scheduler === "task" && threads?.has(home) === false
    ? { scheduler: undefined, queued: true }
    : { scheduler };
}
