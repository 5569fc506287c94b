/**
 * One connection to another node: an ordered stream each way, made of NATS messages that may be dropped.
 *
 * 1. Each stream opens with a Hello. The peer is up once its Hello has come and ours has been acknowledged, so
 *    stale packets alone cannot bring it up.
 * 2. Every packet says where in the stream it lies, heartbeats included, so any loss shows within a heartbeat.
 * 3. Nothing is ever resent. Whatever goes wrong ends the connection, and the next has a higher epoch.
 */

import { type Load, publishReport, type Report } from "../../../runtime/src/cluster-api.ts";
import type { Pid } from "../../../runtime/src/index.ts";
import { clock, describe, Timeout } from "../../../runtime/src/internal.ts";
import { InboundHandler } from "../relay/inbound.ts";
import { ConnectionTracker } from "../relay/tracker.ts";
import { FEATURES, featuresIn } from "../wire/features.ts";
import { assertWellFormed, loads, type NodeInfo, NodeOp, nodeInfoRule, type Send } from "../wire/frame.ts";
import { FrameReader } from "../wire/frame-reader.ts";
import { FrameWriter, WINDOW_BYTES } from "../wire/frame-writer.ts";
import { headerBytes, Kind, NO_BODY, type Packet, writePacket } from "../wire/packet.ts";

/** Why a connection ended. */
export type DisconnectReason =
  "left" | "silent" | "gap" | "malformed" | "reset" | "overflow" | "disconnected";

/** What a peer needs of this node. */
export interface LocalNode {
  readonly id: string;
  readonly maxPayload: number;
  readonly maxQueueBytes: number;
  nodeInfo(): NodeInfo;
  definitionOf(alias: string): object;
  holds(name: string, pid: Pid): boolean;
  publish(to: string, packet: Buffer): void;
  cameUp(peer: Peer): void;
  /** Must close the peer. */
  disconnect(peer: Peer, why: DisconnectReason, problem?: string): void;
}

const ACKNOWLEDGE_BYTES = WINDOW_BYTES / 4;
/** Larger packets gain nothing, and hold up heartbeats. */
const MAX_PACKET_BYTES = 128 * 1024;

export class Peer {
  readonly id: string;
  readonly epoch: number;
  readonly tracker: ConnectionTracker;
  nodeInfo: NodeInfo | undefined;
  state: "opening" | "up" | "closed" = "opening";
  readonly #local: LocalNode;
  readonly #inbound: InboundHandler;
  readonly #writer: FrameWriter;
  readonly #reader: FrameReader;
  readonly #silence = new Timeout(() => this.#checkSilence());
  #silenceTimeout: number;
  #heardAt = clock();
  #hasSentHello = false;
  #lastAckSent = 0;
  #owesAck = false;
  #draining: { until: number; resolve: () => void } | undefined;

