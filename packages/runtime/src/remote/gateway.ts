/**
 * Where `hornbeam/cluster` plugs in. One thread, the gateway, is the home of every pid of another node, so a frame
 * for one is posted like any other. Until a program joins there is no such thread.
 */

import { simulator } from "../base/simulator.ts";
import type { Pid } from "../base/types.ts";
import type { Definition } from "../definition/definition.ts";
import { failure } from "../errors/hornbeam-error.ts";
import { Common, claimNewDedicated, markFree, words } from "../memory/thread-table.ts";
import { outOfDedicated } from "../placement/threads.ts";
import { startProcess } from "../process/start.ts";
import { publishNodes } from "../registry/nodes.ts";
import type { FrameHandler } from "../transport/frame.ts";

/** The name of the gateway's one process. */
export const GATEWAY = "hornbeam.cluster";

export interface Relay {
  /** Takes each frame whose target is on another node. */
  forward: FrameHandler;
  /** A thread of this node is gone, and all its frames have been forwarded. */
  handleThreadDown(thread: number, reasonFor: (pid: Pid) => unknown): void;
}

/** Set on the gateway alone. */
export let relay: Relay | undefined;

export function useRelay(next: Relay | undefined): void {
  relay = next;
}

/** Starts the gateway, with `code` as its server, which takes requests at once. False if there already is one. */
export function startGateway(code: Definition): boolean {
  if (simulator !== undefined)
    throw failure("invalid_option", "Cluster.join: a simulation has one thread, so it cannot join a cluster");
  // The thread must be new: existing channels to a used thread would not refuse values that cannot leave this node,
  // such as shared memory.
  const thread = claimNewDedicated();
  if (thread === undefined) throw outOfDedicated();
  if (Atomics.compareExchange(words, Common.Gateway, 0, thread) !== 0) {
    markFree(thread);
    return false;
  }
  try {
    const site = { node: undefined, thread };
    startProcess({
      code,
      arg: undefined,
      kind: "server",
      placement: "dedicated",
      site,
      options: { name: GATEWAY },
    });
  } catch (error) {
    retireGateway();
    markFree(thread);
    throw error;
  }
  return true;
}

/** The gateway is gone, and the program may join anew. */
export function retireGateway(): void {
  publishNodes([]);
  Atomics.store(words, Common.Gateway, 0);
}
