/** Acts on this node for one other: carries out its frames, and waits on processes here in place of its watchers. */

import {
  Ending,
  type ExitDetail,
  expectAnswer,
  hasExisted,
  isDedicated,
  isReachable,
  type NodeSpawnDetail,
  Op,
  post,
  reportEnd,
  Signal,
  signalExit,
  startRequested,
  unwatch,
  Watcher,
  watch,
} from "../../../runtime/src/cluster-api.ts";
import { type Pid, processInfo } from "../../../runtime/src/index.ts";
import { homeOf, resumeStart, terminate } from "../../../runtime/src/internal.ts";
import { demand, NodeOp, type Send } from "../wire/frame.ts";
import type { Ledger } from "./ledger.ts";
import { vetExit, vetOwnPid, vetRequest, vetSender, vetSpawn } from "./vetting.ts";

const { ViaLink } = Signal;

/** Stands in for a watcher on the other node. */
class Deputy extends Watcher {
  /** What to do if that watcher goes first. */
  dismiss: (() => void) | undefined;
  /** For an owner, which answers for reporting a crash: the process's label. */
  label: string | undefined;
  readonly #agent: Agent;
  readonly #thread: number;
  readonly #remoteId: number;

  constructor(agent: Agent, thread: number, remoteId: number) {
    super();
    this.#agent = agent;
    this.#thread = thread;
    this.#remoteId = remoteId;
  }

  get key(): string {
    return `${this.#thread} ${this.#remoteId}`;
  }

  settle(how: Ending, value: unknown): void {
    if (this.dismiss !== undefined) this.#agent.deputies.delete(this.key);
    if (this.#agent.isClosed && how === Ending.Threw && this.label !== undefined)
      reportEnd({ pid: this.target, label: this.label, reason: value });
    this.#agent.send(Op.Settle, "", this.#thread, this.#remoteId, how, value);
  }

  override progress(): void {
    this.#agent.send(Op.Progress, "", this.#thread, this.#remoteId);
  }
}

export class Agent {
  readonly send: Send;
  isClosed = false;
  /** Those that can be dismissed. The rest wait for a reply or a result, which will come. */
  readonly deputies: Map<string, Deputy> = new Map();
  readonly #node: string;
  readonly #ledger: Ledger;
  readonly #holds: (name: string, pid: Pid) => boolean;
  /** Frames come in runs for one target, which saves checking it each time. */
  #recent = { target: "", home: -1 };

  constructor(node: string, send: Send, ledger: Ledger, holds: (name: string, pid: Pid) => boolean) {
    this.#node = node;
    this.send = send;
    this.#ledger = ledger;
    this.#holds = holds;
  }

  /** Throws for a frame that is malformed. */
  act(op: number, target: Pid, thread: number, id: number, detail: unknown, payload: unknown): void {
    if (op === Op.Settle) {
      demand(detail === Ending.Returned || detail === Ending.Threw || detail === Ending.Exited, "answer");
      this.#ledger.settle(thread, id, detail, payload);
      return;
    }
    if (op === Op.Progress) {
      this.#ledger.progress(thread, id);
      return;
    }
    const home = this.#homeOf(target);
    const exists = isReachable(home);
    const deputy = id === 0 ? undefined : new Deputy(this, thread, id);
    switch (op) {
      case Op.Message:
        if (exists) post(home, op, target, 0, undefined, payload);
        break;
      case Op.Request: {
        const request = vetRequest(detail);
        if (exists) post(home, op, target, deputy ? expectAnswer(deputy, target) : 0, request, payload);
        else deputy?.settle(Ending.Exited, "noproc");
        break;
      }
      case Op.SpawnOnNode:
        demand(!isDedicated(home), "start");
        this.#start(target, thread, vetSpawn(target, detail, this.#node), payload, deputy);
        break;
      case Op.Watch:
        demand(deputy !== undefined, "watch");
        this.#retain(deputy, () => unwatch(deputy));
        watch(target, deputy);
        break;
      case Op.Unwatch:
        this.#dismiss(`${thread} ${id}`);
        break;
      case Op.Exit:
        this.#signal(target, vetExit(detail, this.#node), payload);
        break;
      case Op.Link:
        if (this.#link(target, vetSender(detail, this.#node))) post(home, op, target, 0, detail);
        break;
      case Op.Unlink:
        this.#ledger.unlink(target, vetSender(detail, this.#node));
        if (exists) post(home, op, target, 0, detail);
        else this.send(Op.Unlinked, detail as Pid, 0, 0, target);
        break;
      case Op.Unlinked:
        this.#ledger.confirmUnlink(target, vetSender(detail, this.#node));
        break;
      case Op.Begin:
        if (exists) resumeStart(target);
        break;
      case NodeOp.Holds:
        demand(typeof payload === "string", "name");
        deputy?.settle(Ending.Returned, this.#holds(payload, target));
        break;
      case NodeOp.Describe:
        processInfo(target).then(
          (info) => deputy?.settle(Ending.Returned, info),
          (error) => deputy?.settle(Ending.Threw, error),
        );
        break;
      default:
        demand(false, "op");
    }
  }

  /** The other node's watchers are gone. */
  close(): void {
    this.isClosed = true;
    for (const key of this.deputies.keys()) this.#dismiss(key);
  }

  #homeOf(target: string): number {
    if (target !== this.#recent.target || target === "") {
      const home = homeOf(vetOwnPid(target));
      demand(hasExisted(home), "target");
      this.#recent = { target, home };
    }
    return this.#recent.home;
  }

  #start(
    pid: Pid,
    thread: number,
    [code, options = {}, monitorId]: NodeSpawnDetail,
    arg: unknown,
    owner: Deputy | undefined,
  ): void {
    const { link, suspended, endsWithCaller } = options;
    const watcher = monitorId === 0 ? undefined : new Deputy(this, thread, monitorId);
    if (!isReachable(homeOf(pid))) {
      if (link !== undefined) this.#link(pid, link);
      for (const deputy of [watcher, owner]) deputy?.settle(Ending.Exited, "scheduler_down");
      return;
    }
    if (owner !== undefined) owner.label = code.name;
    startRequested(pid, code, arg, options, owner, watcher);
    if (link !== undefined) this.#ledger.link(pid, link);
    if (watcher !== undefined) this.#retain(watcher, () => unwatch(watcher));
    // The word that lets a held process begin may be lost with the connection.
    if (owner !== undefined && (endsWithCaller || suspended))
      this.#retain(owner, () => terminate(pid, "noconnection"));
  }

  /** False if the process's thread is gone, which the other is then told. */
  #link(own: Pid, other: Pid): boolean {
    const exists = isReachable(homeOf(own));
    if (exists) this.#ledger.link(own, other);
    else this.send(Op.Exit, other, 0, 0, { from: own, bits: ViaLink }, "noproc");
    return exists;
  }

  #signal(target: Pid, { from, bits }: ExitDetail, reason: unknown): void {
    if ((bits & ViaLink) !== 0) this.#ledger.ended(from as Pid);
    if (isReachable(homeOf(target))) signalExit(target, from, reason, bits);
    // Last, so that a reason which cannot be passed on leaves the link to be told of the lost connection.
    if ((bits & ViaLink) !== 0) this.#ledger.unlink(target, from as Pid);
  }

  #retain(deputy: Deputy, dismiss: () => void): void {
    deputy.dismiss = dismiss;
    this.deputies.set(deputy.key, deputy);
  }

  #dismiss(key: string): void {
    this.deputies.get(key)?.dismiss?.();
    this.deputies.delete(key);
  }
}
