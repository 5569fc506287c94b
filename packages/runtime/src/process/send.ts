/** The public functions that act on a process from outside it: `send`, `kill` and `exited`. */

import { isOfAnotherCopy } from "../base/copies.ts";
import { Signal } from "../base/ending.ts";
import { seededOrder } from "../base/simulator.ts";
import type { Address, Pid } from "../base/types.ts";
import { copy } from "../codec/copy.ts";
import { address, pid as pidRule } from "../definition/arguments.ts";
import { describe, failure } from "../errors/hornbeam-error.ts";
import { checkArgument, invalid } from "../errors/options.ts";
import { homeOf, isPid } from "../memory/pid.ts";
import { pidOf } from "../registry/names.ts";
import { clusterNameHint } from "../registry/nodes.ts";
import { isLimited, uninterrupted } from "../scheduler/compute-limit.ts";
import { noteSend } from "../scheduler/cpu-time.ts";
import { Op } from "../transport/frame.ts";
import { post } from "../transport/peers.ts";
import { keyedHooks } from "./hooks.ts";
import { describeAddress, isKeyedAddress, keyedHint, refuseKeyedAddress } from "./keyed-address.ts";
import { Wrapped } from "./request.ts";
import { signalExit } from "./signals.ts";
import { findProcess, processes } from "./table.ts";
import { isReachable, watch } from "./watch.ts";
import { Callback } from "./watcher.ts";

/** Sends a copy of `message`, without waiting. A dead pid ignores it; an unknown name throws `noproc`. */
export function send<M>(to: Address<M>, message: NoInfer<M>): void {
  if (isLimited) {
    uninterrupted(send<M>, to, message);
    return;
  }
  if (typeof to !== "string" || to === "") throw invalid("send", "to", address.expected, to);
  noteSend();
  if (isKeyedAddress(to)) {
    if (keyedHooks?.submit(to, Wrapped.Message, message, undefined, undefined, undefined)) return;
    throw failure("noproc", `send: ${describeAddress(to)} has no supervisor${keyedHint(to)}`);
  }
  const local = seededOrder === undefined ? processes.get(to) : undefined;
  if (local !== undefined) {
    const own = copy(message, "message");
    if (local.isAlive) local.mailbox.put(own);
    return;
  }
  const home = homeOf(to);
  if (isReachable(home)) post(home, Op.Message, to, 0, undefined, message);
  else if (isOfAnotherCopy(to)) throw invalid("send", "to", "a pid of this copy of Hornbeam", to);
  // Copied even for the dead, so that a bad message is an error whatever the timing.
  else if (isPid(to)) deliver(to, copy(message, "message"));
  else send(resolve(to) as Pid<M>, message);
}

function resolve(name: string): Pid {
  const pid = pidOf(name);
  if (pid === undefined)
    throw failure("noproc", `send: no process is registered as ${describe(name)}${clusterNameHint(name)}`);
  return pid;
}

/** Puts a message that is already a copy in a mailbox on this thread. */
export function deliver(pid: string, message: unknown): void {
  const process = findProcess(pid);
  if (process?.isAlive) process.mailbox.put(message);
}

/** Sends a primitive to the runtime's own code in a process, on any thread or node. */
export function sendInternal(pid: Pid, message: number): void {
  const home = homeOf(pid);
  if (isReachable(home)) post(home, Op.Internal, pid, 0, undefined, message);
  else uninterrupted(deliverInternal, pid, message);
}

export function deliverInternal(pid: string, message: unknown): void {
  const process = findProcess(pid);
  if (process?.isAlive) process.internalMailbox.force(message);
}

/** Ends a process with "killed", even if it traps exits. */
export function kill(pid: Pid): void {
  checkArgument("kill", "pid", pid, pidRule);
  signalExit(pid, undefined, "killed", Signal.Force);
}

/** Resolves with the target's exit reason, or with "noproc" if it has already ended. */
export function exited(target: Address): Promise<unknown> {
  checkArgument("exited", "target", target, address);
  refuseKeyedAddress("exited", target);
  const pid = pidOf(target);
  if (pid === undefined) return Promise.resolve("noproc");
  return new Promise((resolve) => watch(pid, new Callback((_ending, reason) => resolve(reason), "the end")));
}

/** Like `send`, for a timer or a notice, which has nobody to tell if there is no such name or supervisor. */
export function sendIfKnown(to: string, message: unknown): boolean {
  if (isKeyedAddress(to))
    return keyedHooks?.submit(to, Wrapped.Message, message, undefined, undefined, undefined) === true;
  const pid = pidOf(to);
  if (pid !== undefined) send(pid as Pid<unknown>, message);
  return pid !== undefined;
}
