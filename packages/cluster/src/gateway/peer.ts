/**
 * One connection to another node: an ordered stream each way, made of NATS messages that may be dropped.
 *
 * 1. Each stream opens with a Hello. The peer is up once its own has come and ours has been acknowledged, so
 *    stale packets alone cannot bring it up.
 * 2. Every packet says where in the stream it lies, heartbeats included, so any loss shows within a beat.
 * 3. Nothing is ever resent. Whatever goes wrong ends the connection, and the next has a higher epoch.
 */

import { type Load, publishReport, type Report } from "../../../runtime/src/cluster-api.ts";
import type { Pid } from "../../../runtime/src/index.ts";
import { clock, describe, Timeout } from "../../../runtime/src/internal.ts";
import { Agent } from "../relay/agent.ts";
import { Ledger } from "../relay/ledger.ts";
import { demand, follows, loads, NodeOp, type Profile, profile, type Send } from "../wire/frame.ts";
import { Inflow } from "../wire/inflow.ts";
import { Outflow, WINDOW_BYTES } from "../wire/outflow.ts";
import { headerBytes, Kind, NO_BODY, type Packet, writePacket } from "../wire/packet.ts";

/** Why a connection ended. */
export type Parting = "left" | "silent" | "gap" | "malformed" | "reset" | "disconnected";

/** What a peer needs of this node. */
export interface Home {
  readonly id: string;
  readonly maxPayload: number;
  profile(): Profile;
  definitionOf(alias: string): object;
  holds(name: string, pid: Pid): boolean;
  publish(to: string, packet: Buffer): void;
  cameUp(peer: Peer): void;
  /** Must close the peer. */
  lose(peer: Peer, why: Parting, problem?: string): void;
}

const ACKNOWLEDGE_BYTES = WINDOW_BYTES / 4;
/** Larger packets gain nothing, and hold up heartbeats. */
const MOST_PACKET_BYTES = 128 * 1024;

export class Peer {
  readonly id: string;
  readonly epoch: number;
  readonly ledger: Ledger;
  profile: Profile | undefined;
  state: "opening" | "up" | "closed" = "opening";
  readonly #home: Home;
  readonly #agent: Agent;
  readonly #outflow: Outflow;
  readonly #inflow: Inflow;
  readonly #silence = new Timeout(() => this.#checkSilence());
  #silenceTimeout: number;
  #heardAt = clock();
  #hasGreeted = false;
  #toldReceived = 0;
  #owesAck = false;
  #draining: { until: number; resolve: () => void } | undefined;

  constructor(home: Home, id: string, epoch: number) {
    this.#home = home;
    this.id = id;
    this.epoch = epoch;
    const mostBytes = Math.min(MOST_PACKET_BYTES, home.maxPayload) - headerBytes(home.id);
    this.#outflow = new Outflow((kind, offset, body) => this.#emit(kind, offset, body), mostBytes);
    this.#inflow = new Inflow(this.#handle, (alias) => home.definitionOf(alias));
    this.ledger = new Ledger(this.#send);
    this.#agent = new Agent(id, this.#send, this.ledger, (name, pid) => home.holds(name, pid));
    this.#silenceTimeout = home.profile().silenceTimeout;
    this.#silence.set(this.#silenceTimeout);
  }

  greet(): void {
    if (this.#hasGreeted) return;
    this.#hasGreeted = true;
    this.#send(NodeOp.Hello, "", 0, 0, undefined, this.#home.profile());
  }

  beat(own: Report): void {
    this.greet();
    if (this.state === "up" && !this.#outflow.isBacklogged) this.report(own);
    else this.#signal(Kind.Last);
  }

  report(own: Report): void {
    this.#send(NodeOp.Report, "", 0, 0, own.isServing, own.loads);
  }

  /** Takes a packet of this epoch. */
  receive(packet: Packet, now: number): void {
    // After a freeze of this node, what was waiting in the socket is long out of date.
    if (now - this.#heardAt > this.#silenceTimeout) this.#home.lose(this, "silent");
    else if (packet.kind === Kind.Bye) this.#home.lose(this, "left");
    else if (packet.offset !== this.#inflow.received || packet.ack > this.#outflow.sent)
      this.#home.lose(this, "gap");
    else {
      this.#heardAt = now;
      this.#accept(packet);
    }
  }

  /** Settles once the other node has all that has been sent so far, or the connection has ended. */
  drain(): Promise<void> {
    return new Promise((resolve) => {
      this.#send(NodeOp.Prompt, "", 0, 0);
      this.#outflow.flush();
      this.#draining = { until: this.#outflow.flushed, resolve };
      if (this.state === "closed") resolve();
    });
  }

  sayBye(): void {
    this.#outflow.flush();
    this.#signal(Kind.Bye);
  }

  close(): void {
    this.state = "closed";
    this.#silence.cancel();
    this.#agent.close();
    this.ledger.close();
    this.#draining?.resolve();
  }

  #accept(packet: Packet): void {
    this.greet();
    this.#outflow.acknowledge(packet.ack);
    if (this.#draining !== undefined && packet.ack >= this.#draining.until) this.#draining.resolve();
    this.#comeUpIfReady();
    try {
      this.#inflow.read(packet);
    } catch (error) {
      if (this.state !== "closed") this.#home.lose(this, "malformed", describe(error));
      return;
    }
    if (this.#owesAck || this.#inflow.received - this.#toldReceived >= ACKNOWLEDGE_BYTES)
      this.#signal(Kind.Last);
  }

  readonly #handle: Send = (op, target, thread, id, detail, payload) => {
    if (this.state !== "up") {
      demand(op === NodeOp.Hello && this.profile === undefined && follows(payload, profile), "greeting");
      this.profile = payload as Profile;
      this.#silenceTimeout = this.profile.silenceTimeout;
      this.#silence.set(this.#silenceTimeout);
      this.#owesAck = true;
      this.#comeUpIfReady();
    } else if (op === NodeOp.Report) {
      demand(loads.test(payload) && typeof detail === "boolean", "report");
      publishReport(this.id, { loads: payload as Load[], isServing: detail });
    } else if (op === NodeOp.Prompt) this.#owesAck = true;
    else this.#agent.act(op, target as Pid, thread, id, detail, payload);
  };

  #comeUpIfReady(): void {
    if (this.state !== "opening" || this.profile === undefined || this.#outflow.acknowledged === 0) return;
    this.state = "up";
    this.#home.cameUp(this);
  }

  /** A frame that cannot be sent ends the connection: it must not just go missing. */
  readonly #send: Send = (op, target, thread, id, detail, payload) => {
    if (this.state === "closed") return;
    try {
      this.#outflow.write(op, target, thread, id, detail, payload);
    } catch (error) {
      this.#home.lose(this, "reset", describe(error));
    }
  };

  /** A packet with no body, which the window does not hold back. */
  #signal(kind: number): void {
    this.#outflow.flush();
    this.#emit(kind, this.#outflow.sent, NO_BODY);
  }

  #emit(kind: number, offset: number, body: Buffer): void {
    if (this.state === "closed") return;
    const ack = this.#inflow.received;
    this.#toldReceived = ack;
    this.#owesAck = false;
    this.#home.publish(
      this.id,
      writePacket({ kind, epoch: this.epoch, offset, ack, sender: this.#home.id }, body),
    );
  }

  #checkSilence(): void {
    const left = this.#heardAt + this.#silenceTimeout - clock();
    if (left > 0) this.#silence.set(left);
    else this.#home.lose(this, "silent");
  }
}
