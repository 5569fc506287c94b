/**
 * Tracks the waits, links and names that depend on one connection. Every frame that crosses is noted here, so that
 * when the connection ends, each wait can be settled and each link signalled.
 *
 * A link may stay listed after it has gone, because a signal over a link that no longer exists is ignored. A link
 * that exists must never be missing.
 */

import {
  creatorOf,
  Ending,
  type ExitDetail,
  FOREIGN_CREATORS,
  MARKER,
  type NodeSpawnDetail,
  Op,
  post,
  type RequestDetail,
  releaseName,
  Signal,
  signalExit,
} from "../../../runtime/src/cluster-api.ts";
import type { Pid } from "../../../runtime/src/index.ts";
import { failure, here, homeOf } from "../../../runtime/src/internal.ts";
import type { Features } from "../wire/features.ts";
import { assertWellFormed, type Send } from "../wire/frame.ts";
import { spawnToWire } from "../wire/spawn.ts";

const { ViaLink, Quiet, Disconnected } = Signal;

interface Wait {
  target: Pid;
  /** Set for the result watcher of a spawn. It may also hear when the code begins, or of the values that it makes. */
  start?: { reportsBegin: boolean; iterates: boolean };
  /** Set for the gateway's own requests, whose answers go to this callback rather than to another thread. */
  settle?: (how: Ending, value: unknown) => void;
}

export class ConnectionTracker {
  /** What the other node understands. */
  features: Features = new Set();
  readonly #send: Send;
  /** By thread of this node, and watcher's id. */
  readonly #waits = new Map<number, Map<number, Wait>>();
  /** From each local pid to the pids on the other node that it is linked to. */
  readonly #links = new Map<Pid, Set<Pid>>();
  /** How many unlinks are yet to be confirmed, keyed by the local pid and the remote pid. */
  readonly #unlinks = new Map<string, number>();
  /** The names on this node of processes that were started on the other node. */
  readonly #names = new Map<Pid, string>();
  #lastRequestId = 0;

  constructor(send: Send) {
    this.#send = send;
  }

  /** Notes and sends a frame from one of this node's threads. */
  forward(thread: number, op: number, target: Pid, id: number, detail: unknown, payload: unknown): void {
    if (op === Op.SpawnOnNode && (detail as NodeSpawnDetail)[1]?.iterates && !this.features.has("iterate")) {
      this.#refuseIteration(thread, target, id, detail as NodeSpawnDetail);
      return;
    }
    if (op === Op.Internal && !this.features.has("iterate")) return;
    if (op === Op.Unwatch) this.#waits.get(thread)?.delete(id);
    else if (op === Op.SpawnOnNode) this.#noteStart(thread, target, id, detail as NodeSpawnDetail);
    else if (id !== 0) this.#expect(thread, id, { target });
    else if (op === Op.Link) this.link(detail as Pid, target);
    else if (op === Op.Exit) {
      const { from, bits } = detail as ExitDetail;
      if ((bits & ViaLink) !== 0) this.unlink(from as Pid, target);
    } else if (op === Op.Unlink) {
      this.unlink(detail as Pid, target);
      this.#unlinks.set(`${detail} ${target}`, (this.#unlinks.get(`${detail} ${target}`) ?? 0) + 1);
    }
    this.#send(op, target, thread, id, this.#toWire(op, detail), payload);
    // The name is registered on this node, so watch the process and free the name when the watch settles.
    if (op === Op.SpawnOnNode && this.#names.has(target))
      this.ask(Op.Watch, target, undefined, () => this.ended(target));
  }

  #refuseIteration(thread: number, target: Pid, id: number, [, options]: NodeSpawnDetail): void {
    const error = failure("invalid_option", "The other node is too old for Task.iterate; upgrade it");
    if (options?.link !== undefined) signalExit(options.link, target, error, ViaLink | Quiet);
    post(thread, Op.Settle, "", id, Ending.Threw, error);
  }

