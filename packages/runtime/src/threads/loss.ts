/** What each surviving thread does when another is gone. */
import { sweepListeners } from "../observe/events.ts";
import { How, Signal } from "../process/ending.ts";
import { doom, portable } from "../process/exit.ts";
import { creatorOf, homeOf } from "../process/pid.ts";
import type { Process } from "../process/process.ts";
import { receiveExit } from "../process/signals.ts";
import { withdraw } from "../process/start.ts";
import { forgetCreator, processes } from "../process/table.ts";
import type { Pid } from "../process/types.ts";
import { trappers } from "../process/ultimatum.ts";
import { RemoteWatcher, settleWatchersOf } from "../process/watch.ts";
import { sweepGroups } from "../registry/groups.ts";
import { sweepNames } from "../registry/names.ts";
import { bury } from "../transport/peers.ts";
import { dispatch } from "./dispatch.ts";
import type { Loss } from "./protocol.ts";

/** Delivers the lost thread's last frames, and only then tells everyone who depended on it. */
export function mourn({ thread, reason, verdicts }: Loss): void {
  const spoke = bury(thread, dispatch);
  forgetCreator(thread);
  if (!spoke && reason === "noproc") return;
  const reasons = new Map(verdicts.map((verdict) => [verdict.pid, verdict.reason]));
  const reasonFor = (pid: Pid) => (reasons.has(pid) ? portable(reasons.get(pid)) : reason);
  for (const process of processes.values()) sever(process, thread, reasonFor);
  settleWatchersOf(thread, reasonFor);
}

function sever(process: Process, thread: number, reasonFor: (pid: Pid) => unknown): void {
  if (process.code === undefined && creatorOf(process.pid) === thread) withdraw(process);
  for (const pid of process.links ?? []) {
    if (homeOf(pid) === thread) receiveExit(process, pid, reasonFor(pid), Signal.ViaLink | Signal.Quiet);
  }
  const { knownExtras: extras, owner } = process;
  for (const pid of extras?.unlinking?.keys() ?? [])
    if (homeOf(pid) === thread) extras?.unlinking?.delete(pid);
  if (owner instanceof RemoteWatcher && owner.thread === thread) {
    // With no owner left to do it, the process reports its own crash.
    process.owner = undefined;
    if (extras?.endsWithOwner) doom(process, How.Exited, "scheduler_down", Signal.Quiet);
  }
}

/** Frees what a lost thread had in shared memory. The host does this once, for everyone. */
export function sweep({ thread, reason }: Loss): void {
  sweepListeners(thread);
  if (reason === "noproc") return;
  sweepNames(thread);
  sweepGroups(thread);
  for (const [pid] of trappers.entries()) if (homeOf(pid) === thread) trappers.set(pid, undefined);
}
