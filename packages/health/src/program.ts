/** Facts about the program that Node tells only its main thread. Threads that start later inherit them. */
import type { Cluster } from "node:cluster";
import { getEnvironmentData, isMainThread, setEnvironmentData } from "node:worker_threads";

export interface Program {
  /** The path of the script that was run. */
  entry?: string;
  /** This OS process's id among the workers of `node:cluster`, if it is one. */
  worker?: number;
}

const KEY = "hornbeam.health.program";

if (isMainThread) {
  const [, script] = process.argv;
  setEnvironmentData(KEY, {
    // pm2 runs a script of its own, which loads the program's.
    entry: /\bProcessContainer\w*\.js$/.test(script) ? process.env.pm_exec_path : script,
    // A worker has a channel to its primary, so other programs need not load node:cluster.
    worker: process.send && (process.getBuiltinModule("node:cluster") as unknown as Cluster).worker?.id,
  } satisfies Program);
}

export const program: Program = (getEnvironmentData(KEY) as Program | undefined) ?? {};
