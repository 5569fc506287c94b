/** Handles the frames from one other node: carries them out, and watches local processes on behalf of its watchers. */

import {
  Ending,
  type ExitDetail,
  expectAnswer,
  hasExisted,
  isReachable,
  isSharedThread,
  type NodeSpawnDetail,
  Op,
  post,
  reportEnd,
  Signal,
  signalExit,
  startRequested,
  type Update,
  unwatch,
  Watcher,
  watch,
} from "../../../runtime/src/cluster-api.ts";
import { type Pid, processInfo } from "../../../runtime/src/index.ts";
import { failure, homeOf, resumeStart, terminate } from "../../../runtime/src/internal.ts";
import { assertWellFormed, NodeOp, type Send } from "../wire/frame.ts";
import type { ConnectionTracker } from "./tracker.ts";
import { validateExit, validateOwnPid, validateRequest, validateSender, validateSpawn } from "./validate.ts";

const { ViaLink } = Signal;

/** Those that name a process of this node. */
const KNOWN_OPS: ReadonlySet<number> = new Set([
  Op.Message,
  Op.Request,
  Op.SpawnOnNode,
  Op.Watch,
  Op.Unwatch,
  Op.Exit,
  Op.Link,
  Op.Unlink,
  Op.Unlinked,
  Op.Begin,
  Op.Internal,
  NodeOp.Holds,
  NodeOp.Describe,
]);

/** Stands in for a watcher on the other node. */
class ProxyWatcher extends Watcher {
  /** What to do if the other node's watcher is cancelled, or its connection ends, before this one is settled. */
  cancel: (() => void) | undefined;
  /**
   * The process's label. Set only on a result watcher, which must report a crash that the other node cannot be
   * told of.
   */
  label: string | undefined;
  readonly #inbound: InboundHandler;
  readonly #thread: number;
  readonly #remoteId: number;

  constructor(inbound: InboundHandler, thread: number, remoteId: number) {
    super();
    this.#inbound = inbound;
    this.#thread = thread;
    this.#remoteId = remoteId;
  }

  get key(): string {
    return `${this.#thread} ${this.#remoteId}`;
  }

  settle(how: Ending, value: unknown): void {
    if (this.cancel !== undefined) this.#inbound.proxies.delete(this.key);
    if (this.#inbound.isClosed && how === Ending.Threw && this.label !== undefined)
      reportEnd({ pid: this.target, label: this.label, reason: value });
    this.#inbound.send(Op.Settle, "", this.#thread, this.#remoteId, how, value);
  }

  override progress(update: Update, value: unknown): void {
    this.#inbound.send(Op.Progress, "", this.#thread, this.#remoteId, update, value);
  }
}

export class InboundHandler {
  readonly send: Send;
  isClosed = false;
  /** The proxies that can be cancelled. The others wait for a reply or a result, which always comes. */
  readonly proxies: Map<string, ProxyWatcher> = new Map();
  readonly #node: string;
  readonly #tracker: ConnectionTracker;
  readonly #holds: (name: string, pid: Pid) => boolean;
  /** Caches the last target. Consecutive frames often have the same one, so this saves validating it each time. */
  #recent = { target: "", home: -1 };

  constructor(
    node: string,
    send: Send,
    tracker: ConnectionTracker,
    holds: (name: string, pid: Pid) => boolean,
  ) {
    this.#node = node;
    this.send = send;
    this.#tracker = tracker;
    this.#holds = holds;
  }

