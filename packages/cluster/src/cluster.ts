/** The public API, usable on any thread. The work is done by the gateway server, on the gateway thread. */

import {
  checkNameLength,
  currentPid,
  definitionFor,
  expectToJoin,
  GATEWAY,
  isPid,
  startGateway,
  useClusterNames,
} from "../../runtime/src/cluster-api.ts";
import {
  type Address,
  exited,
  type Owner,
  type Pid,
  type ServerSelf,
  whereis,
} from "../../runtime/src/index.ts";
import {
  ask,
  castToSelf,
  clusterNodes,
  defineBuiltInServer,
  failure,
  hasCode,
  isAlive,
  type MayServe,
  nodeOf,
  type PidAt,
  prepareToStart,
  rules,
} from "../../runtime/src/internal.ts";
import { type ChildSpec, child } from "../../supervisor/src/index.ts";
import { addRegistrant, unwatchGateway, unwatchGatewayForAll, watchGateway } from "./names/registrants.ts";
import { checkJoinOptions, configOf, type JoinOptions } from "./options.ts";

interface ClusterFunctions {
  /**
   * Joins, and waits until it has connected to the nodes already there. It keeps the program alive until `leave`
   * or `shutdown`. Rejects with `noconnection` (no server), `start_failed` (credentials, permissions, JetStream)
   * or `already_started`.
   */
  join(options: JoinOptions): Promise<void>;
  /**
   * The cluster membership as a supervised child, which joins as it starts and leaves as it stops. After leaving,
   * it sends "shutdown" to the linked processes that other nodes started here, and waits for them.
   */
  child(options: JoinOptions): ChildSpec;
  /**
   * Delivers what has been sent, and leaves. Holders of cluster names here, other than the caller, are first ended
   * with "noconnection". It does nothing if not joined.
   */
  leave(): Promise<void>;
  /** The other nodes that are connected, by name. */
  nodes(): string[];
  /** The name of this node, or of the node that `pid` is on. Undefined unless that node is connected. */
  node(pid?: Pid): string | undefined;
  /**
   * Takes a name that is unique in the cluster, or rejects with `already_started`. If this node is cut off,
   * the owner is ended with "noconnection" before another can take it.
   */
  register(owner: Owner, name: string): Promise<void>;
  /** Frees a cluster name, if the owner holds it. */
  unregister(owner: Owner, name: string): Promise<void>;
  /** The holder of a cluster name. A pid is given back as it is. */
  whereis<M, P = unknown>(name: Address<M> & MayServe<P>): Promise<PidAt<M, P> | undefined>;
  whereis<M>(name: Address<M>): Promise<Pid<M> | undefined>;
  /** A health check. It fails unless NATS and JetStream answer and `minNodes` others (default 0) are connected. */
  check(options?: { minNodes?: number }): () => Promise<unknown>;
}

// Refers to the server by URL and does not import it, so that only the gateway thread loads it and the NATS client.
const GATEWAY_SERVER = definitionFor(
  new URL("./gateway-server.js", import.meta.url).href,
  "cluster",
  "server",
  {},
);

expectToJoin();

async function callGateway<T>(caller: string, request: string, arg?: unknown): Promise<T> {
  if (whereis(GATEWAY) === undefined)
    throw failure("noconnection", `${caller}: this node is in no cluster; first await Cluster.join()`);
  return (await ask(GATEWAY, request, arg, Infinity, undefined, false)) as T;
}

function checkName(caller: string, name: string): void {
  rules.checkArgument(caller, "name", name, rules.name);
  checkNameLength(name);
}

/** `join` and `leave` send their request before their first await, so they take effect in the order of their calls. */
async function join(options: JoinOptions, clusterChild?: Pid): Promise<void> {
  checkJoinOptions("Cluster.join", options);
  prepareToStart("Cluster.join");
  if (whereis(GATEWAY) === undefined && !startGateway(GATEWAY_SERVER))
    throw failure("already_started", "Cluster.join: another thread is already joining this node");
  await callGateway("Cluster.join", "join", { config: configOf(options), clusterChild });
}

