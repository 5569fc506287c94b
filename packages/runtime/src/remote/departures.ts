/** Starts a process on another node. As between threads, the spawner makes the pid, so it need not wait. */
import type { Definition } from "../definition/definition.ts";
import { failure } from "../errors/hornbeam-error.ts";
import { birthOf, type Unusual } from "../process/birth.ts";
import { foreignPid, gatewayThread, newSerial } from "../process/pid.ts";
import { rootOf, type Start } from "../process/start.ts";
import type { Pid } from "../process/types.ts";
import { abandonAnswer, expectAnswer, isReachable } from "../process/watch.ts";
import { claimName, releaseName } from "../registry/names.ts";
import { Op } from "../transport/frame.ts";
import { post } from "../transport/peers.ts";

/** The `detail` of a SpawnAway frame. */
export type Order = [code: Definition, unusual: Unusual | undefined, callers: string | undefined];

/** A name stays on this node, where those who use it are. The gateway frees it. */
export function startAway(node: string, thread: number, start: Start): Pid {
  const { name, watcher, owner } = start;
  const gateway = gatewayThread();
  if (!isReachable(gateway))
    throw failure("noconnection", "The cluster's thread was lost", { reason: "noconnection" });
  const pid = foreignPid(node, thread, newSerial());
  const [, unusual, callers] = birthOf(0, start, watcher && expectAnswer(watcher, pid));
  try {
    if (name !== undefined) claimName(name, pid);
    const order: Order = [start.code as Definition, unusual, callers];
    post(gateway, Op.SpawnAway, pid, owner ? expectAnswer(owner, pid) : 0, order, start.arg, rootOf(start));
  } catch (error) {
    if (name !== undefined) releaseName(name, pid);
    if (watcher !== undefined) abandonAnswer(watcher);
    if (owner !== undefined) abandonAnswer(owner);
    throw error;
  }
  return pid;
}
