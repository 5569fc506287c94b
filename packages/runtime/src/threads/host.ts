/**
 * The thread that started the runtime. It runs processes like any other, and also owns the threads:
 * it starts each on first need, gives it a port to every other, and tells everyone when one is lost.
 * Messages never pass through it.
 */
import { setTimeout } from "node:timers";
import { MessageChannel, type MessagePort, receiveMessageOnPort } from "node:worker_threads";
import { describe } from "../errors/hornbeam-error.ts";
import { clearCensus } from "../memory/census.ts";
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
  markTurn,
  placeOf,
  State,
  slotsInUse,
  threadIn,
  write,
} from "../memory/thread-table.ts";
import { events } from "../observe/events.ts";
import { log } from "../observe/log.ts";
import { reportStall, STALL_MS } from "../observe/stalls.ts";
import { tracer } from "../observe/tracing.ts";
import { homeOf } from "../process/pid.ts";
import { hasEnded } from "../process/standing.ts";
import type { Pid } from "../process/types.ts";
import { DEDICATED_GRACE_MS } from "../process/ultimatum.ts";
import { retireGateway } from "../remote/gateway.ts";
import { clock } from "../scheduler/clock.ts";
import { inRootContext } from "../scheduler/context.ts";
import { resumed } from "../scheduler/run-queue.ts";
import { settings } from "../system/settings.ts";
import { raiseMailFlag, ringDoorbell } from "../transport/doorbell.ts";
import { startHostLiveness, wake } from "../transport/liveness.ts";
import { addPort, burials } from "../transport/peers.ts";
import { drain, startPump } from "../transport/pump.ts";
import { detach, endAllProcesses } from "./attachment.ts";
import { connectControl } from "./control-port.ts";
import { dispatch } from "./dispatch.ts";
import { GuestRecord } from "./guest-record.ts";
import { inquiries } from "./inquiries.ts";
import { mourn, sweep, sweepAgain } from "./loss.ts";
import type { Boot, Loss, Node, NoticeToGuest, NoticeToHost } from "./protocol.ts";
import type { HostControl, Role, Verdict } from "./role.ts";
import { Terminations } from "./termination.ts";
import { Watchdog } from "./watchdog.ts";
import { DedicatedPool, startScheduler } from "./workers.ts";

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
      ...inquiries(this.#guests),
      share: async (pid, value) => this.#share(pid, value),
      shutdown: () => this.#shutdown(),
    };
  }

  connect(thread: number): MessagePort {
    // With nobody at the other end, what waits on this port is settled when the shutdown completes.
    return this.#guest(thread)?.port ?? new MessageChannel().port1;
  }

  evict(thread: number, verdicts: Verdict[]): void {
    if (!this.#guests.has(thread)) return;
    if (!isDedicated(thread)) {
      const pids = verdicts.map(({ pid }) => pid);
      log(
        "warn",
        { scheduler: placeOf(thread), pids },
        `Scheduler ${placeOf(thread)} is being replaced, as it is held and ${pids.join(", ") || "its culprit"} cannot be ` +
          `ended otherwise. Give code that holds the CPU placement: "dedicated".`,
      );
    }
    this.#lose({ thread, reason: "scheduler_down", verdicts });
  }

  /** Imports a module on the threads that are running. */
  async load(url: string): Promise<void> {
    const load = (guest: GuestRecord) => guest.ask((control) => control.load(url), settings.loadTimeout);
    await Promise.all([...this.#guests.values()].map(load));
  }

  checkLobby(): void {}

  processArrived(): void {}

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
      startHostLiveness(this.#guests);
      new Watchdog(this.#guests).start();
      startPump(dispatch, () => this.#readLobbies());
    }
    const [lobby, control, direct] = [new MessageChannel(), new MessageChannel(), new MessageChannel()];
    const guest = new GuestRecord(id, lobby.port1, direct.port1, connectControl(control.port1, this.control));
    write(id, Field.State, State.Awake);
    write(id, Field.Loading, 1);
    markTurn(id, clock());
    addPort(id, direct.port1);
    notify(guest, { kind: "peer", thread: HOST, port: direct.port2, twoWay: true });
    // Introduced now, two guests can later find each other however busy the host is.
    for (const other of this.#guests.values()) {
      const { port1, port2 } = new MessageChannel();
      notify(guest, { kind: "peer", thread: other.id, port: port1, twoWay: true });
      notify(other, { kind: "peer", thread: id, port: port2, twoWay: true });
    }
    this.#guests.set(id, guest);
    const boot: Boot = {
      node: this.#node,
      id,
      burials: burials().slice(),
      sharedObjects,
      modules: threadModules,
      lobby: lobby.port2,
      control: control.port2,
    };
    const onEnd = (error: Error | undefined) => this.#ended(guest, error);
    try {
      guest.thread = isDedicated(id) ? this.#dedicated.lease(boot, onEnd) : startScheduler(boot, onEnd);
    } catch (error) {
      // The caller is in the middle of a send; it hears of this as of any lost thread.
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

  #readLobbies(): void {
    for (const guest of this.#guests.values()) this.#readLobby(guest);
  }

  #readLobby(guest: GuestRecord): void {
    for (let entry = receiveMessageOnPort(guest.lobby); entry; entry = receiveMessageOnPort(guest.lobby)) {
      const notice: NoticeToHost = entry.message;
      if (notice.kind === "evict") {
        // While this thread was busy, that one may have come round and taken on other work.
        if (!notice.verdicts.every(({ pid }) => hasEnded(pid))) this.evict(notice.thread, notice.verdicts);
      } else if (notice.kind === "leaving") {
        guest.farewell = notice.verdicts;
        // Its last `finally` blocks are running, and one of those may never return.
        setTimeout(() => this.#ended(guest, undefined), DEDICATED_GRACE_MS).unref();
      } else {
        const target = this.#guest(notice.thread);
        if (target === undefined) notice.port.close();
        else notify(target, { kind: "peer", thread: guest.id, port: notice.port, twoWay: false });
      }
    }
  }

  #ended(guest: GuestRecord, error: Error | undefined): void {
    if (!this.#guests.has(guest.id)) return;
    this.#readLobby(guest);
    const { id: thread, farewell } = guest;
    if (error === undefined && farewell === undefined) {
      // Its lease is over and piscina has it back, so it must not be ended.
      guest.thread = undefined;
      this.#lose({ thread, reason: "noproc", verdicts: [] });
      return;
    }
    if (farewell === undefined) {
      const name = isDedicated(thread) ? "A dedicated thread" : `Scheduler ${placeOf(thread)}`;
      log("error", { scheduler: placeOf(thread), reason: error }, `${name} was lost: ${describe(error)}`);
    }
    this.#lose({ thread, reason: "scheduler_down", verdicts: farewell ?? [] });
  }

  #lose(cause: Loss): void {
    const { thread } = cause;
    const guest = this.#guests.get(thread);
    if (guest === undefined) return;
    const loss: Loss = isGateway(thread) ? { ...cause, reason: "noconnection" } : cause;
    this.#guests.delete(thread);
    if (guest.thread !== undefined) this.#terminations.add(guest.thread.end(), () => this.#stopped(loss));
    // Its frames to a thread that it had only just asked for must arrive before the news of its loss.
    this.#readLobby(guest);
    guest.close();
    // From here its names and groups are void, which must be so before anyone hears.
    fence(thread);
    clearCensus(thread);
    endGeneration(thread);
    if (isGateway(thread)) retireGateway();
    const told = new Set(this.#guests.values());
    for (const other of told) notify(other, { kind: "loss", loss });
    mourn(loss);
    // Its last frames can run listeners, and a thread that one of those has started does not know of the loss.
    for (const other of this.#guests.values()) if (!told.has(other)) notify(other, { kind: "loss", loss });
    sweep(loss);
    for (const pid of sharedObjects.keys()) if (homeOf(pid) === thread) this.#share(pid as Pid, undefined);
    if (events.threadStop.observed) {
      events.threadStop.emit({
        scheduler: placeOf(thread),
        reason: cause.reason === "noproc" ? "idle" : cause.reason,
      });
    }
    // The program may have been waiting on this thread alone.
    ringDoorbell(HOST);
  }

  /** A lost thread can now do no more. */
  #stopped(loss: Loss): void {
    if (this.#stopping !== undefined) return;
    sweepAgain(loss);
    // A slot that it claimed and never used is freed like any other: by its thread, on finding no work.
    for (let slot = here.schedulers + 1; slot < slotsInUse(); slot++)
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
    const patience = Math.max(settings.killGrace, LEAST_STOP_MS);
    await Promise.all(
      [...this.#guests.values()].map((guest) => guest.ask((control) => control.stop(), patience)),
    );
    drain();
    for (const guest of this.#guests.values()) {
      if (guest.thread !== undefined) this.#terminations.add(guest.thread.end());
      guest.close();
    }
    this.#guests.clear();
    this.#dedicated.close();
    detach();
    // `process.exit` may come next, and it would wait for ever on a thread that missed its termination.
    await this.#terminations.settle();
    await tracer
      ?.flush()
      .catch((reason) => log("warn", { reason }, `Spans could not be flushed: ${describe(reason)}`));
  }
}

function notify(guest: GuestRecord, notice: NoticeToGuest): void {
  guest.lobby.postMessage(notice, notice.kind === "peer" ? [notice.port] : []);
  raiseMailFlag(guest.id);
  wake(guest.id);
}
