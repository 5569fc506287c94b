/** Exit signals: sending one anywhere, and what it does on arrival. */

import { Ending, isClean, Signal } from "../base/ending.ts";
import type { Exit, Pid } from "../base/types.ts";
import { asError, copy } from "../codec/copy.ts";
import { gatewayThread, homeOf } from "../memory/pid.ts";
import { HOST } from "../memory/thread-table.ts";
import { isLimited, uninterrupted } from "../scheduler/compute-limit.ts";
import { Op } from "../transport/frame.ts";
import { post } from "../transport/peers.ts";
import { scheduleExit } from "./exit.ts";
import { KillDeadline, shareDeadlineWithHost } from "./kill-deadline.ts";
import { dropLink } from "./links.ts";
import { Phase, type Process } from "./process.ts";
import { findProcess } from "./table.ts";
import { abandonAnswer, expectAnswer, isReachable, RemoteWatcher, watch } from "./watch.ts";

/** The `detail` of an Exit frame. */
export interface ExitDetail {
  from: Pid | undefined;
  bits: number;
}

/** EXIT messages whose reason reads as clean but was thrown. */
const crashes = new WeakSet<Exit>();

/** EXIT messages for links that were lost with a connection. */
const disconnections = new WeakSet<Exit>();

/** The EXIT that a built-in server is given for a signal. A copy of one is a plain object. */
class SignalledExit implements Exit {
  readonly type = "EXIT";
  readonly from: Pid;
  readonly reason: unknown;

  constructor(from: Pid, reason: unknown) {
    this.from = from;
    this.reason = reason;
  }
}

/** For a built-in server: tells an exit signal from a message that only looks like one, such as an EXIT passed on. */
export function isExitSignal(message: unknown): message is Exit {
  return message instanceof SignalledExit;
}

export function isDisconnection(message: Exit): boolean {
  return disconnections.has(message);
}

export function isCrash(message: Exit): boolean {
  return crashes.has(message);
}

/** Sends an exit signal; `bits` are of `Signal`. Throws if the reason cannot be copied. */
export function signalExit(to: Pid, from: Pid | undefined, reason: unknown, bits: number): void {
  if (isLimited) {
    uninterrupted(signalExit, to, from, reason, bits);
    return;
  }
  const home = homeOf(to);
  if (!isReachable(home)) {
    const own = copy(reason, "reason");
    const process = findProcess(to);
    if (process !== undefined) receiveExit(process, from, own, bits);
    return;
  }
  const detail: ExitDetail = { from, bits };
  if (home === gatewayThread()) {
    signalOtherNode(home, to, detail, reason);
    return;
  }
  // The host is never ended, so there is no use in waiting for its answer.
  if (home === HOST || (bits & Signal.NotRunning) !== 0 || isHarmless(reason, bits)) {
    post(home, Op.Exit, to, 0, detail, reason, "reason");
    return;
  }
  const deadline = new KillDeadline(copy(reason, "reason"), from, bits);
  try {
    post(home, Op.Exit, to, expectAnswer(deadline, to), detail, deadline.reason, "reason");
  } catch (error) {
    abandonAnswer(deadline);
    throw error;
  }
  deadline.start();
  if ((bits & Signal.Force) !== 0) shareDeadlineWithHost(deadline);
}

/**
 * The other node's gateway keeps the kill deadline. A link's signal or a kill must arrive even if its reason cannot
 * leave this node, so the copy error is sent instead.
 */
function signalOtherNode(gateway: number, to: Pid, detail: ExitDetail, reason: unknown): void {
  try {
    post(gateway, Op.Exit, to, 0, detail, reason, "reason");
  } catch (error) {
    if ((detail.bits & (Signal.ViaLink | Signal.Force)) === 0) throw error;
    post(gateway, Op.Exit, to, 0, detail, asError(error));
  }
}

/** Ends a process whether or not it traps exits, and without a crash report. */
export function terminate(pid: Pid, reason: unknown): void {
  signalExit(pid, undefined, reason, Signal.Force | Signal.Quiet);
}

export function onExit(thread: number, to: Pid, id: number, detail: ExitDetail, reason: unknown): void {
  const process = findProcess(to);
  if (process !== undefined) receiveExit(process, detail.from, reason, detail.bits);
  if (id === 0) return;
  const sender = new RemoteWatcher(thread, id);
  // A fatal signal is answered only once the process has exited, since its code may yet block the thread before that.
  if (process?.phase === Phase.Exiting) watch(to, sender);
  else sender.settle(Ending.Returned, undefined);
}

/** `reason` must already be the receiver's own copy. */
export function receiveExit(process: Process, from: Pid | undefined, reason: unknown, bits: number): void {
  if (!process.isAlive) return;
  // With an unlink still to be confirmed, the link that was lost is older than any that the process has now.
  if ((bits & Signal.Disconnected) !== 0 && process.knownExtras?.unlinking?.has(from as Pid)) return;
  if ((bits & Signal.ViaLink) !== 0) {
    if (!dropLink(process, from as Pid) || process.knownExtras?.starting?.has(from as Pid)) return;
  }
  if (process.trapExit && (bits & Signal.Force) === 0) {
    const message: Exit = process.isBuiltIn
      ? new SignalledExit(from as Pid, reason)
      : { type: "EXIT", from: from as Pid, reason };
    if ((bits & Signal.Crash) !== 0 && isClean(reason)) crashes.add(message);
    if ((bits & Signal.Disconnected) !== 0) disconnections.add(message);

    process.knownExtras?.onTrappedExit?.(message);
    process.mailbox.force(message);
  } else if (!isHarmless(reason, bits) || from === process.pid) {
    scheduleExit(process, Ending.Exited, reason, bits);
  }
}

export function isHarmless(reason: unknown, bits: number): boolean {
  return reason === "normal" && (bits & (Signal.Crash | Signal.Force)) === 0;
}
