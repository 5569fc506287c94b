/**
 * The thread that started the runtime. It runs processes like any other, and also owns the threads:
 * it starts each on first need, gives it a port to every other, and tells everyone when one is lost.
 * Messages never pass through it.
 */

import { setTimeout } from "node:timers";
import { MessageChannel, type MessagePort, receiveMessageOnPort } from "node:worker_threads";
import { clock } from "../base/clock.ts";
import { settings } from "../base/settings.ts";
import type { Pid } from "../base/types.ts";
import { pack } from "../codec/copy.ts";
import { publishUsage, Usage } from "../definition/profile.ts";
import { describe, failure } from "../errors/hornbeam-error.ts";
import { homeOf } from "../memory/pid.ts";
import { clearProcessCounts } from "../memory/process-counts.ts";
import { setSharedObject, sharedObjects } from "../memory/shared-objects.ts";
import {
  claimerOf,
  endGeneration,
  Field,
  fence,
  HOST,
  here,
  isDedicated,
  isGateway,
  isLive,
  isLoading,
  isSharedThread,
  isTaskThread,
  markTurn,
  placeOf,
  read,
  State,
  slotsInUse,
  threadIn,
  write,
} from "../memory/thread-table.ts";
import type { ExitReason, OverdueExit } from "../process/hooks.ts";
import { SHORT_GRACE_MS } from "../process/kill-deadline.ts";
import { announceEnds } from "../process/thread-loss.ts";
import { registeredNames, releaseName } from "../registry/names.ts";
import { retireGateway } from "../remote/gateway.ts";
import { events } from "../report/events.ts";
import { log } from "../report/log.ts";
import { reportStall, STALL_MS } from "../report/stalls.ts";
import { tracer } from "../report/tracing.ts";
import { inRootContext } from "../scheduler/context.ts";
import { resumed } from "../scheduler/run-queue.ts";
import { startHostKeepAlive, wake } from "../transport/keep-alive.ts";
import { addPort, closedPeers } from "../transport/peers.ts";
import { drain, startPump } from "../transport/pump.ts";
import { flagPorts, notifyThread } from "../transport/wake-up.ts";
import { ADDON_WORDS } from "./addons.ts";
import { detach, endAllProcesses } from "./attachment.ts";
import { connectControl } from "./control-port.ts";
import { dispatch } from "./dispatch.ts";
import { awaitExitHooks } from "./exit-hooks.ts";
import { GuestRecord } from "./guest-record.ts";
import {
  drainOutput,
  finishOutput,
  outputMark,
  outputSetup,
  receiveOutput,
  writeOutput,
} from "./host-output.ts";
import { watchForLeftoverHandles } from "./leftover-handles.ts";
import { handleThreadDown, sweep, sweepAgain, unpackReasons } from "./loss.ts";
import { handleOverdue } from "./overdue-exits.ts";
import type { Boot, Loss, Node, NoticeToGuest, NoticeToHost } from "./protocol.ts";
import { hostQueries } from "./queries.ts";
import type { HostControl, Role } from "./role.ts";
import { Terminations } from "./termination.ts";
import { Watchdog } from "./watchdog.ts";
import { DedicatedPool, startWorker } from "./workers.ts";

/** Even with no `killGrace`, a responsive thread gets this long to run cleanups at shutdown. */
const LEAST_STOP_MS = 1000;

/** The library's own modules that every new thread imports. They outlast `shutdown`. */
export const threadModules: string[] = [];

export class Host implements Role {
  readonly control: HostControl;
  readonly #node: Node;
  readonly #guests = new Map<number, GuestRecord>();
  readonly #dedicated = new DedicatedPool();
  readonly #terminations = new Terminations();
  #pumping = false;
  #stopping: Promise<void> | undefined;

