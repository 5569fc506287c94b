/**
 * The gateway server: the only process on the gateway thread. It keeps running after `leave`, so that calls, links
 * and monitors aimed at other nodes' pids still get "noconnection".
 */

import { Ending, type Relay, useRelay } from "../../../runtime/src/cluster-api.ts";
import { onEvent, type Pid, replyLater, type ServerSelf } from "../../../runtime/src/index.ts";
import { defineLibraryServer, describe, failure, Refused } from "../../../runtime/src/internal.ts";
import type { JoinConfig } from "../options.ts";
import { ConnectionTracker } from "../relay/tracker.ts";
import { NodeOp } from "../wire/frame.ts";
import { Membership } from "./membership.ts";

interface Claim {
  name: string;
  pid: Pid;
}

class GatewayServer implements Relay {
  #membership: Membership | undefined;
  #clusterChild: Pid | undefined;
  /**
   * Takes frames for nodes that are not connected. It sends nothing, and closing it after each frame answers
   * "noconnection".
   */
  readonly #unconnected = new ConnectionTracker(() => {});

  get membership(): Membership | undefined {
    return this.#membership?.hasEnded ? undefined : this.#membership;
  }

  async join(config: JoinConfig, clusterChild: Pid | undefined): Promise<Refused | undefined> {
    try {
      if (this.membership !== undefined) {
        const name = describe(this.membership.mesh.nodeInfo().name);
        throw failure(
          "already_started",
          `Cluster.join: this node has already joined, as ${name}; leave first`,
        );
      }
      this.#membership = await Membership.open(config);
      this.#clusterChild = clusterChild;
      await this.#membership.start();
    } catch (error) {
      return new Refused(error);
    }
  }

  async leave(caller: Pid | undefined, clusterChild: Pid | undefined): Promise<Pid[] | undefined> {
    if (clusterChild !== undefined && clusterChild !== this.#clusterChild) return undefined;
    return this.membership?.leave(caller, clusterChild !== undefined);
  }

  /** Replies through `replyLater`, so that a slow request does not delay the others. */
  serve<T>(caller: string, work: (membership: Membership) => Promise<T>): unknown {
    if (this.membership !== undefined) return replyLater(work(this.membership));
    return new Refused(
      failure("noconnection", `${caller}: this node is in no cluster; first await Cluster.join()`),
    );
  }

  describe(pid: Pid): Promise<unknown> {
    return new Promise((resolve, reject) => {
      const tracker = this.membership?.mesh.trackerFor(pid);
      if (tracker === undefined) return resolve(undefined);
      tracker.ask(NodeOp.Describe, pid, undefined, (how, value) =>
        // A node of the first release does not measure CPU time.
        how === Ending.Threw
          ? reject(value)
          : resolve(how === Ending.Returned && value ? { cpuTime: 0, ...value } : undefined),
      );
    });
  }

  forward(from: number, op: number, target: string, id: number, detail: unknown, payload: unknown): void {
    const tracker = this.#membership?.mesh.trackerFor(target as Pid) ?? this.#unconnected;
    tracker.forward(from, op, target as Pid, id, detail, payload);
    if (tracker === this.#unconnected) tracker.close();
  }

  handleThreadDown(thread: number, reasonFor: (pid: Pid) => unknown): void {
    this.#membership?.mesh.handleThreadDown(thread, reasonFor);
  }
}

defineLibraryServer(import.meta.url, "cluster", {
  init(_arg: undefined, self: ServerSelf) {
    const gateway = new GatewayServer();
    useRelay(gateway);
    self.onExit(onEvent("application.phase", () => gateway.membership?.mesh.report()));
    // Release the lease only at a shutdown, when the holders of cluster names are ending too. After any other exit they
    // may still be running, so the lease must be left to expire.
    self.onExit((reason) =>
      reason === "shutdown" ? gateway.membership?.end() : gateway.membership?.mesh.close(),
    );
    return gateway;
  },
  calls: {
    join: (gateway, { config, clusterChild }: { config: JoinConfig; clusterChild?: Pid }) =>
      gateway.join(config, clusterChild),
    leave: (gateway, { caller, clusterChild }: { caller?: Pid; clusterChild?: Pid }) =>
      gateway.leave(caller, clusterChild),
    awaitEnd: (gateway) => gateway.serve("Cluster.child", ({ ended }) => ended),
    trouble: (gateway) => gateway.serve("Cluster.check", async ({ trouble }) => trouble),
    register: (gateway, { name, pid }: Claim) =>
      gateway.serve("Cluster.register", ({ names }) => names.register(name, pid)),
    unregister: (gateway, { name, pid }: Claim) =>
      replyLater(Promise.resolve(gateway.membership?.names.unregister(name, pid))),
    whereis: (gateway, name: string) => gateway.serve("Cluster.whereis", ({ names }) => names.whereis(name)),
    processInfo: (gateway, pid: Pid) => replyLater(gateway.describe(pid)),
  },
});
