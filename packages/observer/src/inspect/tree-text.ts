import { printable, rules } from "../../../runtime/src/internal.ts";
import type { TreeNode } from "../types.ts";

const TREE = rules.rule("the array that `await supervisionTree()` gives", Array.isArray);

/** Draws a tree for a terminal, a line for each node. Control characters in ids are shown, not obeyed. */
export function formatTree(tree: readonly TreeNode[], options?: { pids?: boolean }): string {
  rules.checkArgument("formatTree", "tree", tree, TREE);
  rules.checkOptions("formatTree", options, { pids: rules.boolean });
  return tree.flatMap((root) => linesOf(root, options?.pids === true)).join("\n");
}

function linesOf(node: TreeNode, showsPids: boolean): string[] {
  const branches = node.children.map((child) => linesOf(child, showsPids));
  if (node.omitted > 0) branches.push([`… and ${node.omitted.toLocaleString("en-US")} more`]);
  const below = branches.flatMap(([head, ...rest], index) => {
    const [fork, stem] = index === branches.length - 1 ? ["└─ ", "   "] : ["├─ ", "│  "];
    return [fork + head, ...rest.map((line) => stem + line)];
  });
  return [titleOf(node, showsPids), ...below];
}

function titleOf(
  { id, pid, status, queued, strategy, scheduler, node, restarts }: TreeNode,
  showsPids: boolean,
): string {
  const details = [
    strategy,
    status !== "running" && status,
    queued && "queued",
    typeof scheduler === "number"
      ? `scheduler ${scheduler}`
      : scheduler === "task"
        ? "task thread"
        : scheduler,
    node && `node ${node}`,
    restarts > 0 && `${restarts} restart${restarts === 1 ? "" : "s"}`,
    showsPids && pid,
  ];
  return printable(`${id} (${details.filter(Boolean).join(", ")})`);
}