  constructor(local: LocalNode, id: string, epoch: number) {
    this.#local = local;
    this.id = id;
    this.epoch = epoch;
    const maxBytes = Math.min(MAX_PACKET_BYTES, local.maxPayload) - headerBytes(local.id);
    this.#writer = new FrameWriter((kind, offset, body) => this.#emit(kind, offset, body), maxBytes);
    this.#reader = new FrameReader(this.#handle, (alias) => local.definitionOf(alias));
    this.tracker = new ConnectionTracker(this.#send);
    this.#inbound = new InboundHandler(id, this.#send, this.tracker, (name, pid) => local.holds(name, pid));
    this.#silenceTimeout = local.nodeInfo().silenceTimeout;
    this.#silence.set(this.#silenceTimeout);
  }

  sendHello(): void {
    if (this.#hasSentHello) return;
    this.#hasSentHello = true;
    this.#send(NodeOp.Hello, "", 0, 0, FEATURES, this.#local.nodeInfo());
  }

  heartbeat(own: Report): void {
    this.sendHello();
    if (this.state === "up" && !this.#writer.isBacklogged) this.report(own);
    else this.#sendEmpty(Kind.Last);
  }

  report(own: Report): void {
    this.#send(NodeOp.Report, "", 0, 0, own.isServing, own.loads);
  }

  /** Takes a packet of this epoch. */
  receive(packet: Packet, now: number): void {
    // If this node was frozen for longer than the timeout, the packets that waited in its socket are out of date.
    if (now - this.#heardAt > this.#silenceTimeout) this.#local.disconnect(this, "silent");
    else if (packet.kind === Kind.Bye) this.#local.disconnect(this, "left");
    else if (packet.offset !== this.#reader.received || packet.ack > this.#writer.sent)
      this.#local.disconnect(this, "gap");
    else {
      this.#heardAt = now;
      this.#accept(packet);
    }
  }

  /** Settles once the other node has all that has been sent so far, or the connection has ended. */
  drain(): Promise<void> {
    return new Promise((resolve) => {
      this.#send(NodeOp.AckRequest, "", 0, 0);
      this.#writer.flush();
      this.#draining = { until: this.#writer.flushed, resolve };
      if (this.state === "closed") resolve();
    });
  }

  sendBye(): void {
    this.#writer.flush();
    this.#sendEmpty(Kind.Bye);
  }

  close(): void {
    this.state = "closed";
    this.#silence.cancel();
    this.#inbound.close();
    this.tracker.close();
    this.#draining?.resolve();
  }

  #accept(packet: Packet): void {
    this.sendHello();
    this.#writer.acknowledge(packet.ack);
    if (this.#draining !== undefined && packet.ack >= this.#draining.until) this.#draining.resolve();
    this.#comeUpIfReady();
    try {
      this.#reader.read(packet);
    } catch (error) {
      if (this.state !== "closed") this.#local.disconnect(this, "malformed", describe(error));
      return;
    }
    if (this.#owesAck || this.#reader.received - this.#lastAckSent >= ACKNOWLEDGE_BYTES)
      this.#sendEmpty(Kind.Last);
  }

  readonly #handle: Send = (op, target, thread, id, detail, payload) => {
    if (this.state !== "up") {
      assertWellFormed(
        op === NodeOp.Hello && this.nodeInfo === undefined && nodeInfoRule.test(payload),
        "greeting",
      );
      this.nodeInfo = payload as NodeInfo;
      this.tracker.features = featuresIn(detail);
      this.#silenceTimeout = this.nodeInfo.silenceTimeout;
      this.#silence.set(this.#silenceTimeout);
      this.#owesAck = true;
      this.#comeUpIfReady();
    } else if (op === NodeOp.Report) {
      assertWellFormed(loads.test(payload) && typeof detail === "boolean", "report");
      publishReport(this.id, { loads: payload as Load[], isServing: detail });
    } else if (op === NodeOp.AckRequest) this.#owesAck = true;
    else this.#inbound.handle(op, target as Pid, thread, id, detail, payload);
  };

  #comeUpIfReady(): void {
    if (this.state !== "opening" || this.nodeInfo === undefined || this.#writer.acknowledged === 0) return;
    this.state = "up";
    this.#local.cameUp(this);
  }

  /** A frame that cannot be sent ends the connection: it must not just go missing. */
  readonly #send: Send = (op, target, thread, id, detail, payload) => {
    if (this.state === "closed") return;
    const { maxQueueBytes } = this.#local;
    if (this.#writer.queuedBytes > maxQueueBytes) {
      this.#local.disconnect(this, "overflow", `maxQueueBytes is ${maxQueueBytes}`);
      return;
    }
    try {
      this.#writer.write(op, target, thread, id, detail, payload);
    } catch (error) {
      this.#local.disconnect(this, "reset", describe(error));
    }
  };

  /** Sends a packet with no body. It goes out even when the flow-control window is full. */
  #sendEmpty(kind: number): void {
    this.#writer.flush();
    this.#emit(kind, this.#writer.sent, NO_BODY);
  }

  #emit(kind: number, offset: number, body: Buffer): void {
    if (this.state === "closed") return;
    const ack = this.#reader.received;
    this.#lastAckSent = ack;
    this.#owesAck = false;
    this.#local.publish(
      this.id,
      writePacket({ kind, epoch: this.epoch, offset, ack, sender: this.#local.id }, body),
    );
  }

  #checkSilence(): void {
    const left = this.#heardAt + this.#silenceTimeout - clock();
    if (left > 0) this.#silence.set(left);
    else this.#local.disconnect(this, "silent");
  }
}
