/** Joining this thread to a run of the runtime, and parting from it. The host and its guests do the same. */

import { useCensus } from "../memory/census.ts";
import { sharedObjects } from "../memory/shared-objects.ts";
import { useTableMemory } from "../memory/table.ts";
import { HOST, here, useThreadTable } from "../memory/thread-table.ts";
import { advertiseListeners } from "../observe/events.ts";
import { How, Signal } from "../process/ending.ts";
import { doom, finish } from "../process/exit.ts";
import { startPids, stopPids } from "../process/pid.ts";
import { Phase } from "../process/process.ts";
import { containStrayErrors } from "../process/stray-errors.ts";
import { processes, resetTable } from "../process/table.ts";
import { settleAllWatchers } from "../process/watch.ts";
import { cancelAllAlarms } from "../scheduler/alarms.ts";
import { settings } from "../system/settings.ts";
import { stopLiveness } from "../transport/liveness.ts";
import { startPeers, stopPeers } from "../transport/peers.ts";
import { stopPump } from "../transport/pump.ts";
import type { Node } from "./protocol.ts";
import { assumeRole, type Role } from "./role.ts";

/** Work that is no process but would start new ones, such as a stream. Each is called at shutdown. */
export const stoppers: Set<() => void> = new Set();

export function attach(node: Node, id: number, role: Role, burials?: Float64Array): void {
  Object.assign(settings, node.settings);
  useThreadTable(node.threadTable, id, node.schedulers);
  useCensus(node.census);
  useTableMemory(node.tableMemory);
  startPids(node.name);
  assumeRole(role, id !== HOST);
  startPeers((thread) => role.connect(thread), burials);
  advertiseListeners();
  containStrayErrors();
}

export function endAllProcesses(): void {
  for (const stop of stoppers) stop();
  // All are doomed before any is finished, so that none reacts to another's end.
  const doomed = processes.values().sort((a, b) => a.serial - b.serial);
  for (const process of doomed) doom(process, How.Exited, "shutdown", Signal.Quiet | Signal.AtRest);
  for (const process of doomed) if (process.phase === Phase.Exiting) finish(process);
}

export function detach(): void {
  // Cleanups and watchers may start more, and nothing may be left waiting on a runtime that is gone.
  let rounds = 0;
  do {
    endAllProcesses();
    settleAllWatchers("shutdown");
  } while (processes.size > 0 && ++rounds < 100);
  cancelAllAlarms();
  stopPump();
  stopPeers();
  stopLiveness();
  resetTable();
  sharedObjects.clear();
  stopPids();
  here.id = -1;
}
