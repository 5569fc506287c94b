/**
 * This node's connections to all the others. It discovers nodes, sends heartbeats, and tells the runtime which are
 * up.
 */
import type { NatsConnection } from "@nats-io/transport-node";
import {
  nodeIdOf,
  ownLoads,
  ownNodeId,
  publishNodes,
  publishReport,
  type Report,
  unexposedDefinition,
} from "../../../runtime/src/cluster-api.ts";
import type { Pid } from "../../../runtime/src/index.ts";
import { clock, type Definition, describe, EventSource, log } from "../../../runtime/src/internal.ts";
import { applicationPhase } from "../../../supervisor/src/index.ts";
import type { JoinConfig } from "../options.ts";
import type { ConnectionTracker } from "../relay/tracker.ts";
import type { NodeInfo } from "../wire/frame.ts";
import { Kind, NO_BODY, readPacket, writePacket } from "../wire/packet.ts";
import { type DisconnectReason, type LocalNode, Peer } from "./peer.ts";

/** A warning about dropped messages, such as those of another version or program, is repeated at most this often. */
const WARN_EVERY_MS = 60_000;
const MAX_WARNINGS = 64;

const EXPLANATIONS: Record<Exclude<DisconnectReason, "left">, string> = {
  silent: "it went silent",
  gap: "NATS dropped a message from it",
  malformed: "it sent a malformed frame",
  reset: "the connection was reset",
  overflow: "too much was waiting to be sent to it",
  disconnected: "this node lost NATS",
};

const nodeUp = new EventSource("node.up");
const nodeDown = new EventSource("node.down");

function ownReport(): Report {
  return { loads: ownLoads(), isServing: (applicationPhase() ?? "running") === "running" };
}

export class Mesh implements LocalNode {
  readonly id: string = ownNodeId();
  readonly holds: LocalNode["holds"];
  /** Called whenever a node comes up. */
  onUp: (() => void) | undefined;
  readonly #nats: NatsConnection;
  readonly #config: JoinConfig;
  readonly #exposed: Map<string, Definition>;
  readonly #prefix: string;
  readonly #peers = new Map<string, Peer>();
  readonly #warnings = new Set<string>();
  #warnedAt = 0;
  #isOnline = true;
  /** Caches the last lookup. Consecutive frames often have the same target, so this saves parsing its pid each time. */
  #recent: { target: string; peer: Peer | undefined } = { target: "", peer: undefined };

  constructor(nats: NatsConnection, config: JoinConfig, holds: LocalNode["holds"]) {
    this.#nats = nats;
    this.#config = config;
    this.holds = holds;
    this.#exposed = new Map(config.expose.map((code) => [code.alias, code]));
    this.#prefix = `hornbeam.${config.cluster}.`;
  }

  get maxPayload(): number {
    return this.#nats.info?.max_payload ?? 1024;
  }

  get maxQueueBytes(): number {
    return this.#config.maxQueueBytes;
  }

  get isOnline(): boolean {
    return this.#isOnline;
  }

