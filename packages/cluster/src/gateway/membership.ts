/** This node's membership of a cluster, from `join` to `leave`. */
import { setImmediate as nextTurn, setTimeout as pause } from "node:timers/promises";
import type { NatsConnection } from "@nats-io/transport-node";
import { drain } from "../../../runtime/src/cluster-api.ts";
import type { Pid } from "../../../runtime/src/index.ts";
import { describe, failure, log, Timeout } from "../../../runtime/src/internal.ts";
import { Lease } from "../names/lease.ts";
import { Names } from "../names/names.ts";
import type { JoinConfig } from "../options.ts";
import { Mesh } from "./mesh.ts";
import { type Connections, closeNats, openNats } from "./nats.ts";

const HEARTBEATS_PER_TIMEOUT = 5;
/**
 * A node that died a moment ago still has its lease, so `join` waits no longer than this to connect to the nodes
 * that have leases.
 */
const DISCOVERY_TIMEOUT_MS = 2000;
/**
 * How soon a failed renewal is retried. With a long `silenceTimeout`, the lease could lapse between the end of a
 * NATS leader election and the next heartbeat.
 */
const RENEWAL_RETRY_MS = 1000;

export class Membership {
  readonly mesh: Mesh;
  readonly names: Names;
  readonly ended: Promise<void>;
  hasEnded = false;
  readonly #nats: Connections;
  /** The NATS connections that are reconnecting. */
  readonly #reconnecting = new Set<NatsConnection>();
  readonly #config: JoinConfig;
  readonly #lease: Lease;
  readonly #heartbeatTimer = new Timeout(() => this.#heartbeat());
  readonly #retry = new Timeout(() => this.mesh.isOnline && this.#renew(), false);
  #resolveEnded = () => {};
  #hasStarted = false;
  /** The first subject that the server denied to this node while it was joining. */
  #denial: Error | undefined;

  /** Connects and takes the node's name. Follow it with `start`. */
  static async open(config: JoinConfig): Promise<Membership> {
    const nats = await openNats(config);
    const membership = new Membership(nats, config);
    try {
      await membership.#lease.acquire();
      return membership;
    } catch (error) {
      await closeNats(nats);
      throw error;
    }
  }

  private constructor(nats: Connections, config: JoinConfig) {
    const { wire, store } = nats;
    this.#nats = nats;
    this.#config = config;
    this.#lease = new Lease(store, config, () => this.names.endHolders());
    this.mesh = new Mesh(wire, config, (name, pid) => this.names.holds(name, pid));
    this.names = new Names(store, this.#lease, this.mesh);
    this.ended = new Promise((resolve) => {
      this.#resolveEnded = resolve;
    });
  }

  /** Each node takes its lease before it lists the others', so of two that join at once, one waits for the other. */
  async start(): Promise<void> {
    for (const connection of this.#nats.both) this.#watchStatus(connection);
    this.mesh.start();
    this.#heartbeatTimer.set(this.#config.silenceTimeout / HEARTBEATS_PER_TIMEOUT);
    const others = await this.#lease.others().catch(() => []);
    await this.#checkPermissions();
    await new Promise<void>((resolve) => {
      const timeout = new Timeout(resolve).set(Math.min(DISCOVERY_TIMEOUT_MS, this.#config.silenceTimeout));
      this.mesh.onUp = () => {
        if (!others.every((id) => this.mesh.isUp(id))) return;
        timeout.cancel();
        resolve();
      };
      this.mesh.onUp();
    });
    this.mesh.onUp = undefined;
  }

  /** Why this node cannot reach the cluster, or undefined if it can. */
  get trouble(): string | undefined {
    if (!this.mesh.isOnline) return "NATS cannot be reached";
    return this.#nats.store.problem ?? (this.#lease.isValid() ? undefined : "JetStream is not answering");
  }

  /** With `isStopping`, this also stops the linked processes that other nodes started here, and returns their pids. */
  async leave(caller: Pid | undefined, isStopping: boolean): Promise<Pid[]> {
    await this.names.prepareToLeave(caller);
    drain();
    await this.mesh.drain();
    await this.#lease.stopRenewing();
    // No await may come between this and `end`, so that their supervisors see one lost node rather than each child's
    // exit.
    const hosted = isStopping ? this.mesh.stopHosted() : [];
    await this.end();
    return hosted;
  }

  /** Publishes everything that other nodes must hear before its first await, because the thread may be ending. */
  async end(): Promise<void> {
    if (this.hasEnded) return;
    this.hasEnded = true;
    this.#heartbeatTimer.cancel();
    this.#retry.cancel();
    const { isOnline } = this.mesh;
    this.mesh.close();
    const released = Promise.all([this.names.releaseAll(), this.#lease.release()]);
    this.#resolveEnded();
    if (isOnline) await released;
    await closeNats(this.#nats);
  }

  /**
   * NATS denies a subject without failing the call that used it. Without this check, such a node would join and
   * find no others.
   */
  async #checkPermissions(): Promise<void> {
    // Do not wait long: if the server has stopped answering, the heartbeat will detect that.
    const answered = this.#nats.wire.flush().catch(() => {});
    await Promise.race([answered, pause(DISCOVERY_TIMEOUT_MS, undefined, { ref: false })]);
    await nextTurn();
    this.#hasStarted = true;
    const cause = this.#denial;
    if (cause === undefined) return;
    await this.end();
    const fix = `Let this user publish and subscribe to "hornbeam.${this.#config.cluster}.>".`;
    throw failure("start_failed", `Cluster.join: NATS denied a subject (${cause.message}). ${fix}`, {
      cause,
    });
  }

  #heartbeat(): void {
    this.#heartbeatTimer.set(this.#config.silenceTimeout / HEARTBEATS_PER_TIMEOUT);
    this.mesh.heartbeat();
    if (this.mesh.isOnline) this.#renew();
  }

  async #renew(): Promise<void> {
    this.#retry.cancel();
    const outcome = await this.#lease.renew();
    if (outcome === "failed" && !this.hasEnded) this.#retry.set(RENEWAL_RETRY_MS);
    else if (outcome === "taken")
      this.#forceLeave(failure("already_started", "another node took its name while it was cut off"));
  }

  async #watchStatus(connection: NatsConnection): Promise<void> {
    for await (const status of connection.status()) {
      if (this.hasEnded) return;
      if (status.type === "disconnect") {
        this.#reconnecting.add(connection);
        this.#nats.store.markUnverified();
      } else if (status.type === "reconnect") this.#reconnecting.delete(connection);
      else if (status.type === "error" && status.error.name === "PermissionViolationError") {
        if (this.#hasStarted || connection !== this.#nats.wire) this.mesh.warnDropped(status.error.message);
        else this.#denial ??= status.error;
      }
      const isOnline = this.#reconnecting.size === 0;
      if (isOnline === this.mesh.isOnline) continue;
      if (!isOnline) log("warn", { node: this.#config.node }, "NATS was lost; trying to reconnect");
      this.mesh.setOnline(isOnline);
      if (isOnline) this.#renew();
    }
    this.#forceLeave((await connection.closed()) ?? new Error("the NATS client gave up"));
  }

  #forceLeave(reason: Error): void {
    if (this.hasEnded) return;
    const { node } = this.#config;
    log("error", { node, reason }, `Node ${describe(node)} has left its cluster: ${reason.message}`);
    this.names.endHolders();
    this.end();
  }
}
