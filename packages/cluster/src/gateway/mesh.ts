/** This node's connections to all the others: finds them, keeps them beating, and tells the runtime who is there. */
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
import type { Plan } from "../options.ts";
import type { Ledger } from "../relay/ledger.ts";
import type { Profile } from "../wire/frame.ts";
import { Kind, NO_BODY, readPacket, writePacket } from "../wire/packet.ts";
import { type Home, type Parting, Peer } from "./peer.ts";

/** What another version or program keeps sending is logged this often. */
const COMPLAIN_EVERY_MS = 60_000;
const MOST_COMPLAINTS = 64;

const EXPLANATIONS: Record<Exclude<Parting, "left">, string> = {
  silent: "it went silent",
  gap: "NATS dropped a message from it",
  malformed: "it sent a malformed frame",
  reset: "the connection was reset",
  disconnected: "this node lost NATS",
};

const nodeUp = new EventSource("node.up");
const nodeDown = new EventSource("node.down");

function ownReport(): Report {
  return { loads: ownLoads(), isServing: (applicationPhase() ?? "running") === "running" };
}

export class Mesh implements Home {
  readonly id: string = ownNodeId();
  readonly holds: Home["holds"];
  /** Called whenever a node comes up. */
  onUp: (() => void) | undefined;
  readonly #nats: NatsConnection;
  readonly #plan: Plan;
  readonly #exposed: Map<string, Definition>;
  readonly #prefix: string;
  readonly #peers = new Map<string, Peer>();
  readonly #complaints = new Set<string>();
  #complainedAt = 0;
  #isOnline = true;
  /** Frames come in runs for one target, which saves cutting the node out of its pid each time. */
  #recent: { target: string; peer: Peer | undefined } = { target: "", peer: undefined };

  constructor(nats: NatsConnection, plan: Plan, holds: Home["holds"]) {
    this.#nats = nats;
    this.#plan = plan;
    this.holds = holds;
    this.#exposed = new Map(plan.expose.map((code) => [code.alias, code]));
    this.#prefix = `hornbeam.${plan.cluster}.`;
  }

  get maxPayload(): number {
    return this.#nats.info?.max_payload ?? 1024;
  }

  get isOnline(): boolean {
    return this.#isOnline;
  }

