export {
  type Observer,
  type ObserverChildOptions,
  type ObserverOptions,
  observerChild,
  startObserver,
} from "./http/observer.ts";
export { listProcesses } from "./inspect/process-list.ts";
export { supervisionTree } from "./inspect/tree.ts";
export { formatTree } from "./inspect/tree-text.ts";
export type { ListOptions, Place, ProcessList, ProcessSummary, TreeNode, TreeOptions } from "./types.ts";
