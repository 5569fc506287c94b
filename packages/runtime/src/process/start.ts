/** Starts a process on any thread or node, with its name, link and watchers in place before its code runs. */

import { Signal } from "../base/ending.ts";
import type { Pid } from "../base/types.ts";
import { copy } from "../codec/copy.ts";
import type { Definition, DefinitionKind } from "../definition/definition.ts";
import type { Placement } from "../definition/types.ts";
import { failure } from "../errors/hornbeam-error.ts";
import { foreignPid, gatewayThread, newSerial, pidFor } from "../memory/pid.ts";
import { countStart, here } from "../memory/thread-table.ts";
import { chooseSite, isRemote, type Site, threadAt } from "../placement/nodes.ts";
import { chooseThread, type Policy } from "../placement/threads.ts";
import { claimName, releaseName } from "../registry/names.ts";
import { tracer } from "../report/tracing.ts";
import { Op } from "../transport/frame.ts";
import { wake } from "../transport/keep-alive.ts";
import { post, postQuietly } from "../transport/peers.ts";
import { addLink } from "./links.ts";
import { copyableOptions, type ProcessOptions } from "./options.ts";
import { type Code, isPlainCode, Phase, Process } from "./process.ts";
import { signalExit } from "./signals.ts";
import { type NodeSpawnDetail, prepare, type SpawnDetail } from "./spawn-frame.ts";
import { addToTable, checkRoom, processes } from "./table.ts";
import { abandonAnswer, addWatcher, answerId, isReachable } from "./watch.ts";
import type { Watcher } from "./watcher.ts";

/** One start, with its arguments already checked. */
export interface Start {
  code: Code;
  arg: unknown;
  kind: DefinitionKind;
  placement: Placement;
  policy: Policy;
  /** Where it is to go, if the caller has already chosen. */
  site?: Site;
  options?: ProcessOptions;
  /** Told when the process ends. */
  monitor?: Watcher;
  /** Given the result. It answers for reporting a crash. */
  resultWatcher?: Watcher;
}

/** Either starts the process, or throws and leaves nothing behind. */
export function startProcess(start: Start): Pid {
  checkRoom();
  if (tracer !== undefined) start.options = { trace: tracer.capture(), ...start.options };
  const { code, placement, options } = start;
  const site = start.site ?? (isRemote(placement) ? chooseSite(code as Definition, placement) : undefined);
  const node = site?.node;
  const thread = site === undefined ? chooseThread(code, placement, start.policy) : threadAt(site);
  // The pid is made here wherever the process runs, so the caller never waits for it.
  const serial = newSerial();
  const pid = node === undefined ? pidFor(thread, here.id, serial) : foreignPid(node, thread, serial);
  try {
    // The name comes first: copying the argument may move buffers, and a start that is refused must not lose them.
    if (options?.name !== undefined) claimName(options.name, pid);
    if (node !== undefined) sendToNode(pid, start);
    else if (thread !== here.id) sendToThread(thread, pid, serial, start);
    else createHere(pid, serial, start);
  } catch (error) {
    undo(pid, start);
    if (node === undefined && thread !== here.id) cancelOn(thread, serial, start);
    throw error;
  }
  if (options?.link !== undefined) linkParent(options.link, pid);
  return pid;
}

function createHere(pid: Pid, serial: number, start: Start): void {
  const { code, monitor, resultWatcher } = start;
  const arg = isPlainCode(code) ? start.arg : copy(start.arg, rootOf(start));
  const process = new Process(start.kind);
  process.knownPid = pid;
  addToTable(process, serial);
  if (monitor !== undefined) {
    monitor.target = pid;
    addWatcher(process, monitor);
  }
  if (resultWatcher !== undefined) resultWatcher.target = pid;
  prepare(process, code, arg, start.options, resultWatcher);
}

function sendToThread(thread: number, pid: Pid, serial: number, start: Start): void {
  const detail: SpawnDetail = [serial, copyableOptions(start.options), answerId(start.monitor, pid)];
  const { key } = start.code as Definition;
  postQuietly(thread, Op.Spawn, key, answerId(start.resultWatcher, pid), detail, start.arg, rootOf(start));
  countAndWake(thread, start);
}

/** Its name stays on this node, where those who use the name are. The gateway frees it. */
function sendToNode(pid: Pid, start: Start): void {
  const gateway = gatewayThread();
  if (!isReachable(gateway))
    throw failure("noconnection", "The cluster's thread was lost", { reason: "noconnection" });
  const options = copyableOptions(start.options);
  const detail: NodeSpawnDetail = [start.code as Definition, options, answerId(start.monitor, pid)];
  post(gateway, Op.SpawnOnNode, pid, answerId(start.resultWatcher, pid), detail, start.arg, rootOf(start));
}

function undo(pid: Pid, { options, monitor, resultWatcher }: Start): void {
  if (options?.name !== undefined) releaseName(options.name, pid);
  if (monitor !== undefined) abandonAnswer(monitor);
  if (resultWatcher !== undefined) abandonAnswer(resultWatcher);
}

/**
 * Tells `thread` that a start has failed. Someone may already have found the pid by its name, and a dedicated thread
 * would wait for ever for its process.
 */
function cancelOn(thread: number, serial: number, start: Start): void {
  postQuietly(thread, Op.CancelSpawn, (start.code as Definition).key, 0, serial, undefined, "arg");
  countAndWake(thread, start);
}

/**
 * The starter counts the process, so that its next placement already sees it. It does so only once the frame is
 * published, since a starter that is lost while copying would leave the count too high for good.
 */
function countAndWake(thread: number, { kind }: Start): void {
  countStart(thread, kind === "task");
  wake(thread);
}

function linkParent(parent: Pid, child: Pid): void {
  const process = processes.get(parent);
  if (process !== undefined && process.phase !== Phase.Dead) addLink(process, child);
  else signalExit(child, parent, "noproc", Signal.ViaLink | Signal.Quiet);
}

/** What the argument is called in the error that says it cannot be copied. */
function rootOf({ kind }: Start): string {
  return kind === "task" ? "input" : "arg";
}