  constructor(node: Node) {
    this.#node = node;
    resumed.onStall = (ms) => ms > STALL_MS && here.id === HOST && reportStall("main", ms, resumed.last);
    this.control = {
      ...hostQueries(this.#guests),
      share: async (pid, value) => this.#share(pid, value),
      shutdown: () => this.#shutdown(),
    };
  }

  connect(thread: number): MessagePort {
    // With nobody at the other end, what waits on this port is settled when the shutdown completes.
    return this.#guest(thread)?.port ?? new MessageChannel().port1;
  }

  terminateThread(thread: number, exitReasons: ExitReason[]): void {
    if (!this.#guests.has(thread)) return;
    if (!isDedicated(thread)) warnOfReplacement(thread, exitReasons);
    // A task that had to be stopped this way computes, though it never got to show that by ending.
    if (isTaskThread(thread) && !isLoading(thread))
      publishUsage(read(thread, Field.Definition), Usage.Computes);
    this.#lose({ thread, reason: "scheduler_down", exitReasons });
  }

  reportOverdue(thread: number, overdue: OverdueExit[]): void {
    const guest = this.#guests.get(thread);
    if (guest !== undefined) handleOverdue(guest, overdue, this);
  }

  announceKilled(thread: number, exitReasons: ExitReason[]): void {
    if (exitReasons.length === 0) return;
    const reasons = unpackReasons(exitReasons);
    // Whoever hears of an end must find its names free, since a supervisor restarts the process at once.
    for (const [name, holder] of registeredNames()) if (reasons.has(holder as Pid)) releaseName(name, holder);
    for (const guest of this.#guests.values()) {
      if (guest.id !== thread) notify(guest, { kind: "killed", exitReasons });
      else for (const exit of exitReasons) guest.killed.set(exit.pid, exit);
    }
    announceEnds(reasons);
  }

  /** Imports a module on the threads that are running. */
  async load(url: string): Promise<void> {
    const load = (guest: GuestRecord) => guest.ask((control) => control.load(url), settings.loadTimeout);
    await Promise.all([...this.#guests.values()].map(load));
  }

  readNotices(): void {}

  acceptsTasks(_from: number): boolean {
    return true;
  }

  processArrived(): void {}

  processBegan(): void {}

  processOutlivedFirstStep(): void {}

  processEnded(): void {}

  /** The record of a thread, which is started if this is its first use. */
  #guest(id: number): GuestRecord | undefined {
    const running = this.#guests.get(id);
    if (running !== undefined || !isLive(id) || this.#stopping) return running;
    return inRootContext(() => this.#start(id));
  }

  #start(id: number): GuestRecord {
    if (!this.#pumping) {
      this.#pumping = true;
      startHostKeepAlive(this.#guests);
      new Watchdog(this.#guests).start();
      watchForLeftoverHandles(this.#guests);
      process.on("exit", this.#onExit);
      startPump(dispatch, () => this.#readAllNotices());
    }
    const [noticePort, control, direct] = [new MessageChannel(), new MessageChannel(), new MessageChannel()];
    const guest = new GuestRecord(id, noticePort.port1, direct.port1);
    write(id, Field.State, State.Awake);
    write(id, Field.Loading, 1);
    markTurn(id, clock());
    addPort(id, direct.port1);
    notify(guest, { kind: "peer", thread: HOST, port: direct.port2, twoWay: true });
    // Guests get ports to each other now, so that they can later connect however busy the host is.
    for (const other of this.#guests.values()) {
      const { port1, port2 } = new MessageChannel();
      notify(guest, { kind: "peer", thread: other.id, port: port1, twoWay: true });
      notify(other, { kind: "peer", thread: id, port: port2, twoWay: true });
    }
    this.#guests.set(id, guest);
    const boot: Boot = {
      node: this.#node,
      id,
      closedPeers: closedPeers().slice(),
      sharedObjects,
      modules: threadModules,
      noticePort: noticePort.port2,
      control: control.port2,
      addonWords: new Int32Array(new SharedArrayBuffer(ADDON_WORDS * 4)),
      output: outputSetup(),
    };
    const onEnd = (error: Error | undefined) => this.#ended(guest, error);
    const askToExit = () => guest.exitAfterAddons();
    try {
      guest.thread = isDedicated(id)
        ? this.#dedicated.lease(boot, onEnd, askToExit)
        : startWorker(boot, onEnd, askToExit);
      // After the start, so that what this loads is loaded while the thread boots.
      guest.control = connectControl(control.port1, this.control);
    } catch (error) {
      // The caller is in the middle of a send, so the failure is handled afterwards, as a lost thread.
      queueMicrotask(() => onEnd(error as Error));
    }
    queueMicrotask(() => events.threadStart.observed && events.threadStart.emit({ scheduler: placeOf(id) }));
    return guest;
  }

  #share(pid: Pid, value: unknown): void {
    // The request may have been on its way when its thread was lost.
    if (value !== undefined && !isLive(homeOf(pid))) return;
    setSharedObject(pid, value);
    for (const guest of this.#guests.values()) notify(guest, { kind: "shared", pid, value });
  }

  #readAllNotices(): void {
    const mark = outputMark();
    for (const guest of this.#guests.values()) this.#readNoticesFrom(guest, mark);
    writeOutput(mark);
  }

  readonly #onExit = (code: number): void => {
    const ask = (thread: number) => notify(this.#guests.get(thread) as GuestRecord, { kind: "exit", code });
    awaitExitHooks([...this.#guests.keys()], ask, () => {
      this.#readAllNotices();
      finishOutput();
    });
  };

  /** Reads all that the guest had sent when `mark` was taken. */
  #readNoticesFrom(guest: GuestRecord, mark: number = outputMark()): void {
    for (
      let entry = receiveMessageOnPort(guest.noticePort);
      entry;
      entry = receiveMessageOnPort(guest.noticePort)
    ) {
      const notice: NoticeToHost = entry.message;
      if (notice.kind === "output") {
        if (!receiveOutput(notice.output, mark)) return;
      } else if (notice.kind === "terminate") this.terminateThread(notice.thread, notice.exitReasons);
      else if (notice.kind === "overdue") this.reportOverdue(notice.thread, notice.overdue);
      else if (notice.kind === "retired")
        this.#lose({ thread: guest.id, reason: "noproc", exitReasons: [] }, notice.isRecycled);
      else if (notice.kind === "leaving") {
        guest.exitReasons = notice.exitReasons;
        // Its last `finally` blocks are running, and one of those may never return.
        setTimeout(() => this.#ended(guest, undefined), SHORT_GRACE_MS).unref();
      } else {
        const target = this.#guest(notice.thread);
        if (target === undefined) notice.port.close();
        else notify(target, { kind: "peer", thread: guest.id, port: notice.port, twoWay: false });
      }
    }
  }

  #ended(guest: GuestRecord, error: Error | undefined): void {
    if (!this.#guests.has(guest.id)) return;
    this.#readNoticesFrom(guest);
    if (!this.#guests.has(guest.id)) return;
    const { id: thread, exitReasons } = guest;
    if (error === undefined && exitReasons === undefined) {
      // Its lease is over and piscina has it back, so it must not be ended.
      guest.thread = undefined;
      this.#lose({ thread, reason: "noproc", exitReasons: [] });
      return;
    }
    if (exitReasons === undefined) {
      log(
        "error",
        { scheduler: placeOf(thread), reason: error },
        `${titleOf(thread)} was lost: ${describe(error)}`,
      );
    }
    const hasBooted = read(thread, Field.Booted) === 1;
    const bootError = hasBooted
      ? undefined
      : pack(failure("load_failed", `A thread could not start: ${describe(error)}`, { cause: error }));
    this.#lose({ thread, reason: "scheduler_down", exitReasons: exitReasons ?? [], bootError });
  }

  #lose(cause: Loss, isRecycled = false): void {
    const { thread } = cause;
    const guest = this.#guests.get(thread);
    if (guest === undefined) return;
    const loss: Loss = isGateway(thread)
      ? { thread, reason: "noconnection", exitReasons: cause.exitReasons }
      : { ...cause, importing: isLoading(thread) ? read(thread, Field.Definition) : undefined };
    this.#guests.delete(thread);
    if (guest.thread !== undefined) this.#terminations.add(guest.thread, () => this.#stopped(loss));
    else queueMicrotask(() => this.#stopped(loss));
    // It may just have asked for a port to another thread. Pass that on first, so that its frames arrive before the
    // notice of its loss.
    this.#readNoticesFrom(guest);
    guest.close();
    // Its last output has been read, and has yet to be written.
    flagPorts(HOST);
    // From here its names and groups are void, which must be so before anyone hears.
    fence(thread);
    clearProcessCounts(thread);
    endGeneration(thread);
    if (isGateway(thread)) retireGateway();
    const told = new Set(this.#guests.values());
    for (const other of told) notify(other, { kind: "loss", loss });
    handleThreadDown(loss);
    // Its last frames can run listeners, and a thread that one of those has started does not know of the loss.
    for (const other of this.#guests.values()) if (!told.has(other)) notify(other, { kind: "loss", loss });
    sweep(loss);
    for (const pid of sharedObjects.keys()) if (homeOf(pid) === thread) this.#share(pid as Pid, undefined);
    if (events.threadStop.observed) {
      events.threadStop.emit({
        scheduler: placeOf(thread),
        reason: cause.reason !== "noproc" ? cause.reason : isRecycled ? "recycled" : "idle",
      });
    }
    // The program may have been waiting on this thread alone.
    notifyThread(HOST);
  }

  /** Called once a lost thread has stopped running. */
  #stopped(loss: Loss): void {
    if (this.#stopping !== undefined) return;
    // It may have claimed an offer after the others had dealt with its loss, so they deal with it again.
    if (loss.reason === "scheduler_down" && !isDedicated(loss.thread)) {
      for (const other of this.#guests.values()) notify(other, { kind: "loss", loss });
      handleThreadDown(loss);
    }
    sweepAgain(loss);
    // Start any dedicated thread that the lost thread claimed and never used. It will find no work, and free its own
    // slot.
    for (let slot = here.firstDedicated; slot < slotsInUse(); slot++)
      if (claimerOf(slot) === loss.thread) this.#guest(threadIn(slot));
  }

  #shutdown(): Promise<void> {
    // Assigned before any cleanup runs, since a cleanup may call `shutdown` too.
    this.#stopping ??= Promise.resolve().then(() => this.#stop());
    return this.#stopping;
  }

  async #stop(): Promise<void> {
    drain();
    endAllProcesses();
    const timeout = Math.max(settings.killGrace, LEAST_STOP_MS);
    await Promise.all(
      [...this.#guests.values()].map((guest) => guest.ask((control) => control.stop(), timeout)),
    );
    drain();
    this.#readAllNotices();
    process.off("exit", this.#onExit);
    for (const guest of this.#guests.values()) {
      if (guest.thread !== undefined) this.#terminations.add(guest.thread);
      guest.close();
    }
    this.#guests.clear();
    detach();
    // `process.exit` may come next, and it would wait for ever on a thread that missed its termination.
    await this.#terminations.settle();
    this.#dedicated.close();
    await drainOutput();
    await tracer
      ?.flush()
      .catch((reason) => log("warn", { reason }, `Spans could not be flushed: ${describe(reason)}`));
  }
}

function titleOf(thread: number): string {
  if (isSharedThread(thread)) return `Scheduler ${placeOf(thread)}`;
  return isDedicated(thread) ? "A dedicated thread" : "A task thread";
}

function warnOfReplacement(thread: number, exitReasons: ExitReason[]): void {
  // Replacing a task thread is the usual way to stop a task, and is only news if other tasks are lost with it.
  if (isTaskThread(thread) && read(thread, Field.WaitingTasks) === 0) return;
  const pids = exitReasons.map(({ pid }) => pid);
  log(
    "warn",
    { scheduler: placeOf(thread), pids },
    `${titleOf(thread)} is being replaced, as it is blocked and ${pids.join(", ") || "its culprit"} cannot be ended ` +
      `otherwise. Its other processes end too. Give code that may have to be stopped placement: "dedicated".`,
  );
}

function notify(guest: GuestRecord, notice: NoticeToGuest): void {
  guest.noticePort.postMessage(notice, notice.kind === "peer" ? [notice.port] : []);
  flagPorts(guest.id);
  wake(guest.id);
}
