export {
  type Observer,
  type ObserverChildOptions,
  type ObserverOptions,
  observerChild,
  startObserver,
} from "./http/observer.ts";
export { listProcesses } from "./survey/process-list.ts";
export { supervisionTree } from "./survey/tree.ts";
export { formatTree } from "./survey/tree-text.ts";
export type { ListOptions, Place, ProcessList, ProcessSummary, TreeNode, TreeOptions } from "./types.ts";
