/** One stay in a cluster, from `join` to `leave`. */
import { setImmediate as nextTurn, setTimeout as pause } from "node:timers/promises";
import type { NatsConnection } from "@nats-io/transport-node";
import { drain } from "../../../runtime/src/cluster-api.ts";
import type { Pid } from "../../../runtime/src/index.ts";
import { describe, failure, log, Timeout } from "../../../runtime/src/internal.ts";
import { Lease } from "../names/lease.ts";
import { Names } from "../names/names.ts";
import type { Plan } from "../options.ts";
import { Mesh } from "./mesh.ts";
import { type Connections, closeNats, openNats } from "./nats.ts";

const BEATS_PER_TIMEOUT = 5;
/** A node that died a moment ago still has its lease, so `join` waits no longer than this to meet those listed. */
const MEETING_MS = 2000;
/** With a long timeout, beats are too far apart to catch the end of an election among the servers. */
const RENEWAL_RETRY_MS = 1000;

export class Membership {
  readonly mesh: Mesh;
  readonly names: Names;
  readonly ended: Promise<void>;
  hasEnded = false;
  readonly #nats: Connections;
  /** Those of the two that are reconnecting. */
  readonly #away = new Set<NatsConnection>();
  readonly #plan: Plan;
  readonly #lease: Lease;
  readonly #heart = new Timeout(() => this.#beat());
  readonly #retry = new Timeout(() => this.mesh.isOnline && this.#renew(), false);
  #announceEnd = () => {};
  #hasStarted = false;
  /** The first subject that the server denied to this node while it was joining. */
  #denial: Error | undefined;

  /** Connects and takes the node's name. Follow it with `start`. */
  static async open(plan: Plan): Promise<Membership> {
    const nats = await openNats(plan);
    const membership = new Membership(nats, plan);
    try {
      await membership.#lease.acquire();
      return membership;
    } catch (error) {
      await closeNats(nats);
      throw error;
    }
  }

  private constructor(nats: Connections, plan: Plan) {
    const { wire, store } = nats;
    this.#nats = nats;
    this.#plan = plan;
    this.#lease = new Lease(store, plan, () => this.names.giveUp());
    this.mesh = new Mesh(wire, plan, (name, pid) => this.names.holds(name, pid));
    this.names = new Names(store, this.#lease, this.mesh);
    this.ended = new Promise((resolve) => {
      this.#announceEnd = resolve;
    });
  }

  /** Each node takes its lease before it lists the others', so of two that join at once, one waits for the other. */
  async start(): Promise<void> {
    for (const connection of this.#nats.both) this.#follow(connection);
    this.mesh.start();
    this.#heart.set(this.#plan.silenceTimeout / BEATS_PER_TIMEOUT);
    const others = await this.#lease.others().catch(() => []);
    await this.#checkPermissions();
    await new Promise<void>((resolve) => {
      const patience = new Timeout(resolve).set(Math.min(MEETING_MS, this.#plan.silenceTimeout));
      this.mesh.onUp = () => {
        if (!others.every((id) => this.mesh.isUp(id))) return;
        patience.cancel();
        resolve();
      };
      this.mesh.onUp();
    });
    this.mesh.onUp = undefined;
  }

  /** What is wrong with this node's way to the cluster, if anything. */
  get trouble(): string | undefined {
    if (!this.mesh.isOnline) return "NATS cannot be reached";
    return this.#lease.isBlocked() ? undefined : "JetStream is not answering";
  }

  /** If the node is stopping, so are the processes that others have started and linked here. It gives their pids. */
  async leave(caller: Pid | undefined, isStopping: boolean): Promise<Pid[]> {
    await this.names.retire(caller);
    drain();
    await this.mesh.drain();
    await this.#lease.stopRenewing();
    // In one step with the end, so that their supervisors see one lost node, and not each child's exit.
    const hosted = isStopping ? this.mesh.stopHosted() : [];
    await this.end();
    return hosted;
  }

  /** All that others must hear is published before this returns, as the thread may be ending. */
  async end(): Promise<void> {
    if (this.hasEnded) return;
    this.hasEnded = true;
    this.#heart.cancel();
    this.#retry.cancel();
    const { isOnline } = this.mesh;
    this.mesh.close();
    const released = Promise.all([this.names.releaseAll(), this.#lease.release()]);
    this.#announceEnd();
    if (isOnline) await released;
    await closeNats(this.#nats);
  }

  /** NATS denies a subject without failing the call that used it, and the node would only seem to be alone. */
  async #checkPermissions(): Promise<void> {
    // A server that has stopped answering is for the heartbeat to find.
    const answered = this.#nats.wire.flush().catch(() => {});
    await Promise.race([answered, pause(MEETING_MS, undefined, { ref: false })]);
    await nextTurn();
    this.#hasStarted = true;
    const cause = this.#denial;
    if (cause === undefined) return;
    await this.end();
    const fix = `Let this user publish and subscribe to "hornbeam.${this.#plan.cluster}.>".`;
    throw failure("start_failed", `Cluster.join: NATS denied a subject (${cause.message}). ${fix}`, {
      cause,
    });
  }

  #beat(): void {
    this.#heart.set(this.#plan.silenceTimeout / BEATS_PER_TIMEOUT);
    this.mesh.beat();
    if (this.mesh.isOnline) this.#renew();
  }

  async #renew(): Promise<void> {
    this.#retry.cancel();
    const outcome = await this.#lease.renew();
    if (outcome === "failed" && !this.hasEnded) this.#retry.set(RENEWAL_RETRY_MS);
    else if (outcome === "taken")
      this.#expel(failure("already_started", "another node took its name while it was cut off"));
  }

  async #follow(connection: NatsConnection): Promise<void> {
    for await (const status of connection.status()) {
      if (this.hasEnded) return;
      if (status.type === "disconnect") {
        this.#away.add(connection);
        this.#nats.store.doubt();
      } else if (status.type === "reconnect") this.#away.delete(connection);
      else if (status.type === "error" && status.error.name === "PermissionViolationError") {
        if (this.#hasStarted || connection !== this.#nats.wire) this.mesh.complain(status.error.message);
        else this.#denial ??= status.error;
      }
      const isOnline = this.#away.size === 0;
      if (isOnline === this.mesh.isOnline) continue;
      if (!isOnline) log("warn", { node: this.#plan.node }, "NATS was lost; trying to reconnect");
      this.mesh.setOnline(isOnline);
      if (isOnline) this.#renew();
    }
    this.#expel((await connection.closed()) ?? new Error("the NATS client gave up"));
  }

  #expel(reason: Error): void {
    if (this.hasEnded) return;
    const { node } = this.#plan;
    log("error", { node, reason }, `Node ${describe(node)} has left its cluster: ${reason.message}`);
    this.names.giveUp();
    this.end();
  }
}
