/** What becomes of a process here when a thread that it depends on is lost. */
import { Ending, Signal } from "../base/ending.ts";
import type { Pid } from "../base/types.ts";
import { copyOrError } from "../codec/copy.ts";
import { claimOf, homeOf } from "../memory/pid.ts";
import { UNCLAIMED } from "../memory/thread-table.ts";
import { Timeout } from "../timers/timeout.ts";
import { scheduleExit } from "./exit.ts";
import { forgetUnlinks } from "./links.ts";
import type { Process } from "./process.ts";
import { receiveExit, terminate } from "./signals.ts";
import { withdraw } from "./spawn-frame.ts";
import { processes } from "./table.ts";
import { awaitedWatchers, onSettle, RemoteWatcher, watch } from "./watch.ts";
import { Callback } from "./watcher.ts";

export function sever(process: Process, thread: number, reasonFor: (pid: Pid) => unknown): void {
  if (process.code === undefined && process.creator === thread)
    withdraw(process, process.offerHome === 0 ? "noproc" : "scheduler_down");
  for (const pid of process.links ?? []) {
    if (homeOf(pid) === thread) receiveExit(process, pid, reasonFor(pid), Signal.ViaLink | Signal.Quiet);
  }
  const { knownExtras: extras, resultWatcher } = process;
  for (const pid of extras?.unlinking?.keys() ?? []) if (homeOf(pid) === thread) forgetUnlinks(process, pid);
  if (resultWatcher instanceof RemoteWatcher && resultWatcher.thread === thread) {
    // With no result watcher left to do it, the process reports its own crash.
    process.takeResultWatcher();
    // The result watcher would also have ended the task when its pool stops, so watch for that here.
    const sentinel = process.poolSlot?.sentinel;
    if (sentinel !== undefined) watch(sentinel, new Callback(() => terminate(process.pid, "shutdown")));
    // A suspended process may now never be resumed, and only its result watcher would have ended it.
    if (process.options?.endsWithCaller || process.isSuspended)
      scheduleExit(process, Ending.Exited, "scheduler_down", Signal.Quiet);
  }
}

/**
 * Tells this thread's links and watchers that these processes have ended, when their own threads cannot. It first reads
 * every ring, so that the last messages of each come before the news, and so that an end which was announced stands.
 */
export function announceEnds(reasons: ReadonlyMap<Pid, unknown>): void {
  if (reasons.size === 0) return;
  // A timeout fires only after the rings have been read.
  new Timeout(() => {
    for (const process of processes.values()) {
      for (const pid of process.links ?? []) {
        if (reasons.has(pid))
          receiveExit(process, pid, copyOrError(reasons.get(pid)), Signal.ViaLink | Signal.Quiet);
      }
    }
    for (const { id, target } of awaitedWatchers()) {
      if (reasons.has(target)) onSettle(id, Ending.Exited, copyOrError(reasons.get(target)));
    }
  }).set(0);
}

/** The offers that something here still waits for, although they ended so long ago that their thread is unknown. */
export function forgottenOffers(): Pid[] {
  const linked = processes.values().flatMap(({ links }) => [...(links ?? [])]);
  return [...linked, ...awaitedWatchers().map(({ target }) => target)].filter(
    (pid) => homeOf(pid) === UNCLAIMED && claimOf(pid)?.isForgotten,
  );
}
