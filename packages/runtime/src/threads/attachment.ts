/** Joining this thread to a run of the runtime, and parting from it. The host and its guests do the same. */

import { Ending, Signal } from "../base/ending.ts";
import { settings } from "../base/settings.ts";
import { forgetKeys, keyedRouting } from "../keyed/routing.ts";
import { useClaims } from "../memory/claims.ts";
import { startPids, stopPids } from "../memory/pid.ts";
import { useProcessCounts } from "../memory/process-counts.ts";
import { sharedObjects } from "../memory/shared-objects.ts";
import { useTableMemory } from "../memory/table.ts";
import { here, UNCLAIMED, useThreadTable } from "../memory/thread-table.ts";
import { quotaHooks } from "../pool/hooks.ts";
import { finishExit, scheduleExit } from "../process/exit.ts";
import { setHooks } from "../process/hooks.ts";
import { inboxWriter } from "../process/offer-inbox.ts";
import { startReceivingOffers, stopReceivingOffers } from "../process/offer-receiver.ts";
import { withdrawAllOffers } from "../process/offer-sender.ts";
import { Phase } from "../process/process.ts";
import { containStrayErrors } from "../process/stray-errors.ts";
import { processes, resetTable } from "../process/table.ts";
import { settleAllWatchers } from "../process/watch.ts";
import { advertiseListeners } from "../report/events.ts";
import { startCpuTime } from "../scheduler/cpu-time.ts";
import { leaveTableSpace, useTableSpace } from "../tables/directory.ts";
import { cancelAllTimeouts } from "../timers/timeout.ts";
import { stopKeepAlive } from "../transport/keep-alive.ts";
import { setWriter, startPeers, stopPeers } from "../transport/peers.ts";
import { stopPump } from "../transport/pump.ts";
import { dispatch } from "./dispatch.ts";
import type { Node } from "./protocol.ts";
import { type Role, setRole } from "./role.ts";

/** Work that is no process but would start new ones, such as a stream. Each is called at shutdown. */
export const shutdownHooks: Set<() => void> = new Set();

export function attach(node: Node, id: number, role: Role, closedPeers?: Float64Array): void {
  Object.assign(settings, node.settings);
  useThreadTable(node.threadTable, id, node.schedulers);
  useProcessCounts(node.processCounts);
  useTableMemory(node.tableMemory);
  useClaims(node.claims);
  useTableSpace(node.tableSpace);
  startPids(node.name);
  setRole(role);
  setHooks(role, quotaHooks, keyedRouting, dispatch);
  startPeers((thread) => role.connect(thread), closedPeers);
  setWriter(UNCLAIMED, inboxWriter);
  startReceivingOffers();
  startCpuTime();
  advertiseListeners();
  containStrayErrors();
}

export function endAllProcesses(): void {
  for (const stop of shutdownHooks) stop();
  forgetKeys();
  stopReceivingOffers();
  withdrawAllOffers();
  // All are marked as exiting before any is finished, so that none reacts to another's end.
  const exiting = processes.values().sort((a, b) => a.serial - b.serial);
  for (const process of exiting)
    scheduleExit(process, Ending.Exited, "shutdown", Signal.Quiet | Signal.NotRunning);
  for (const process of exiting) if (process.phase === Phase.Exiting) finishExit(process);
}

export function detach(): void {
  // Cleanups and watchers may start more, and nothing may be left waiting on a runtime that is gone.
  let rounds = 0;
  do {
    endAllProcesses();
    settleAllWatchers("shutdown");
  } while (processes.size > 0 && ++rounds < 100);
  cancelAllTimeouts();
  stopPump();
  stopPeers();
  stopKeepAlive();
  resetTable();
  sharedObjects.clear();
  leaveTableSpace();
  stopPids();
  here.id = -1;
}
