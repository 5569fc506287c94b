/** The frames that start a process on another thread or node, and what a thread does when one arrives. */

import { Ending, Signal } from "../base/ending.ts";
import type { Definition } from "../definition/definition.ts";
import { definitionByKey } from "../definition/definition.ts";
import { scheduleStart } from "../scheduler/run-queue.ts";
import { scheduleExit } from "./exit.ts";
import { threadHooks } from "./hooks.ts";
import { addLink } from "./links.ts";
import { adoptName } from "./names.ts";
import type { ProcessOptions } from "./options.ts";
import type { Code, Process } from "./process.ts";
import { processForSpawnFrame } from "./table.ts";
import { onWatch, RemoteWatcher } from "./watch.ts";
import type { Watcher } from "./watcher.ts";

/** The `detail` of a Spawn frame. The last two are only for a start that another node asked for. */
export type SpawnDetail = [
  serial: number,
  options: ProcessOptions | undefined,
  /** The id of a monitor on the sending thread, or 0. */
  monitorId: number,
  /** Who made the pid, if not the sender. */
  creator?: number,
  /** Why the start must fail. */
  refusal?: unknown,
];

/** The `detail` of a SpawnOnNode frame. */
export type NodeSpawnDetail = [code: Definition, options: ProcessOptions | undefined, monitorId: number];

export function onSpawn(
  from: number,
  key: string,
  resultId: number,
  detail: SpawnDetail,
  arg: unknown,
): void {
  const [serial, options, monitorId, creator = from, refusal] = detail;
  const code = definitionByKey(key);
  const process = arrive(creator, serial, code);
  if (monitorId !== 0) onWatch(from, process.pid, monitorId);
  prepare(process, code, arg, options, resultId === 0 ? undefined : new RemoteWatcher(from, resultId));
  scheduleStart(process);
  if (refusal !== undefined) scheduleExit(process, Ending.Threw, refusal, Signal.NotRunning);
}

/** The sender made a pid for this thread, and then failed to start its process. */
export function onCancelSpawn(from: number, key: string, serial: number): void {
  withdraw(arrive(from, serial, definitionByKey(key)));
}

function arrive(creator: number, serial: number, { kind }: Definition): Process {
  const process = processForSpawnFrame(creator, serial, kind);
  threadHooks.processArrived(process);
  return process;
}

/** Puts a listed process's name, link and mailbox limit in place. Every start comes through here. */
export function prepare(
  process: Process,
  code: Code,
  arg: unknown,
  options: ProcessOptions | undefined,
  resultWatcher: Watcher | undefined,
): void {
  process.toStarting(code, arg, options, resultWatcher);
  if (options !== undefined) {
    if (options.name !== undefined) adoptName(process, options.name);
    if (options.link !== undefined) addLink(process, options.link);
    if (options.mailbox !== undefined) process.mailbox.limit = { ...options.mailbox };
  }
}

function neverStarted(): void {}

/** Ends an expected process whose spawn frame will never come. */
export function withdraw(process: Process, reason = "noproc"): void {
  const wasAlive = process.isAlive;
  process.toStarting(neverStarted, undefined, undefined, undefined);
  if (wasAlive) scheduleExit(process, Ending.Exited, reason, Signal.Quiet | Signal.NotRunning);
  else scheduleStart(process);
}