/**
 * `clusterChild` is the process of a `Cluster.child`. If it is given, this undoes only that process's own join,
 * and then waits for the linked processes that other nodes started here to end.
 */
async function leave(clusterChild?: Pid): Promise<void> {
  const caller = currentPid();
  if (caller !== undefined) unwatchGatewayForAll(caller);
  if (whereis(GATEWAY) === undefined) return;
  const left = callGateway<Pid[] | undefined>("Cluster.leave", "leave", { caller, clusterChild });
  const hosted = await left.catch((error) => {
    // If the gateway server has ended, as at a shutdown, the node has left all the same.
    if (!hasCode(error, "exit") && !hasCode(error, "noproc")) throw error;
  });
  await Promise.all(hosted?.map(exited) ?? []);
}

const membership = defineBuiltInServer(import.meta.url, "cluster membership", {
  async init(options: JoinOptions, self: ServerSelf) {
    self.trapExit = true;
    // Leave even if this child is killed, or is still joining. Otherwise its restart would fail with `already_started`.
    self.onExit(() => leave(self.pid));
    await join(options, self.pid);
    const end = () => castToSelf(self.pid, "ended", undefined);
    callGateway("Cluster.child", "awaitEnd").then(end, end);
    return {};
  },
  casts: { ended: (_state: object, _arg: undefined, self: ServerSelf) => self.stop("noconnection") },
  terminate: (_state, _reason, self) => leave(self.pid),
});

/** Many machines as one: once a node has joined, pids and placements reach the others. */
export const Cluster: ClusterFunctions = {
  join: (options) => join(options),
  leave: () => leave(),

  child(options) {
    checkJoinOptions("Cluster.child", options);
    return child(membership as never, { ...options }, { id: "cluster" });
  },

  nodes: () =>
    [
      ...new Set(
        clusterNodes()
          .slice(1)
          .map(({ name }) => name),
      ),
    ].sort(),

  node(pid) {
    if (pid === undefined) return clusterNodes()[0]?.name;
    rules.checkArgument("Cluster.node", "pid", pid, rules.pid);
    return nodeOf(pid)?.name;
  },

  async register(owner, name) {
    rules.checkArgument("Cluster.register", "owner", owner, rules.owner);
    checkName("Cluster.register", name);
    if (!isAlive(owner.pid)) throw failure("noproc", `Cluster.register: the owner ${owner.pid} has ended`);
    addRegistrant(owner.pid);
    const gateway = whereis(GATEWAY) as Pid;
    await callGateway("Cluster.register", "register", { name, pid: owner.pid });
    watchGateway(owner.pid, name, gateway);
  },

  async unregister(owner, name) {
    rules.checkArgument("Cluster.unregister", "owner", owner, rules.owner);
    checkName("Cluster.unregister", name);
    unwatchGateway(owner.pid, name);
    if (clusterNodes().length > 0)
      await callGateway("Cluster.unregister", "unregister", { name, pid: owner.pid });
  },

  async whereis(name: string) {
    if (isPid(name)) return name as never;
    checkName("Cluster.whereis", name);
    return callGateway<never>("Cluster.whereis", "whereis", name);
  },

  check(options) {
    rules.checkOptions("Cluster.check", options, { minNodes: rules.integer(0) });
    const { minNodes = 0 } = options ?? {};
    return async () => {
      const message =
        clusterNodes().length === 0
          ? "This node is in no cluster"
          : await callGateway("Cluster.check", "trouble");
      const data = { node: Cluster.node(), nodes: Cluster.nodes() };
      if (message !== undefined) return { status: "outage", message, data };
      const connected = `Other nodes connected: ${data.nodes.length}`;
      if (data.nodes.length >= minNodes) return { status: "ok", message: connected, data };
      return { status: "outage", message: `${connected}, of the ${minNodes} needed`, data };
    };
  },
};

useClusterNames({ module: import.meta.url, whereis: Cluster.whereis, register: Cluster.register });