  #toWire(op: number, detail: unknown): unknown {
    if (op === Op.SpawnOnNode) return spawnToWire(detail as NodeSpawnDetail, this.features);
    if (op !== Op.Request || typeof detail !== "object" || this.features.has("contexts")) return detail;
    const { name, trace } = detail as Extract<RequestDetail, object>;
    return { name, trace };
  }

  /** Sends a request on behalf of the gateway itself. */
  ask(op: number, target: Pid, payload: unknown, settle: Wait["settle"]): void {
    this.#lastRequestId = (this.#lastRequestId % 2 ** 30) + 1;
    this.#expect(here.id, this.#lastRequestId, { target, settle });
    this.#send(op, target, here.id, this.#lastRequestId, undefined, payload);
  }

  settle(thread: number, id: number, how: Ending, value: unknown): void {
    const wait = this.#waits.get(thread)?.get(id);
    if (wait === undefined) return;
    const isAcknowledgement = how === Ending.Returned && value === undefined;
    if (how === Ending.Exited || (wait.start !== undefined && !isAcknowledgement)) this.ended(wait.target);
    // If this throws, the wait must still be here when the connection ends.
    if (wait.settle === undefined) post(thread, Op.Settle, "", id, how, value);
    else wait.settle(how, value);
    this.#waits.get(thread)?.delete(id);
  }

  progress(thread: number, id: number, update: unknown, value: unknown): void {
    const start = this.#waits.get(thread)?.get(id)?.start;
    if (start?.iterates) {
      assertWellFormed(update === Ending.Returned || update === Ending.Threw || update === MARKER, "value");
      post(thread, Op.Progress, "", id, update, value);
    } else if (start?.reportsBegin) post(thread, Op.Progress, "", id, Ending.Returned);
  }

  /**
   * Frees the name of a remote process. Call it before passing on the exit, so that whoever hears finds the name
   * free.
   */
  ended(pid: Pid): void {
    const name = this.#names.get(pid);
    if (name === undefined) return;
    this.#names.delete(pid);
    releaseName(name, pid);
  }

  link(own: Pid, other: Pid): void {
    this.#links.set(own, (this.#links.get(own) ?? new Set<Pid>()).add(other));
  }

  unlink(own: Pid, other: Pid): void {
    const others = this.#links.get(own);
    if (others?.delete(other) && others.size === 0) this.#links.delete(own);
  }

  confirmUnlink(own: Pid, other: Pid): void {
    const key = `${own} ${other}`;
    const outstanding = this.#unlinks.get(key);
    if (outstanding === undefined) return;
    if (outstanding === 1) this.#unlinks.delete(key);
    else this.#unlinks.set(key, outstanding - 1);
    post(homeOf(own), Op.Unlinked, own, 0, other);
  }

  /** Cancels the watches of a lost thread of this node, and sends the exit signals that its processes could not. */
  handleThreadDown(thread: number, reasonFor: (pid: Pid) => unknown): void {
    for (const [id, { target }] of this.#waits.get(thread) ?? []) this.#send(Op.Unwatch, target, thread, id);
    this.#waits.delete(thread);
    for (const [from, others] of this.#links) {
      if (homeOf(from) !== thread) continue;
      this.#links.delete(from);
      for (const other of others)
        this.#send(Op.Exit, other, 0, 0, { from, bits: ViaLink | Quiet }, reasonFor(from));
    }
  }

  /** Sends "shutdown" over the links of processes that another node started here, and gives their pids. */
  stopHosted(): Pid[] {
    const hosted = [...this.#links.keys()].filter((own) => creatorOf(own) >= FOREIGN_CREATORS);
    for (const own of hosted) {
      for (const other of this.#links.get(own) ?? []) signalExit(own, other, "shutdown", ViaLink | Quiet);
      this.#links.delete(own);
    }
    return hosted;
  }

  /** Tells everyone "noconnection": names go first, then links, then waits, as at a process's end. */
  close(): void {
    for (const pid of this.#names.keys()) this.ended(pid);
    for (const key of this.#unlinks.keys()) {
      const [own, other] = key.split(" ") as Pid[];
      while (this.#unlinks.has(key)) this.confirmUnlink(own, other);
    }
    for (const [own, others] of this.#links)
      for (const other of others) signalExit(own, other, "noconnection", ViaLink | Quiet | Disconnected);
    this.#links.clear();
    for (const [thread, waits] of this.#waits)
      for (const id of waits.keys()) this.settle(thread, id, Ending.Exited, "noconnection");
    this.#waits.clear();
  }

  #noteStart(
    thread: number,
    target: Pid,
    resultWatcherId: number,
    [, options = {}, monitorId]: NodeSpawnDetail,
  ): void {
    const { name, link, reportsBegin = false } = options;
    if (name !== undefined) this.#names.set(target, name);
    if (link !== undefined) this.link(link, target);
    if (monitorId !== 0) this.#expect(thread, monitorId, { target });
    const start = { reportsBegin, iterates: options.iterates !== undefined };
    if (resultWatcherId !== 0) this.#expect(thread, resultWatcherId, { target, start });
  }

  #expect(thread: number, id: number, wait: Wait): void {
    const waits = this.#waits.get(thread);
    if (waits === undefined) this.#waits.set(thread, new Map([[id, wait]]));
    else waits.set(id, wait);
  }
}
