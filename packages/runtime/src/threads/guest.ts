/** A thread that the host started: a scheduler, or the common part of a dedicated thread. */

import { MessageChannel, type MessagePort, receiveMessageOnPort, threadId } from "node:worker_threads";
import { clock } from "../base/clock.ts";
import { Queue } from "../base/queue.ts";
import { isServingStreams } from "../codec/transfer.ts";
import { describeProcess } from "../inspect/process-info.ts";
import { answerHere } from "../inspect/query.ts";
import { loadModule, preloadModules } from "../loader/loader.ts";
import { setSharedObject } from "../memory/shared-objects.ts";
import { add, Field, HOST, isFenced, markTurn, write } from "../memory/thread-table.ts";
import type { ExitReason, OverdueExit } from "../process/hooks.ts";
import type { Process } from "../process/process.ts";
import { processes } from "../process/table.ts";
import { announceEnds } from "../process/thread-loss.ts";
import { isAwaitingAnswers } from "../process/watch.ts";
import { inRootContext } from "../scheduler/context.ts";
import { hasPendingTimeouts } from "../timers/timeout.ts";
import { holdOpen, startGuestKeepAlive, wake } from "../transport/keep-alive.ts";
import { addPort } from "../transport/peers.ts";
import { catchUp, drain, startPump } from "../transport/pump.ts";
import { flagPorts } from "../transport/wake-up.ts";
import { exitAfterAddons, watchForAddons } from "./addons.ts";
import { attach, endAllProcesses } from "./attachment.ts";
import { connectControl } from "./control-port.ts";
import { dispatch } from "./dispatch.ts";
import { runExitHooks, watchExitHooks } from "./exit-hooks.ts";
import { redirectOutput } from "./guest-output.ts";
import { leftoverHandles } from "./leftover-handles.ts";
import { handleThreadDown, unpackReasons } from "./loss.ts";
import { installProbe } from "./probe.ts";
import type { Boot, GuestControl, NoticeToGuest, NoticeToHost } from "./protocol.ts";
import type { HostControl, Role } from "./role.ts";

export class Guest implements Role {
  readonly control: HostControl;
  protected readonly boot: Boot;
  /** The ports that the host has handed over for sending. */
  readonly #introductions = new Map<number, MessagePort>();
  readonly #news = new Queue<Extract<NoticeToGuest, { kind: "loss" | "killed" }>>();

  constructor(boot: Boot) {
    this.boot = boot;
    const host = connectControl<HostControl>(boot.control, services);
    this.control = {
      stats: () => holdOpen(host.stats()),
      processInfo: (pid) => holdOpen<Awaited<ReturnType<HostControl["processInfo"]>>>(host.processInfo(pid)),
      queryThreads: (query) => holdOpen(host.queryThreads(query)),
      share: (pid, value) => holdOpen(host.share(pid, value)),
      shutdown: () => holdOpen(host.shutdown()),
    };
  }

  start(): void {
    const { node, id, closedPeers } = this.boot;
    attach(node, id, this, closedPeers);
    for (const [pid, value] of this.boot.sharedObjects) setSharedObject(pid, value);
    startGuestKeepAlive();
    watchExitHooks();
    redirectOutput(this.boot.output, (output) => this.tellHost({ kind: "output", output }));
    installProbe();
    watchForAddons(this.boot.addonWords);
    flagPorts(id);
    startPump(dispatch, () => this.#readPorts());
    preloadModules(this.boot.modules);
    if (isFenced(id)) return;
    // The boot must not count against the time for its first import.
    markTurn(id, clock());
    write(id, Field.WorkerId, threadId);
    write(id, Field.Booted, 1);
    add(id, Field.Loading, -1);
  }

  connect(thread: number): MessagePort {
    this.readNotices();
    const introduced = this.#introductions.get(thread);
    if (introduced !== undefined) return introduced;
    // Frames wait in the ring, and the ring in this port, until the host has started the thread.
    const { port1, port2 } = new MessageChannel();
    addPort(thread, port1);
    this.tellHost({ kind: "connect", thread, port: port2 });
    return port1;
  }

  terminateThread(thread: number, exitReasons: ExitReason[]): void {
    this.tellHost({ kind: "terminate", thread, exitReasons });
  }

  reportOverdue(thread: number, overdue: OverdueExit[]): void {
    this.tellHost({ kind: "overdue", thread, overdue });
  }

  acceptsTasks(_from: number): boolean {
    return true;
  }

  processArrived(_process: Process): void {}

  processBegan(_process: Process): void {}

  processOutlivedFirstStep(_process: Process): void {}

  processEnded(_process: Process): void {}

  /** Has the host end this thread, which has no work left and takes no more. */
  protected async retire(isRecycled: boolean): Promise<void> {
    await runExitHooks();
    this.tellHost({ kind: "retired", isRecycled });
  }

  protected tellHost(notice: NoticeToHost): void {
    this.boot.noticePort.postMessage(notice, notice.kind === "connect" ? [notice.port] : []);
    flagPorts(HOST);
    wake(HOST);
  }

  /** Losses are only noted here: acting on one runs watchers, which must not happen inside a `send`. */
  readNotices(): void {
    const { noticePort } = this.boot;
    for (let entry = receiveMessageOnPort(noticePort); entry; entry = receiveMessageOnPort(noticePort)) {
      const notice: NoticeToGuest = entry.message;
      if (notice.kind === "loss" || notice.kind === "killed") this.#news.push(notice);
      else if (notice.kind === "exit") inRootContext(() => setImmediate(runExitHooks, notice.code));
      else if (notice.kind === "shared") setSharedObject(notice.pid, notice.value);
      else {
        addPort(notice.thread, notice.port);
        if (notice.twoWay) this.#introductions.set(notice.thread, notice.port);
      }
    }
  }

  #readPorts(): void {
    this.readNotices();
    for (let notice = this.#news.shift(); notice; notice = this.#news.shift()) {
      if (notice.kind === "killed") announceEnds(unpackReasons(notice.exitReasons));
      else {
        handleThreadDown(notice.loss);
        this.#introductions.delete(notice.loss.thread);
      }
    }
  }
}

const services: GuestControl = {
  load: loadModule,
  exitAfterAddons,
  leftoverHandles,
  async heapUsed() {
    await catchUp();
    return process.getBuiltinModule("node:v8").getHeapStatistics().used_heap_size;
  },
  async processInfo(pid) {
    await catchUp();
    return describeProcess(pid);
  },
  async answer(query) {
    await catchUp();
    return answerHere(query);
  },
  async stop() {
    drain();
    endAllProcesses();
    // One turn lets `finally` blocks run.
    await new Promise(setImmediate);
    await runExitHooks();
  },
};

/** Whether nothing would be lost with this thread. Timers and task handles live on the thread that made them. */
export function isUnused(): boolean {
  return processes.size === 0 && !isAwaitingAnswers() && !hasPendingTimeouts() && !isServingStreams();
}
