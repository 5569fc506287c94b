/** The nodes of the cluster, and those that have lately gone. */
import { onEvent } from "../../../runtime/src/index.ts";
import { clusterNodes, nodeReportOf } from "../../../runtime/src/internal.ts";
import type { NodeReport } from "../reports.ts";

const DEPARTED_KEPT = 10;

export class Nodes {
  #departed: string[] = [];

  readonly stop: () => void = onEvent("node.down", ({ node }) => {
    this.#departed = [...new Set([node as string, ...this.#departed])].slice(0, DEPARTED_KEPT);
  });

  report(): NodeReport[] {
    const present = clusterNodes().map((member, index): NodeReport => {
      const loads = nodeReportOf(member)?.loads ?? [];
      return {
        name: member.name,
        state: index === 0 ? "this node" : "connected",
        schedulers: loads.length,
        processes: loads.reduce((sum, [, , processes]) => sum + processes, 0),
      };
    });
    const gone = this.#departed.filter((name) => !present.some((node) => node.name === name));
    return [...present, ...gone.map((name): NodeReport => ({ name, state: "down" }))];
  }
}
