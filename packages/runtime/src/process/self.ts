import { Ending, Signal } from "../base/ending.ts";
import { seededOrder } from "../base/simulator.ts";
import type { Address, Exit, Owner, Pid, Ref } from "../base/types.ts";
import { copy } from "../codec/copy.ts";
import { address, pid as pidRule } from "../definition/arguments.ts";
import { boolean, callback, checkArgument, checkOptions, duration, text } from "../errors/options.ts";
import { notePause } from "../scheduler/cpu-time.ts";
import { runCleanup, scheduleExit, unwindErrorOf } from "./exit.ts";
import { join, leave } from "./groups.ts";
import { refuseKeyedAddress } from "./keyed-address.ts";
import { link, unlink } from "./links.ts";
import type { Match } from "./mailbox.ts";
import { demonitor, monitor } from "./monitor.ts";
import { register, unregister } from "./names.ts";
import { Phase, type Process } from "./process.ts";
import { setTrapping } from "./published-flags.ts";
import { signalExit } from "./signals.ts";
import { processes } from "./table.ts";

const RECEIVE_OPTIONS = { match: callback, timeout: duration };
const DEMONITOR_OPTIONS = { flush: boolean };

/** The object behind `Self`, where its documentation is: checks arguments and keeps the process hidden. */
export class ProcessSelf {
  readonly #process: Process;

  constructor(process: Process) {
    this.#process = process;
  }

  /** For the runtime's own processes. */
  static processOf(self: object): Process {
    return (self as ProcessSelf).#process;
  }

  get pid(): Pid {
    return this.#process.pid;
  }

  get signal(): AbortSignal {
    const process = this.#process;
    const { extras } = process;
    if (extras.controller === undefined) {
      extras.controller = new AbortController();
      if (process.phase === Phase.Dead) extras.controller.abort(unwindErrorOf(process));
    }
    return extras.controller.signal;
  }

  get trapExit(): boolean {
    return this.#process.trapExit;
  }

  set trapExit(trap: boolean) {
    checkArgument("self.trapExit", "the value", trap, boolean);
    if (this.#process.phase !== Phase.Dead) setTrapping(this.#process, trap);
  }

  receive(options?: { match?: Match; timeout?: number }): Promise<unknown> {
    notePause(this.#process);
    seededOrder?.noteAccess();
    if (options === undefined) return this.#process.mailbox.next();
    checkOptions("self.receive", options, RECEIVE_OPTIONS);
    return this.#process.mailbox.receive(options.match, options.timeout);
  }

  sleep(ms: number): Promise<void> {
    checkArgument("self.sleep", "ms", ms, duration);
    notePause(this.#process);
    return this.#process.mailbox.sleep(ms);
  }

  yield(): Promise<void> {
    notePause(this.#process);
    return this.#process.mailbox.yield();
  }

  link(pid: Pid): void {
    checkArgument("self.link", "pid", pid, pidRule);
    link(this.#process, pid);
  }

  unlink(pid: Pid): void {
    checkArgument("self.unlink", "pid", pid, pidRule);
    unlink(this.#process, pid);
  }

  monitor(target: Address): Ref {
    checkArgument("self.monitor", "target", target, address);
    refuseKeyedAddress("self.monitor", target);
    return monitor(this.#process, target);
  }

  demonitor(ref: Ref, options?: { flush?: boolean }): void {
    checkArgument("self.demonitor", "ref", ref, text);
    checkOptions("self.demonitor", options, DEMONITOR_OPTIONS);
    demonitor(this.#process, ref, options?.flush === true);
  }

  sendExit(to: Pid, reason: unknown): void {
    checkArgument("self.sendExit", "to", to, pidRule);
    if (reason === "kill") signalExit(to, this.pid, "killed", Signal.Force);
    else signalExit(to, this.pid, reason, 0);
  }

  exit(reason: unknown = "normal"): never {
    scheduleExit(this.#process, Ending.Exited, copy(reason, "reason"), Signal.NotRunning);
    throw unwindErrorOf(this.#process);
  }

  onExit(cleanup: (reason: unknown) => void): void {
    checkArgument("self.onExit", "cleanup", cleanup, callback);
    const process = this.#process;
    // Code that outlives its process can still open something; this is its only chance to close it.
    if (process.phase === Phase.Dead) runCleanup(process, cleanup);
    else {
      process.extras.cleanups ??= [];
      process.extras.cleanups.push(cleanup);
    }
  }

  register(name: string): void {
    register(this.#process, name);
  }

  unregister(name: string): void {
    unregister(this.#process, name);
  }

  join(group: string): void {
    join(this.#process, group);
  }

  leave(group: string): void {
    leave(this.#process, group);
  }
}

/** Whether a process of this thread is alive. This is false a moment before its `signal` aborts. */
export function isAlive(pid: Pid): boolean {
  return processes.get(pid)?.isAlive === true;
}

/** Tells `listener` of each `Exit` as it arrives, which may be long before the process gets to that message. */
export function onTrappedExit(self: Owner, listener: (exit: Exit) => void): void {
  ProcessSelf.processOf(self).extras.onTrappedExit = listener;
}

/** Like `self.onExit` for a live process of this thread, but it runs after the process's own cleanups. */
export function afterCleanups(pid: Pid, cleanup: (reason: unknown) => void): void {
  const { extras } = processes.get(pid) as Process;
  extras.cleanups = [cleanup, ...(extras.cleanups ?? [])];
}