  /** Throws for a frame that is malformed. */
  handle(op: number, target: Pid, thread: number, id: number, detail: unknown, payload: unknown): void {
    if (op === Op.Settle) {
      assertWellFormed(
        detail === Ending.Returned || detail === Ending.Threw || detail === Ending.Exited,
        "answer",
      );
      this.#tracker.settle(thread, id, detail, payload);
      return;
    }
    if (op === Op.Progress) {
      this.#tracker.progress(thread, id, detail, payload);
      return;
    }
    const proxy = id === 0 ? undefined : new ProxyWatcher(this, thread, id);
    if (!KNOWN_OPS.has(op)) {
      // It comes from a later version, and whoever waits for its answer must not wait for ever.
      proxy?.settle(
        Ending.Threw,
        failure("invalid_option", `The other node is too old for request ${op}; upgrade it`),
      );
      return;
    }
    const home = this.#homeOf(target);
    const exists = isReachable(home);
    switch (op) {
      case Op.Message:
        if (exists) post(home, op, target, 0, undefined, payload);
        break;
      case Op.Internal:
        assertWellFormed(typeof payload === "number", "demand");
        if (exists) post(home, op, target, 0, undefined, payload);
        break;
      case Op.Request: {
        const request = validateRequest(detail);
        if (exists) post(home, op, target, proxy ? expectAnswer(proxy, target) : 0, request, payload);
        else proxy?.settle(Ending.Exited, "noproc");
        break;
      }
      case Op.SpawnOnNode:
        assertWellFormed(isSharedThread(home), "start");
        this.#start(target, thread, validateSpawn(target, detail, this.#node), payload, proxy);
        break;
      case Op.Watch:
        assertWellFormed(proxy !== undefined, "watch");
        this.#keepProxy(proxy, () => unwatch(proxy));
        watch(target, proxy);
        break;
      case Op.Unwatch:
        this.#cancelProxy(`${thread} ${id}`);
        break;
      case Op.Exit:
        this.#signal(target, validateExit(detail, this.#node), payload);
        break;
      case Op.Link:
        if (this.#link(target, validateSender(detail, this.#node))) post(home, op, target, 0, detail);
        break;
      case Op.Unlink:
        this.#tracker.unlink(target, validateSender(detail, this.#node));
        if (exists) post(home, op, target, 0, detail);
        else this.send(Op.Unlinked, detail as Pid, 0, 0, target);
        break;
      case Op.Unlinked:
        this.#tracker.confirmUnlink(target, validateSender(detail, this.#node));
        break;
      case Op.Begin:
        if (exists) resumeStart(target);
        break;
      case NodeOp.Holds:
        assertWellFormed(typeof payload === "string", "name");
        proxy?.settle(Ending.Returned, this.#holds(payload, target));
        break;
      case NodeOp.Describe:
        processInfo(target).then(
          (info) => proxy?.settle(Ending.Returned, info),
          (error) => proxy?.settle(Ending.Threw, error),
        );
        break;
    }
  }

  /** The other node's watchers are gone. */
  close(): void {
    this.isClosed = true;
    for (const key of this.proxies.keys()) this.#cancelProxy(key);
  }

  #homeOf(target: string): number {
    if (target !== this.#recent.target || target === "") {
      const home = homeOf(validateOwnPid(target));
      assertWellFormed(hasExisted(home), "target");
      this.#recent = { target, home };
    }
    return this.#recent.home;
  }

  #start(
    pid: Pid,
    thread: number,
    [code, options = {}, monitorId]: NodeSpawnDetail,
    arg: unknown,
    resultWatcher: ProxyWatcher | undefined,
  ): void {
    const { link, suspended, endsWithCaller } = options;
    const watcher = monitorId === 0 ? undefined : new ProxyWatcher(this, thread, monitorId);
    if (!isReachable(homeOf(pid))) {
      if (link !== undefined) this.#link(pid, link);
      for (const proxy of [watcher, resultWatcher]) proxy?.settle(Ending.Exited, "scheduler_down");
      return;
    }
    if (resultWatcher !== undefined) resultWatcher.label = code.name;
    startRequested(pid, code, arg, options, resultWatcher, watcher);
    if (link !== undefined) this.#tracker.link(pid, link);
    if (watcher !== undefined) this.#keepProxy(watcher, () => unwatch(watcher));
    // If the connection ends, so does a process that ends with its caller. A suspended one does too, because the Begin
    // frame that would resume it may have been lost.
    if (resultWatcher !== undefined && (endsWithCaller || suspended))
      this.#keepProxy(resultWatcher, () => terminate(pid, "noconnection"));
  }

  /** Records a link. If the thread of `own` is gone, sends `other` the exit signal "noproc" and returns false. */
  #link(own: Pid, other: Pid): boolean {
    const exists = isReachable(homeOf(own));
    if (exists) this.#tracker.link(own, other);
    else this.send(Op.Exit, other, 0, 0, { from: own, bits: ViaLink }, "noproc");
    return exists;
  }

  #signal(target: Pid, { from, bits }: ExitDetail, reason: unknown): void {
    if ((bits & ViaLink) !== 0) this.#tracker.ended(from as Pid);
    if (isReachable(homeOf(target))) signalExit(target, from, reason, bits);
    // Unlink last: if `signalExit` throws, the connection ends, and the link must still be listed to get
    // "noconnection".
    if ((bits & ViaLink) !== 0) this.#tracker.unlink(target, from as Pid);
  }

  #keepProxy(proxy: ProxyWatcher, cancel: () => void): void {
    proxy.cancel = cancel;
    this.proxies.set(proxy.key, proxy);
  }

  #cancelProxy(key: string): void {
    this.proxies.get(key)?.cancel?.();
    this.proxies.delete(key);
  }
}