  start(): void {
    for (const subject of ["all", `to.${this.id}`]) {
      this.#nats.subscribe(this.#prefix + subject, {
        // Errors are ignored here because the connection's status stream reports them too.
        callback: (error, message) => void (error || this.#receive(message.data)),
      });
    }
    this.heartbeat();
    this.#publishMembers();
  }

  heartbeat(): void {
    const report = ownReport();
    publishReport(this.id, report);
    if (!this.#isOnline) return;
    this.#publishOn(
      "all",
      writePacket({ kind: Kind.Beacon, epoch: 0, offset: 0, ack: 0, sender: this.id }, NO_BODY),
    );
    for (const peer of this.#peers.values()) peer.heartbeat(report);
  }

  /** Sends this node's load report now, without waiting for the next heartbeat. */
  report(): void {
    const report = ownReport();
    for (const peer of this.#up()) peer.report(report);
  }

  /** Messages in flight when NATS disconnected may be lost, so going offline ends every connection at once. */
  setOnline(isOnline: boolean): void {
    this.#isOnline = isOnline;
    if (isOnline) this.heartbeat();
    else for (const peer of this.#peers.values()) this.disconnect(peer, "disconnected");
  }

  isUp(id: string): boolean {
    return this.#peers.get(id)?.state === "up";
  }

  /** Undefined unless the pid's node is up. */
  trackerFor(target: Pid): ConnectionTracker | undefined {
    if (target !== this.#recent.target || this.#recent.peer?.state !== "up")
      this.#recent = { target, peer: this.#peers.get(nodeIdOf(target)) };
    return this.#recent.peer?.state === "up" ? this.#recent.peer.tracker : undefined;
  }

  handleThreadDown(thread: number, reasonFor: (pid: Pid) => unknown): void {
    // Report first, so that a supervisor which hears of the loss restarts its child on the new thread.
    this.report();
    for (const peer of this.#up()) peer.tracker.handleThreadDown(thread, reasonFor);
  }

  stopHosted(): Pid[] {
    return this.#up().flatMap((peer) => peer.tracker.stopHosted());
  }

  async drain(): Promise<void> {
    await Promise.all(this.#up().map((peer) => peer.drain()));
  }

  close(): void {
    for (const peer of this.#peers.values()) {
      peer.sendBye();
      this.disconnect(peer, "left");
    }
    this.#isOnline = false;
    publishNodes([]);
  }

  nodeInfo(): NodeInfo {
    const { node: name, silenceTimeout } = this.#config;
    return { name, exposed: [...this.#exposed.keys()], silenceTimeout, ...ownReport() };
  }

  definitionOf(alias: string): object {
    return this.#exposed.get(alias) ?? unexposedDefinition(alias);
  }

  publish(to: string, packet: Buffer): void {
    this.#publishOn(`to.${to}`, packet);
  }

  cameUp({ id, nodeInfo }: Peer): void {
    publishReport(id, nodeInfo);
    this.#publishMembers();
    if (nodeUp.observed) nodeUp.emit({ node: (nodeInfo as NodeInfo).name });
    this.onUp?.();
  }

  disconnect(peer: Peer, why: DisconnectReason, problem?: string): void {
    const { id, epoch, state, nodeInfo } = peer;
    this.#peers.delete(id);
    if (state === "up") {
      // Update the list of nodes first, so that a process that hears of the loss places nothing more on that node.
      this.#publishMembers();
      publishReport(id, undefined);
      const node = (nodeInfo as NodeInfo).name;
      if (why !== "left")
        log(
          "warn",
          { node },
          `Node ${describe(node)} is down: ${EXPLANATIONS[why]}${problem ? ` (${problem})` : ""}`,
        );
      if (nodeDown.observed) nodeDown.emit({ node, reason: why });
    } else if (problem !== undefined) this.warnDropped(problem);
    peer.close();
    // The other node is still running, and learns that this connection ended when it sees the next epoch. If the
    // handshake itself failed, the next Hello waits for a heartbeat, or the two nodes would retry in a tight loop.
    if (why === "gap" || problem !== undefined) {
      const next = this.#open(id, epoch + 1);
      if (why === "gap" || state === "up") next.sendHello();
    }
  }

  warnDropped(problem: string): void {
    this.warn(`A message of cluster ${describe(this.#config.cluster)} was dropped: ${problem}`);
  }

  /** Logs a warning, unless it has been given lately. */
  warn(message: string): void {
    if (clock() - this.#warnedAt > WARN_EVERY_MS) this.#warnings.clear();
    if (this.#warnings.has(message) || this.#warnings.size === MAX_WARNINGS) return;
    if (this.#warnings.size === 0) this.#warnedAt = clock();
    this.#warnings.add(message);
    log("warn", { cluster: this.#config.cluster }, message);
  }

  #receive(data: Uint8Array): void {
    if (!this.#isOnline) return;
    const packet = readPacket(data);
    if (typeof packet === "string") {
      this.warnDropped(packet);
      return;
    }
    const { kind, sender, epoch } = packet;
    if (sender === this.id) return;
    const peer = this.#peers.get(sender);
    if (kind === Kind.Beacon) {
      if (peer === undefined) this.#open(sender, 1).sendHello();
    } else if (epoch === peer?.epoch) peer.receive(packet, clock());
    else if (epoch > (peer?.epoch ?? 0)) {
      if (peer !== undefined) this.disconnect(peer, kind === Kind.Bye ? "left" : "reset");
      if (kind !== Kind.Bye) this.#open(sender, epoch).receive(packet, clock());
    }
  }

  #open(id: string, epoch: number): Peer {
    const peer = new Peer(this, id, epoch);
    this.#peers.set(id, peer);
    return peer;
  }

  #up(): Peer[] {
    return [...this.#peers.values()].filter(({ state }) => state === "up");
  }

  #publishMembers(): void {
    const memberFor = (id: string, { name, exposed }: NodeInfo) => ({ id, name, exposed });
    const others = this.#up().map(({ id, nodeInfo }) => memberFor(id, nodeInfo as NodeInfo));
    publishNodes([memberFor(this.id, this.nodeInfo()), ...others]);
  }

  #publishOn(subject: string, packet: Buffer): void {
    try {
      if (this.#isOnline) this.#nats.publish(this.#prefix + subject, packet);
    } catch (error) {
      // The other node will see a gap in the offsets, and end the connection.
      this.warnDropped(describe(error));
    }
  }
}
