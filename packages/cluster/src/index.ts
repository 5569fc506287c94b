export { Cluster } from "./cluster.ts";
export type { JoinOptions } from "./options.ts";