  start(): void {
    for (const subject of ["all", `to.${this.id}`]) {
      this.#nats.subscribe(this.#prefix + subject, {
        // The connection's status tells of errors too.
        callback: (error, message) => void (error || this.#receive(message.data)),
      });
    }
    this.beat();
    this.#publishMembers();
  }

  beat(): void {
    const report = ownReport();
    publishReport(this.id, report);
    if (!this.#isOnline) return;
    this.#publishOn(
      "all",
      writePacket({ kind: Kind.Beacon, epoch: 0, offset: 0, ack: 0, sender: this.id }, NO_BODY),
    );
    for (const peer of this.#peers.values()) peer.beat(report);
  }

  /** Tells the others now what the next beat would. */
  report(): void {
    const report = ownReport();
    for (const peer of this.#up()) peer.report(report);
  }

  /** Whatever was on its way when NATS went may be lost, so every connection ends at once. */
  setOnline(isOnline: boolean): void {
    this.#isOnline = isOnline;
    if (isOnline) this.beat();
    else for (const peer of this.#peers.values()) this.lose(peer, "disconnected");
  }

  isUp(id: string): boolean {
    return this.#peers.get(id)?.state === "up";
  }

  /** Undefined unless the pid's node is up. */
  ledgerFor(target: Pid): Ledger | undefined {
    if (target !== this.#recent.target || this.#recent.peer?.state !== "up")
      this.#recent = { target, peer: this.#peers.get(nodeIdOf(target)) };
    return this.#recent.peer?.state === "up" ? this.#recent.peer.ledger : undefined;
  }

  handleThreadDown(thread: number, reasonFor: (pid: Pid) => unknown): void {
    // First, so that a supervisor which hears of the loss restarts its child on the new thread.
    this.report();
    for (const peer of this.#up()) peer.ledger.handleThreadDown(thread, reasonFor);
  }

  stopHosted(): Pid[] {
    return this.#up().flatMap((peer) => peer.ledger.stopHosted());
  }

  async drain(): Promise<void> {
    await Promise.all(this.#up().map((peer) => peer.drain()));
  }

  close(): void {
    for (const peer of this.#peers.values()) {
      peer.sayBye();
      this.lose(peer, "left");
    }
    this.#isOnline = false;
    publishNodes([]);
  }

  profile(): Profile {
    const { node: name, silenceTimeout } = this.#plan;
    return { name, exposed: [...this.#exposed.keys()], silenceTimeout, ...ownReport() };
  }

  definitionOf(alias: string): object {
    return this.#exposed.get(alias) ?? unexposedDefinition(alias);
  }

  publish(to: string, packet: Buffer): void {
    this.#publishOn(`to.${to}`, packet);
  }

  cameUp({ id, profile }: Peer): void {
    publishReport(id, profile);
    this.#publishMembers();
    if (nodeUp.observed) nodeUp.emit({ node: profile?.name });
    this.onUp?.();
  }

  lose(peer: Peer, why: Parting, problem?: string): void {
    const { id, epoch, state, profile } = peer;
    this.#peers.delete(id);
    if (state === "up") {
      // The roster first, so that whoever is told of the loss places nothing more there.
      this.#publishMembers();
      publishReport(id, undefined);
      const node = profile?.name;
      if (why !== "left")
        log(
          "warn",
          { node },
          `Node ${describe(node)} is down: ${EXPLANATIONS[why]}${problem ? ` (${problem})` : ""}`,
        );
      if (nodeDown.observed) nodeDown.emit({ node, reason: why });
    } else if (problem !== undefined) this.complain(problem);
    peer.close();
    // The other node is still there, and learns of the end from the next epoch. If it is the greeting that is
    // at fault, the next waits for a beat, lest the two go round at full speed.
    if (why === "gap" || problem !== undefined) {
      const next = this.#open(id, epoch + 1);
      if (why === "gap" || state === "up") next.greet();
    }
  }

  /** Logs why a message was dropped, unless that has been said lately. */
  complain(problem: string): void {
    if (clock() - this.#complainedAt > COMPLAIN_EVERY_MS) this.#complaints.clear();
    if (this.#complaints.has(problem) || this.#complaints.size === MOST_COMPLAINTS) return;
    if (this.#complaints.size === 0) this.#complainedAt = clock();
    this.#complaints.add(problem);
    log(
      "warn",
      { cluster: this.#plan.cluster },
      `A message of cluster ${describe(this.#plan.cluster)} was dropped: ${problem}`,
    );
  }

  #receive(data: Uint8Array): void {
    if (!this.#isOnline) return;
    const packet = readPacket(data);
    if (typeof packet === "string") {
      this.complain(packet);
      return;
    }
    const { kind, sender, epoch } = packet;
    if (sender === this.id) return;
    const peer = this.#peers.get(sender);
    if (kind === Kind.Beacon) {
      if (peer === undefined) this.#open(sender, 1).greet();
    } else if (epoch === peer?.epoch) peer.receive(packet, clock());
    else if (epoch > (peer?.epoch ?? 0)) {
      if (peer !== undefined) this.lose(peer, kind === Kind.Bye ? "left" : "reset");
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
    const memberFor = (id: string, { name, exposed }: Profile) => ({ id, name, exposed });
    const others = this.#up().map(({ id, profile }) => memberFor(id, profile as Profile));
    publishNodes([memberFor(this.id, this.profile()), ...others]);
  }

  #publishOn(subject: string, packet: Buffer): void {
    try {
      if (this.#isOnline) this.#nats.publish(this.#prefix + subject, packet);
    } catch (error) {
      // The other node will find the gap.
      this.complain(describe(error));
    }
  }
}
